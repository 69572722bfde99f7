"""Empty values by type."""

from __future__ import annotations

from collections import abc
from collections.abc import Callable
from typing import Any

from .._core import Call, Entered, Handler
from .._cpython import is_awaited
from .._model import MISSING
from .._types import LITERAL, UNION, Type
from .holders import awaited_type, held_type
from .values import async_items, items

__tracebackhide__ = __unittest = True

_FACTORIES: dict[object, Callable[[], object]] = {
    **dict.fromkeys(
        (abc.Sequence, abc.MutableSequence, abc.Collection, abc.Iterable, abc.Container), list
    ),
    abc.Reversible: list,
    abc.Sized: list,
    abc.Mapping: dict,
    abc.MutableMapping: dict,
    abc.Set: set,
    abc.MutableSet: set,
    abc.KeysView: lambda: {}.keys(),
    abc.ValuesView: lambda: {}.values(),
    abc.ItemsView: lambda: {}.items(),
    range: lambda: range(0),
    **dict.fromkeys((abc.Iterator, abc.Generator), lambda: items(())),
    **dict.fromkeys(
        (abc.AsyncIterable, abc.AsyncIterator, abc.AsyncGenerator), lambda: async_items(())
    ),
}
# By name, so that their modules need not be imported. Each is empty when called with no arguments.
_SELF_MAKING = {
    "builtins": "bool int float complex str bytes bytearray list tuple dict set frozenset",
    "collections": "deque OrderedDict defaultdict Counter ChainMap",
    "decimal": "Decimal",
    "fractions": "Fraction",
    "datetime": "timedelta",
}


def empty_result(handler: Handler, call: Call, otherwise: Callable[[Type], Any]) -> Any:
    """An empty value of a call's return type, with `otherwise` for the types that have none."""
    member = call._member
    if member.name in ("__next__", "__anext__"):
        raise StopIteration if member.name == "__next__" else StopAsyncIteration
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
    origin, arguments = wanted[:2]
    if origin is None or (origin is UNION and _admits_none(wanted)):
        return None
    if origin is LITERAL and arguments and arguments[0] is not MISSING:
        return arguments[0]
    if origin is UNION:
        return empty_value(arguments[0], otherwise)
    if origin is tuple and all(argument.origin is not ... for argument in arguments):
        return tuple(empty_value(argument, otherwise) for argument in arguments)
    if not isinstance(origin, type):
        return otherwise(wanted)
    if origin in _FACTORIES:
        return _FACTORIES[origin]()
    if origin.__name__ in _SELF_MAKING.get(origin.__module__, "").split():
        return origin()
    if inner := held_type(wanted):
        return Entered(empty_value(inner, otherwise))
    return otherwise(wanted)


def _admits_none(wanted: Type) -> bool:
    if wanted.origin is UNION:
        return any(map(_admits_none, wanted.arguments))
    return wanted.origin is None
