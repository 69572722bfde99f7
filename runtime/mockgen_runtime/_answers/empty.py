"""Empty values by type, and what stands in where a type has none."""

from __future__ import annotations

from collections import abc
from collections.abc import Callable
from types import GenericAlias
from typing import TYPE_CHECKING, Any, NoReturn

from .._core.call import Call, Entry
from .._doubles.registry import mock_class_for
from .._reflect.lookup import MISSING, is_special
from .._reflect.return_type import LITERAL, SELF, UNION, Type
from .values import Entered, async_items, items

if TYPE_CHECKING:
    from .._core.handler import Handler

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


def empty_value(wanted: Type, mock: object, otherwise: Callable[[Type], Any]) -> Any:
    origin, arguments = wanted
    if origin is None or (origin is UNION and _admits_none(wanted)):
        return None
    if origin is SELF:
        return mock
    if origin is LITERAL and arguments and arguments[0] is not MISSING:
        return arguments[0]
    if origin is UNION:
        return empty_value(arguments[0], mock, otherwise)
    if origin is tuple and all(argument.origin is not ... for argument in arguments):
        return tuple(empty_value(argument, mock, otherwise) for argument in arguments)
    if not isinstance(origin, type):
        return otherwise(wanted)
    if origin in _FACTORIES:
        return _FACTORIES[origin]()
    if origin.__name__ in _SELF_MAKING.get(origin.__module__, "").split():
        return origin()
    if issubclass(origin, dict) and hasattr(origin, "__total__"):  # a TypedDict
        return {}
    if origin.__module__ == "contextlib" and "ContextManager" in origin.__name__ and arguments:
        return Entered(empty_value(arguments[0], mock, otherwise))
    return otherwise(wanted)


def _admits_none(wanted: Type) -> bool:
    if wanted.origin is UNION:
        return any(map(_admits_none, wanted.arguments))
    return wanted.origin is None


def child_mock(wanted: Type, unstubbed: object, name: str) -> Any:
    """A mock of a return type, or None if that is no class which can be mocked."""
    if wanted.origin is UNION:
        children = (child_mock(each, unstubbed, name) for each in wanted.arguments)
        return next((child for child in children if child is not None), None)
    origin = wanted.origin
    if not isinstance(origin, type) or origin.__module__ in ("builtins", "collections.abc"):
        return None
    mock_class = mock_class_for(origin)
    if wanted.arguments:
        mock_class = GenericAlias(mock_class, tuple(each.real() for each in wanted.arguments))
    return mock_class(name, unstubbed)


class Placeholder:
    """The result of an unstubbed call. It can be passed around, but any use names that call."""

    __slots__ = ("_mockgen_call",)
    _mockgen_call: Call

    def __init__(self, handler: Handler, entry: Entry) -> None:
        object.__setattr__(self, "_mockgen_call", Call(handler, entry))

    def __repr__(self) -> str:
        return f"<result of the unstubbed {self._mockgen_call}>"

    def __deepcopy__(self, memo: object) -> Placeholder:
        return self

    def __getattr__(self, name: str) -> NoReturn:
        if is_special(name) or name.startswith("_mockgen"):
            raise AttributeError(name)
        _refuse(self, f".{name}")


def _refuse(placeholder: Placeholder, use: str) -> NoReturn:
    from .unstubbed import unstubbed_error

    call = placeholder._mockgen_call
    raise unstubbed_error(
        f"The code used the result of {call} ({use}), but that call has no stub.\n"
        f"  called at {call.location}"
    )


def _refusing(name: str) -> Callable[..., NoReturn]:
    return lambda placeholder, *args, **kwargs: _refuse(placeholder, name)


for _use in """setattr call getitem setitem delitem iter next aiter anext len contains bool int
float index fspath enter exit aenter aexit await lt le gt ge add radd sub rsub mul rmul truediv
rtruediv floordiv mod neg or and""".split():
    setattr(Placeholder, f"__{_use}__", _refusing(f"__{_use}__"))
