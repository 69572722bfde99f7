"""Answers that need nothing from the call: errors, context managers and iterators."""

from __future__ import annotations

from collections.abc import AsyncIterator, Iterator
from typing import Any, NoReturn

from .._core import Answer, Call, Handler
from .._errors import MisuseError
from .._text import show

__tracebackhide__ = __unittest = True


def raising(error: BaseException | type[BaseException]) -> Answer:
    answer = _raising(error)
    cls = error if isinstance(error, type) else type(error)
    return Guard(answer) if cls in (StopIteration, StopAsyncIteration, AssertionError) else answer


def _raising(error: BaseException | type[BaseException]) -> Answer:
    if isinstance(error, type) and issubclass(error, BaseException):
        return _raising_new(error)
    if not issubclass(type(error), BaseException):
        raise MisuseError(f"Expected an exception or an exception class, but got {show(error)}.")
    instance: Any = error
    traceback, context = instance.__traceback__, instance.__context__

    def answer(handler: Handler, call: Call) -> NoReturn:
        # Each raise adds to these. Set through BaseException, as the error may be frozen.
        BaseException.__setattr__(instance, "__context__", context)
        raise instance.with_traceback(traceback)

    return answer


class Guard:
    """An error that stands behind the last answer, for a call that should not come."""

    def __init__(self, answer: Answer) -> None:
        self._answer = answer

    def __call__(self, handler: Handler, call: Call) -> Any:
        return self._answer(handler, call)


def _raising_new(error_class: type[BaseException]) -> Answer:
    try:
        error_class()
    except TypeError as problem:
        name = error_class.__name__
        raise MisuseError(
            f"{name} cannot be made without arguments ({problem}). Pass an instance: {name}(...)."
        ) from None

    def answer(handler: Handler, call: Call) -> NoReturn:
        raise error_class()

    return answer


def error_class(name: str, base: type[BaseException]) -> type:
    """A subclass that can be made with no arguments too, as `then_raise` does."""

    def set_up(self: BaseException, /, *args: Any, **kwargs: Any) -> None:
        if args or kwargs:
            base.__init__(self, *args, **kwargs)

    return type(name, (base,), {"__init__": set_up, "__module__": base.__module__})


def deleted(handler: Handler, call: Call) -> NoReturn:
    raise AttributeError(call.name)


def items(values: tuple[object, ...]) -> Iterator[object]:
    for value in values:  # noqa: UP028 - `yield from` would refuse what a caller sends
        yield value


async def async_items(values: tuple[object, ...]) -> AsyncIterator[object]:
    for value in values:
        yield value


class EitherItems:
    """An iterator for a member whose type does not say whether it is iterated sync or async."""

    def __init__(self, values: tuple[object, ...]) -> None:
        self._values = iter(values)

    def __iter__(self) -> EitherItems:
        return self

    def __next__(self) -> object:
        return next(self._values)

    def __aiter__(self) -> EitherItems:
        return self

    async def __anext__(self) -> object:
        for value in self._values:
            return value
        raise StopAsyncIteration
