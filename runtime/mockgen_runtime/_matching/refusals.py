"""Wanted values that are mistakes: they match nothing, so `times=0` would always hold."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import islice
from types import FunctionType, MethodType, ModuleType
from typing import Any

from .._errors import MisuseError
from .._model import MISSING, class_attribute, is_mock
from .._read import describe_class
from .captor import Captor
from .compare import is_statement
from .matcher import Matcher, is_matcher
from .parts import RECORD_MARKS, is_plain_error, walk

__tracebackhide__ = __unittest = True

_MOST_PARTS = 200  # a mistake is in what was typed, not deep in a big value
_BY_IDENTITY = vars(object)["__eq__"]


def require_made(values: object) -> None:
    """Refuse a matcher that lacks its brackets, or that is where matching never looks."""
    for value in islice(walk(values), _MOST_PARTS):
        if spelling := _unmade(value):
            raise MisuseError(f"An argument is no matcher yet. Write {spelling}.")
        if hidden := next(filter(is_matcher, islice(_unmatched_parts(value), _MOST_PARTS)), None):
            raise MisuseError(
                f"Inside a {type(value).__name__}, {hidden!r} is compared as a plain object and "
                "matches nothing.\nUse arg.has_attrs, arg.unordered or arg.that for the whole."
            )


def _unmatched_parts(value: Any) -> Iterator[object]:
    kind = type(value)
    if issubclass(kind, (set, frozenset, dict)):
        yield from value
    elif is_statement(value):
        yield getattr(value, "__dict__", {}).get("value")  # of a bound parameter
        for child in value.get_children():
            yield from _unmatched_parts(child) if is_statement(child) else ()
    elif class_attribute(kind, "__eq__") is _BY_IDENTITY and kind is not ModuleType:
        is_plain = not (
            is_matcher(value) or is_mock(value) or callable(value) or is_plain_error(value)
        )
        yield from getattr(value, "__dict__", {}).values() if is_plain else ()


def _unmade(value: object) -> str | None:
    if type(value) is FunctionType and value.__module__ == f"{__package__}.arg":
        return f"arg.{value.__name__}(), with brackets"
    if type(value) is Captor or (type(value) is MethodType and type(value.__self__) is Captor):
        return "captor.capture()"
    if issubclass(type(value), type) and Matcher in getattr(value, "__mro__", ()):
        return f"arg.that({getattr(value, '__name__', '')}())"
    return None


def require_attributes(classes: Iterable[type], names: Iterable[str]) -> None:
    """Refuse a name that is misspelt. Other classes than records may gain attributes anywhere."""
    from difflib import get_close_matches

    classes = list(classes)
    for name in names:
        if any(_may_have(cls, name) for cls in classes):
            continue
        known = [each for cls in classes for each in _names(cls)]
        close = get_close_matches(name, known, n=1, cutoff=0.75)
        if close or all(any(hasattr(cls, mark) for mark in RECORD_MARKS) for cls in classes):
            hint = f" Did you mean {close[0]}?" if close else ""
            raise MisuseError(f"{classes[0].__name__} has no attribute {name!r}.{hint}")


def _may_have(cls: type, name: str) -> bool:
    if cls is object or vars(cls).get("_is_protocol") or class_attribute(cls, name) is not MISSING:
        return True
    names = _names(cls)
    # pydantic has a `__getattr__` for every model, whether or not it allows further fields.
    allows_more = getattr(cls, "model_config", {"extra": "allow"}).get("extra") == "allow"
    if name in names or ("__getattr__" in names and allows_more):
        return True
    subclasses: list[type] = type.__subclasses__(cls)
    return any(_may_have(each, name) for each in subclasses)


@lru_cache(maxsize=256)
def _names(cls: type) -> tuple[str, ...]:
    return (*describe_class(cls).names, *dir(cls))
