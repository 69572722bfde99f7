"""The answer of `then_yield`: fresh items for each call, in the form that its type asks for."""

from __future__ import annotations

from collections import abc, deque
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any

from .._core import Answer, Awaited, Call, Handler, RegisteredStub, returning
from .._matching import Pattern, any_arguments
from .._model import MISSING, Type, Values
from .values import EitherItems, async_items, items

__tracebackhide__ = __unittest = True


def yielding(values: tuple[object, ...], handler: Handler, pattern: Pattern) -> Answer:
    wanted = handler.return_type(pattern.member, pattern.values)
    origin = wanted.origin
    make: Callable[[tuple[object, ...]], object]
    if origin in (list, tuple, set, frozenset, deque):
        make = origin
    elif origin in (abc.Sequence, abc.MutableSequence, abc.Collection):
        make = list
    elif isinstance(origin, type) and hasattr(origin, "__iter__") != hasattr(origin, "__aiter__"):
        make = items if hasattr(origin, "__iter__") else async_items
    else:
        make = EitherItems
    if hasattr(origin, "__enter__") or hasattr(origin, "__aenter__"):
        return lambda handler, call: _stream(handler, call, wanted, values)
    return _Yielding(make, values)


class _EnteredItems(EitherItems, AbstractContextManager[Any]):
    def __exit__(self, *details: object) -> None:
        return None


def _stream(handler: Handler, call: Call, wanted: Type, values: Values) -> Any:
    """A mock of a class that is both iterated and entered, which yields the values once."""
    left = _EnteredItems(values)
    # `typing.IO` says only in its stubs that it can be iterated.
    is_iterable = hasattr(wanted.origin, "__iter__") or hasattr(wanted.origin, "__aiter__")
    if not is_iterable or (mock := handler.new_child(wanted, repr(call))) is None:
        return left
    answers: dict[str, Answer] = {
        "__iter__": returning(left),
        "__aiter__": returning(left),
        "__next__": lambda *_: next(left),
        "__anext__": lambda _, call: Awaited(left.__anext__(), call),
        "__enter__": lambda own, _: own.mock(),
        "__aenter__": lambda own, _: own.mock(),
    }
    stream = mock._mockgen
    for name in answers.keys() & stream.shape.methods:
        stub = RegisteredStub(any_arguments(stream.shape.members[name]), None)
        stub.add(answers[name])
        stream.register(stub)
    return mock


class _Yielding:
    def __init__(self, make: Callable[[tuple[object, ...]], object], values: Values) -> None:
        self.make = make
        self.values = values

    def __call__(self, handler: Handler, call: Call) -> object:
        return self.make(self.values)


def stubbed_length(handler: Handler) -> Any:
    """How many items a mock is stubbed to yield, or MISSING. `list(mock)` asks for its length."""
    stubs = handler.stubs.get("__iter__")
    answer = stubs[0].coming_answer() if stubs else None
    return len(answer.values) if isinstance(answer, _Yielding) else MISSING
