"""Taking containers and records apart, to find nested matchers and to point at differences."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from enum import Enum
from types import FunctionType, SimpleNamespace
from typing import Any

from .._model import class_attribute, is_mock
from .matcher import REST, Rest, is_matcher

SCALARS = frozenset({str, int, float, bool, bytes, complex, type(None)})
_VALUE_MODULES = frozenset({"datetime", "decimal", "fractions", "pathlib", "uuid"})
RECORD_MARKS = ("__dataclass_fields__", "__attrs_attrs__", "__pydantic_fields__", "_fields")

Pairs = list[tuple[str, Any, Any]]
"""For each part its path, such as `.name` or `[0]`, with the wanted and the actual value."""


def fields(value: Any) -> dict[str, Any] | None:
    """The compared fields of a dataclass, an attrs or pydantic object, or a like record."""
    kind = type(value)
    if is_mock(value):
        return None
    if hasattr(kind, "__dataclass_fields__"):
        import dataclasses

        names = [field.name for field in dataclasses.fields(value) if field.compare]
    elif hasattr(kind, "__attrs_attrs__"):
        names = [field.name for field in kind.__attrs_attrs__ if field.eq]
    elif is_plain_error(value):
        # `args` lacks what was passed by keyword, which the error keeps under the same names.
        parameters = getattr(getattr(kind.__init__, "__code__", None), "co_varnames", ())
        names = ["args", *(name for name in parameters if name in vars(value))]
        names += ["filename"] * issubclass(kind, OSError)
    elif kind is SimpleNamespace or isinstance(kind.__eq__, FunctionType):
        slots = getattr(kind, "__slots__", ())
        names = list(getattr(value, "__dict__", None) or ([slots] if type(slots) is str else slots))
    else:
        return None
    return {name: getattr(value, name, None) for name in names} or None


def is_plain_error(value: object) -> bool:
    """An exception with no `__eq__` of its own, which is matched by its class and arguments."""
    kind = type(value)
    return issubclass(kind, BaseException) and class_attribute(kind, "__eq__") is object.__eq__


def parts(value: Any) -> list[Any]:
    kind = type(value)
    if issubclass(kind, (list, tuple, deque)):
        return list(value)
    if issubclass(kind, dict):
        return list(value.values())
    return list((fields(value) or {}).values())


def walk(value: object) -> Iterator[object]:
    """A value and all its parts, once each and less the scalars. Matchers are not taken apart."""
    pending = [value]
    seen = {}
    while pending:
        value = pending.pop()
        if type(value) not in SCALARS and id(value) not in seen:
            seen[id(value)] = value
            yield value
            pending += () if is_matcher(value) else parts(value)


def is_plain_data(value: object) -> bool:
    """Whether it is made of numbers, text, enum members, dates and the like, and no more."""
    return all(
        kind in (list, tuple, dict) or issubclass(kind, Enum) or is_value_class(kind)
        for kind in map(type, walk(value))
    )


def is_value_class(kind: type) -> bool:
    return kind.__module__.lstrip("_").partition(".")[0] in _VALUE_MODULES


def holds_matcher(value: object) -> bool:
    return any(map(is_matcher, walk(value)))


def pair_up(wanted: Any, actual: Any) -> Pairs | None:
    """The parts of two values side by side, or None if their outlines already differ."""
    for sequence in (list, tuple, deque):
        if issubclass(type(wanted), sequence):
            return _pair_items(wanted, actual) if issubclass(type(actual), sequence) else None
    if issubclass(type(wanted), dict):
        return _pair_entries(wanted, actual) if issubclass(type(actual), dict) else None
    if type(wanted) is not type(actual):
        return None
    ours, theirs = fields(wanted), fields(actual)
    if not ours or not theirs or ours.keys() != theirs.keys():
        return None
    return [(f".{name}", ours[name], theirs[name]) for name in ours]


def _pair_items(wanted: Any, actual: Any) -> Pairs | None:
    names = getattr(wanted, "_fields", None)
    wanted = list(wanted)
    if wanted and wanted[-1] is REST:
        wanted.pop()
        actual = list(actual)[: len(wanted)]
    if len(wanted) != len(actual):
        return None
    return [
        (f".{names[index]}" if names else f"[{index}]", ours, theirs)
        for index, (ours, theirs) in enumerate(zip(wanted, actual, strict=True))
    ]


def _pair_entries(wanted: dict[Any, Any], actual: dict[Any, Any]) -> Pairs | None:
    keys = [key for key in wanted if not (wanted[key] is REST and key == Rest.KEY)]
    is_open = len(keys) < len(wanted)
    if any(key not in actual for key in keys) or (len(actual) > len(keys) and not is_open):
        return None
    return [(key_path(key), wanted[key], actual[key]) for key in keys]


def key_path(key: object) -> str:
    return f"[{key!r:.60}]" if type(key) in SCALARS else f"[<{type(key).__name__}>]"
