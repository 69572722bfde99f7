"""The type that an answer such as `then_yield` has to fit, given a member's declared result."""

from __future__ import annotations

from collections import abc
from contextlib import AbstractAsyncContextManager, AbstractContextManager

from .._types import Type

_ITERABLES = (
    *(abc.Iterable, abc.Iterator, abc.Generator, abc.Collection, abc.Sequence, list, set),
    *(abc.AsyncIterable, abc.AsyncIterator, abc.AsyncGenerator),
)


def item_type(declared: Type) -> Type | None:
    return _argument(declared, _ITERABLES, 0)


def entered_type(declared: Type) -> Type | None:
    return _argument(declared, (AbstractContextManager, AbstractAsyncContextManager), 0)


def awaited_type(declared: Type) -> Type | None:
    return _argument(declared, (abc.Awaitable, abc.Coroutine), -1)


def _argument(declared: Type, origins: tuple[type, ...], index: int) -> Type | None:
    return declared.arguments[index] if declared.origin in origins and declared.arguments else None
