"""The results of a deep mock: empty values, with a child wherever the type is a class."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from .._core import Call, Entered, Gives, Handler, RegisteredStub
from .._model import SELF, Type, is_mock
from .._types import field_types
from .empty import empty_result, empty_value
from .links import children_for, keep
from .placeholder import Placeholder

__tracebackhide__ = __unittest = True


def deep_result(handler: Handler, call: Call) -> Any:
    if known := next(children_for(handler, call), None):
        return known.result
    made = _Children(handler, call)
    result = empty_result(handler, call, made.stand_in)
    if not made.types:
        return result
    is_one = len(made.types) == 1 and is_mock(result.value if type(result) is Entered else result)
    gives = Gives(made.types[0], type(result) is Entered) if is_one else None
    keep(handler, call, result, made.handlers, gives)
    # If two threads race, both get the first.
    return next((each.result for each in children_for(handler, call)), result)


class _Children:
    """Those that are made for one call."""

    def __init__(self, handler: Handler, call: Call) -> None:
        self.types: list[Type] = []
        self.handlers: list[Handler] = []
        self._handler = handler
        self._call = call

    def stand_in(self, wanted: Type, path: str = "") -> Any:
        if (fields := field_types(wanted)) is not None:
            self.types.append(wanted)
            return _Fields(fields, lambda key: self._field(fields[key], f"{path}[{key!r}]"))
        child = self._handler.new_child(wanted, f"{self._call}{path}")
        if child is None:
            return Placeholder(self._call)
        if wanted.origin is SELF:
            _continue(self._handler, child._mockgen)
        self.types.append(wanted)
        self.handlers.append(child._mockgen)
        return child

    def _field(self, wanted: Type, path: str) -> Any:
        return empty_value(wanted, lambda inner: self.stand_in(inner, path))


class _Fields(dict[str, Any]):
    """A TypedDict that starts empty, and gains each of its keys as that is asked for."""

    def __init__(self, types: dict[str, Type], make: Callable[[str], Any]) -> None:
        self._types = types
        self._make = make

    def __missing__(self, key: str) -> Any:
        if key not in self._types:
            raise KeyError(key)
        return self.setdefault(key, self._make(key))


def _continue(parent: Handler, child: Handler) -> None:
    """`Self` may mean the same object, so the parent's stubs hold here, and it sees the calls."""
    child.stubs = _Inheriting(parent.stubs)
    child.recording().passes_to = parent.record


class _Inheriting(dict[str, list[RegisteredStub]]):
    def __init__(self, inherited: dict[str, list[RegisteredStub]]) -> None:
        self._inherited = inherited

    def get(self, key: str, default: Any = None, /) -> Any:
        return [*super().get(key, ()), *self._inherited.get(key, ())]
