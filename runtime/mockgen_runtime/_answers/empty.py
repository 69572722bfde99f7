"""The result of a call under the `"empty"` policy."""

from __future__ import annotations

from collections import abc
from collections.abc import Callable
from typing import Any

from .. import _types
from .._core import Call, Entered, Handler, notice
from .._cpython import is_awaited
from .._model import MISSING, UNION, Type, class_attribute
from .._types import held_type
from .holders import awaited_type

__tracebackhide__ = __unittest = True

_DUMPS = ("model_dump", "model_dump_json", "dict", "json")  # those of a pydantic model


def empty_result(handler: Handler, call: Call, otherwise: Callable[[Type], Any]) -> Any:
    """An empty value of a call's return type, with `otherwise` for the types that have none."""
    member = call._member
    if member.name in ("__next__", "__anext__"):
        raise StopIteration if member.name == "__next__" else StopAsyncIteration
    if member.name in _DUMPS and class_attribute(handler.real_class(), "__fields__") is not MISSING:
        notice(
            f"{call} has no stub, so this model is serialised with none of its fields.\n"
            "Stub that call, or use a real model.",
            call._location,
        )
    wanted = handler.return_type(member, call._values)
    # Some results can be awaited or not, as the caller likes.
    if not member.is_async and is_awaited(*call._location):
        inner = (awaited_type(handler, each) for each in wanted.alternatives())
        if found := next(filter(None, inner), None):
            return Entered(empty_value(found, otherwise))
    if wanted.origin is UNION and not _has_async_methods(handler):
        plain = tuple(each for each in wanted.arguments if each.origin is not abc.Awaitable)
        wanted = Type(UNION, plain or wanted.arguments)
    return empty_value(wanted, otherwise)


def _has_async_methods(handler: Handler) -> bool:
    """This tells the async one of two clients that share their "awaitable or not" methods."""
    return any(method.is_coroutine for method in handler.shape.methods.values())


def empty_value(wanted: Type, otherwise: Callable[[Type], Any]) -> Any:
    """An awaitable or a context manager gives the empty value of what it holds."""

    def holder(part: Type) -> Any:
        inner = held_type(part)
        return Entered(empty_value(inner, otherwise)) if inner else otherwise(part)

    return _types.empty_value(wanted, holder)
