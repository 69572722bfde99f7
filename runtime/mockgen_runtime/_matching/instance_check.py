"""`isinstance` for whatever can be written as a type."""

from __future__ import annotations

import typing
from types import UnionType
from typing import Any

from .._model import MISSING, class_attribute, is_mock
from .._types import is_protocol, protocol_members

# To a type checker an int is a float, and both are complex.
_PROMOTIONS: dict[object, tuple[type, ...]] = {float: (float, int), complex: (complex, float, int)}


def classes_of(hint: Any) -> tuple[type, ...]:
    """The classes that a type admits, without their type arguments. Empty if it is no type."""
    origin = typing.get_origin(hint)
    if origin in (typing.Union, UnionType):
        return tuple(cls for member in typing.get_args(hint) for cls in classes_of(member))
    if origin is typing.Annotated:
        return classes_of(typing.get_args(hint)[0])
    if hint is Any:
        return (object,)
    hint = origin or hint
    if hasattr(hint, "__supertype__"):
        return classes_of(hint.__supertype__)
    if not isinstance(hint, type):
        return ()
    if issubclass(hint, dict) and hasattr(hint, "__total__"):  # a TypedDict
        return (dict,)
    return _PROMOTIONS.get(hint, (hint,))


def is_instance(value: object, cls: type) -> bool:
    """A Protocol, runtime-checkable or not, is met by having its members. None is read."""
    if not is_protocol(cls):
        return isinstance(value, cls)
    if cls in value.__class__.__mro__:
        return True
    state = () if is_mock(value) else getattr(value, "__dict__", ())
    return all(
        name in state or class_attribute(type(value), name) not in (MISSING, None)
        for name in protocol_members(cls)
    )
