"""The layers of a decorated function, found without running any of them."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from types import FunctionType
from typing import Any

from .._model import MISSING, closure_of, code_of, has_method, held, is_a

_HOLDERS = ("__wrapped__", "__func__", "func", "fget", "wrapped")
_DEEPEST = 20


def is_plain(value: Any, name: str) -> bool:
    """Whether it is the undecorated `def` of this name, as most are."""
    return type(value) is FunctionType and value.__code__.co_name == name and not vars(value)


def layers(value: Any, name: str) -> list[Any]:
    """A decorated function from the outside in, ending with its `def` if that can be reached."""
    found = [value]
    if is_plain(value, name) or not (callable(value) or has_method(value, "__get__")):
        return found
    while len(found) < _DEEPEST and (inner := _inner(found[-1], name)) is not MISSING:
        found.append(inner)
    return found


def _inner(value: Any, name: str) -> Any:
    if is_a(value, classmethod, staticmethod):
        return value.__func__
    if type(value) is not FunctionType:
        if type(value) is property:
            return value.fget if callable(value.fget) or _is_wrapper(value.fget) else MISSING
        holders = () if is_a(value, type) else _HOLDERS
        found = chain((held(value, each) for each in holders), _kept_definitions(value, name))
        return next((each for each in found if callable(each) or _is_wrapper(each)), MISSING)
    if "__wrapped__" in vars(value):
        return vars(value)["__wrapped__"]
    # A decorator that does without `functools.wraps` still has the function in its closure.
    for inner in closure_of(value).values() if code_of(value).co_name != name else ():
        if type(inner) is FunctionType and inner.__name__ == name:
            return inner if inner is not value else MISSING
    return MISSING


def _kept_definitions(value: object, name: str) -> Iterator[FunctionType]:
    """A decorator that is a class keeps the function under a name of its own choosing."""
    state = held(value, "__dict__")
    for each in state.values() if type(state) is dict else ():
        if type(each) is FunctionType and each.__name__ == name:
            yield each


def _is_wrapper(value: object) -> bool:
    return is_a(value, classmethod, staticmethod)


def definition(value: Any, name: str) -> FunctionType | None:
    """The innermost function in Python."""
    return next((f for f in reversed(layers(value, name)) if type(f) is FunctionType), None)
