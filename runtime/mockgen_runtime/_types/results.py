"""What can stand for a result of some type: an empty value, or a mock of some class."""

from __future__ import annotations

from collections import OrderedDict, abc, defaultdict, deque
from collections.abc import Callable
from typing import Any

from .._model import ANY, LITERAL, MISSING, UNION, Type
from .classes import is_typed_dict


def _no_items() -> abc.Iterator[object]:
    yield from ()


async def _no_async_items() -> abc.AsyncIterator[object]:
    for item in _no_items():
        yield item


_FACTORIES: dict[object, Callable[[], object]] = {
    **dict.fromkeys((abc.Sequence, abc.MutableSequence, abc.Collection, abc.Iterable), list),
    **dict.fromkeys((abc.Container, abc.Reversible, abc.Sized), list),
    **dict.fromkeys((abc.Mapping, abc.MutableMapping), dict),
    **dict.fromkeys((abc.Set, abc.MutableSet), set),
    **dict.fromkeys((abc.Iterator, abc.Generator), _no_items),
    **dict.fromkeys((abc.AsyncIterable, abc.AsyncIterator, abc.AsyncGenerator), _no_async_items),
    abc.KeysView: lambda: {}.keys(),
    abc.ValuesView: lambda: {}.values(),
    abc.ItemsView: lambda: {}.items(),
    range: lambda: range(0),
}
# By name, so that their modules need not be imported. Each is empty when called with no arguments.
_SELF_MAKING = {
    "builtins": "bool int float complex str bytes bytearray list tuple dict set frozenset",
    "collections": "deque OrderedDict defaultdict Counter ChainMap",
    "decimal": "Decimal",
    "fractions": "Fraction",
    "datetime": "timedelta",
}
_SEQUENCES = (list, tuple, deque, abc.Sequence, abc.MutableSequence)
_MAPPINGS = (dict, defaultdict, OrderedDict, abc.Mapping, abc.MutableMapping)


def empty_value(wanted: Type, otherwise: Callable[[Type], Any]) -> Any:
    """A new empty value. `otherwise` gives one for the type, or a part of it, that has none."""
    origin, arguments = wanted.origin, wanted.arguments
    if wanted.allows_none():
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
    return otherwise(wanted)


def held_type(wanted: Type) -> Type | None:
    """What a type that is no more than an awaitable or a context manager gives, or else None."""
    origin, arguments = wanted.origin, wanted.arguments
    if origin in (abc.Awaitable, abc.Coroutine):
        return arguments[-1] if arguments else Type(ANY)
    is_manager = "ContextManager" in getattr(origin, "__name__", "")
    if is_manager and origin.__module__ == "contextlib":
        return arguments[0] if arguments else Type(ANY)
    return None


def child_class(wanted: Type) -> type | None:
    """The class that a child of this type is a mock of, or None if there can be no such mock.

    It is `abc.Container` for all lists, tuples and dicts, since a chain only takes their items.
    """
    origin = wanted.origin
    if origin in _SEQUENCES or origin in _MAPPINGS or is_typed_dict(origin):
        return abc.Container
    is_plain = getattr(origin, "__module__", "") in ("builtins", "collections.abc")
    can_be_mocked = origin is abc.Callable or not is_plain
    return origin if can_be_mocked and isinstance(origin, type) else None
