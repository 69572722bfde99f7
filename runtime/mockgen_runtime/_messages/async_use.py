"""A plain function's result that its caller awaits or enters, and the answer that it needs."""

from __future__ import annotations

from collections.abc import AsyncGenerator, AsyncIterable, AsyncIterator, Generator, Iterator
from contextlib import AbstractAsyncContextManager, AbstractContextManager
from types import GeneratorType

from .._core import Call, heard
from .._cpython import IS_ASYNC, is_awaited, is_entered
from .._errors import MisuseError
from .._model import ANY
from .._text import show
from .._types import declared_result, known_result

__tracebackhide__ = __unittest = True

_ANSWERS = {"__await__": "then_await", "__aenter__": "then_enter"}


def answer_for(call: Call) -> str:
    """The name of the answer that suits what the caller does with the result."""
    if needed := _needed(call):
        return _ANSWERS[needed]
    origin = declared_result(call._member).origin
    if origin in (Iterator, Generator, AsyncIterable, AsyncIterator, AsyncGenerator):
        return "then_yield"
    is_manager = origin in (AbstractContextManager, AbstractAsyncContextManager)
    return "then_enter" if is_manager else "then_return"


def require_usable(call: Call, result: object) -> None:
    """Where the return type rules the use out, the caller is wrong, and Python will say so."""
    needed = _needed(call)
    if not needed or hasattr(type(result), needed) or type(result) is GeneratorType:
        return
    origins = [each.origin for each in known_result(call._member).alternatives()]
    if any(origin is ANY or hasattr(origin, needed) for origin in origins):
        use = "awaits it" if needed == "__await__" else "enters it with `async with`"
        error = MisuseError(
            f"{call} is stubbed to give {show(result)}, but the code at {call.location} {use}.\n"
            f"If the code is right, stub it with {_ANSWERS[needed]}(...): it is no async def."
        )
        raise heard(error, call._subject)


def _needed(call: Call) -> str:
    """The special method that Python is about to look for on the result, if any."""
    if call._member.is_async or call.name == "__await__" or not call._code.co_flags & IS_ASYNC:
        return ""
    if is_awaited(*call._location):
        return "__await__"
    return "__aenter__" if is_entered(*call._location) else ""
