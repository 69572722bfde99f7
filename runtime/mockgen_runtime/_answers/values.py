"""What a stub can do when it is called."""

from __future__ import annotations

from collections.abc import AsyncIterator, Callable, Iterator
from typing import TYPE_CHECKING, Any, NoReturn

from .._errors import MisuseError
from .._reflect.identity import is_mock
from .._reflect.member import Member
from .._text.values import show

if TYPE_CHECKING:
    from .._core.call import Entry
    from .._core.handler import Handler

__tracebackhide__ = __unittest = True

Answer = Callable[["Handler", "Entry"], Any]


class Awaited:
    """Marks an answer that an async method has yet to await, as against a value to return."""

    __slots__ = ("awaitable",)

    def __init__(self, awaitable: Any) -> None:
        self.awaitable = awaitable

    @staticmethod
    def fits(value: object) -> bool:
        return hasattr(type(value), "__await__") and not is_mock(value)

    @staticmethod
    def wrap(result: object, member: Member) -> object:
        return Awaited(result) if member.is_async and Awaited.fits(result) else result


def returning(value: object) -> Answer:
    return lambda handler, entry: value


def raising(error: BaseException | type[BaseException]) -> Answer:
    if isinstance(error, type) and issubclass(error, BaseException):
        return _raising_new(error)
    if not issubclass(type(error), BaseException):
        raise MisuseError(f"Expected an exception or an exception class, but got {show(error)}.")
    instance: Any = error
    traceback, context = instance.__traceback__, instance.__context__

    def answer(handler: Handler, entry: Entry) -> NoReturn:
        # Each raise adds to these. Set through BaseException, as the error may be frozen.
        BaseException.__setattr__(instance, "__context__", context)
        raise instance.with_traceback(traceback)

    return answer


def _raising_new(error_class: type[BaseException]) -> Answer:
    try:
        error_class()
    except TypeError as problem:
        name = error_class.__name__
        raise MisuseError(
            f"{name} cannot be made without arguments ({problem}). Pass an instance: {name}(...)."
        ) from None

    def answer(handler: Handler, entry: Entry) -> NoReturn:
        raise error_class()

    return answer


class Deleted:
    def __call__(self, handler: Handler, entry: Entry) -> NoReturn:
        raise AttributeError(entry[1])


class Entered:
    """A context manager, sync and async, that gives a value and lets errors through."""

    def __init__(self, value: object) -> None:
        self._value = value

    def __enter__(self) -> object:
        return self._value

    def __exit__(self, *details: object) -> None:
        return None

    async def __aenter__(self) -> object:
        return self._value

    async def __aexit__(self, *details: object) -> None:
        return None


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
