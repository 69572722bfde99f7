"""Which argument, field or item keeps a call from matching, and why."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from itertools import islice
from typing import Any

from .._matching import REST, Memo, Pattern, is_matcher, match, pair_up
from .._model import Values
from .._text import WIDEST, clip, show

_MOST = 4
_DEEPEST = 12


def differences(pattern: Pattern, values: Values) -> list[str]:
    """A line for each of the first few differences. Call it inside a `Silence`."""
    compared = pattern.side_by_side(values)
    if compared is None:
        return ["it uses another overload"]
    signature, wanted, actual = compared
    found = (
        line
        for p, ours, theirs in zip(signature.parameters, wanted, actual, strict=True)
        for line in _differences(p.name, ours, theirs, ())
    )
    lines = [clip(line, 3 * WIDEST) for line in islice(found, _MOST + 1)]
    return lines if len(lines) <= _MOST else [*lines[:_MOST], "and more"]


def distance(pattern: Pattern, values: Values) -> int:
    """How many arguments differ."""
    compared = pattern.side_by_side(values)
    if compared is None:
        return len(values) + 100
    return sum(
        not _matches(ours, theirs, pattern.memo) for ours, theirs in zip(*compared[1:], strict=True)
    )


def _matches(wanted: object, actual: object, memo: Memo | None = None) -> bool:
    try:
        return match(wanted, actual, [], memo)
    except Exception:
        return False


def _differences(path: str, wanted: Any, actual: Any, outer: tuple[int, ...]) -> Iterator[str]:
    if id(wanted) in outer or _matches(wanted, actual):
        return
    try:
        pairs = wanted._parts(actual) if is_matcher(wanted) else pair_up(wanted, actual)
        pointed = False
        for step, ours, theirs in pairs if pairs and len(outer) < _DEEPEST else ():
            for line in _differences(path + step, ours, theirs, (*outer, id(wanted))):
                pointed = True
                yield line
        if not pointed:
            yield f"{path}: {_why(wanted, actual)}"
    except Exception as error:
        yield f"{path}: {show(actual)} could not be compared ({type(error).__name__})"


def _why(wanted: Any, actual: Any) -> str:
    if is_matcher(wanted):
        return f"{show(actual)} {wanted.explain(actual)}"
    kinds = {type(wanted), type(actual)}
    if all(issubclass(kind, dict) for kind in kinds):
        missing = [key for key in wanted if key not in actual and wanted[key] is not REST]
        extra = [key for key in actual if key not in wanted]
        if missing or extra:
            word, key = ("lacks the", missing[0]) if missing else ("has an unwanted", extra[0])
            return f"{show(actual)} {word} key {show(key)}"
    if len(kinds) == 1 and kinds <= {list, tuple, deque} and len(wanted) != len(actual):
        return f"{show(actual)} has length {len(actual):,}, but {show(wanted)} was wanted"
    if kinds in ({str}, {bytes}) and max(len(wanted), len(actual)) > WIDEST // 2:
        shorter = min(len(wanted), len(actual))
        index = next((i for i in range(shorter) if wanted[i] != actual[i]), shorter)
        near = slice(max(0, index - 15), index + 25)
        return f"differs at index {index:,}: {show(actual[near])} is not {show(wanted[near])}"
    ours, theirs = show(wanted), show(actual)
    if ours != theirs:
        return f"{theirs} is not {ours}"
    if len(kinds) > 1:
        return f"{theirs} is of type {type(actual).__name__}, not {type(wanted).__name__}"
    return f"{theirs} looks the same, but is another object and not equal"
