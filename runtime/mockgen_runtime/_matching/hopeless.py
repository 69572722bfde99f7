"""Arguments that cannot match, whatever the code under test has passed."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from types import FunctionType, MemberDescriptorType
from typing import Any

from .._dry_run import Silence
from .._model import Values, class_attribute, is_mock
from .builtin import AllOf, AnyOf, Contains, Unordered
from .compare import match
from .matcher import formatted, is_matcher
from .parts import pair_up, parts, walk
from .pattern import Pattern

_ITERATOR = (
    "it was passed an iterator, and looking into that would use it up.\n"
    "Take the items in an answer, as with then_answer(list), and assert on those."
)
_NO_MATCHER = (
    "a class, a function or `...` in an argument's place is a plain value.\n"
    "Use arg.any(), arg.any(TheClass) or arg.that(function)."
)
_LOOKALIKE = (
    "its argument has no __eq__, so another object with the same attributes is not equal to it.\n"
    "Use arg.has_attrs(...), or arg.same(...) if you mean that very object."
)


def formatted_matcher_in(values: Values) -> str | None:
    """The text of a matcher that a helper has formatted into a wanted string."""
    texts = [each for part in walk(values) for each in _texts_in(part)] if formatted else []
    return next((shown for shown in list(formatted) for text in texts if shown in text), None)


def _texts_in(part: Any) -> list[str]:
    inner = vars(part).values() if type(part) is Contains else parts(part)
    return [each for each in inner if type(each) is str]


def cannot_match(pattern: Pattern, values: Values) -> str | None:
    """Why a call misses, if all that differs is what no comparison could have found equal."""
    with suppress(Exception), Silence():  # a predicate may meet a value that it was spared before
        if compared := pattern.side_by_side(values):
            return _reason(compared[1], compared[2])
    return None


def _reason(wanted: Any, actual: Any, depth: int = 3) -> str | None:
    kind = type(actual)
    if not (callable(actual) or actual is ...) and _is_meant_as_matcher(wanted, actual):
        return _NO_MATCHER
    if is_mock(actual):
        return None
    if issubclass(kind, Iterator):
        wants_items = type(wanted) in (Contains, Unordered, AnyOf, AllOf, list, tuple, set)
        return _ITERATOR if wants_items else None
    if kind is type(wanted) and class_attribute(kind, "__eq__") is object.__eq__:
        ours, theirs = _state(wanted), _state(actual)
        if ours and (match(ours, theirs, []) or (depth and _reason(ours, theirs, depth - 1))):
            return _LOOKALIKE
    pairs = (wanted._parts(actual) if is_matcher(wanted) else pair_up(wanted, actual)) or ()
    reasons = [
        _reason(ours, theirs, depth) for _, ours, theirs in pairs if not match(ours, theirs, [])
    ]
    return reasons[0] if reasons and all(reasons) else None


def _is_meant_as_matcher(wanted: Any, actual: object) -> bool:
    if type(wanted) is FunctionType:
        return wanted.__name__ == "<lambda>"
    return wanted is ... or wanted is any or (type(wanted) is type and isinstance(actual, wanted))


def _state(value: object) -> dict[str, object]:
    if callable(value):
        return {}
    held = [(n, v) for base in type(value).__mro__ for n, v in vars(base).items()]
    slots = {n: getattr(value, n, None) for n, v in held if type(v) is MemberDescriptorType}
    return {**slots, **getattr(value, "__dict__", {})}
