"""What a class declares about types: its type variables, a TypedDict's keys, a Protocol's names."""

from __future__ import annotations

import typing
from typing import Any

from .._model import MISSING, Type, class_attribute, is_a
from .annotations import annotations_of
from .forms import filled
from .place import place_of
from .reading import read_type, type_of

_PROTOCOL_MACHINERY = {
    *vars(type("_", (), {})),
    *"""__abstractmethods__ __annotations__ __init__ __new__ __slots__ __subclasshook__
    __parameters__ __orig_bases__ __class_getitem__ __protocol_attrs__ __type_params__
    __non_callable_proto_members__ __callable_proto_members_only__ __annotate__ __annotate_func__
    __annotations_cache__ __match_args__ __static_attributes__ __firstlineno__
    _is_protocol _is_runtime_protocol""".split(),
}


def is_protocol(cls: type) -> bool:
    return bool(vars(cls).get("_is_protocol"))


def protocol_members(protocol: type) -> set[str]:
    return {
        name
        for base in protocol.__mro__[:-1]
        if base.__name__ not in ("Protocol", "Generic")
        for name in (*vars(base), *annotations_of(base))
        if name not in _PROTOCOL_MACHINERY and not name.startswith("_abc_")
    }


def is_typed_dict(cls: Any) -> bool:
    return (
        is_a(cls, type)
        and issubclass(cls, dict)
        and class_attribute(cls, "__total__") is not MISSING
    )


def field_types(wanted: Type, may_import: bool = True) -> dict[str, Type] | None:
    """A TypedDict's values by key, or None for any other type."""
    cls = wanted.origin
    if not is_typed_dict(cls):
        return None
    place, values = place_of(cls, None, may_import), variable_values(wanted, cls)
    return {key: filled(read_type(a, place), values) for key, a in annotations_of(cls).items()}


def type_variables(cls: type) -> tuple[Any, ...]:
    listed = vars(cls).get("__parameters__")
    if isinstance(listed, tuple):
        return listed
    # With bases like `abc.Mapping[K, V]` alone, a class is generic to checkers but not to Python.
    bases = vars(cls).get("__orig_bases__", ())
    return tuple(dict.fromkeys(v for base in bases for v in getattr(base, "__parameters__", ())))


def variable_values(given: Type, base: type, may_import: bool = True) -> dict[str, Type]:
    """What a class with its type arguments makes of the type variables of a base, or its own."""
    cls = given.origin
    own = {v.__name__: each for v, each in zip(type_variables(cls), given.arguments, strict=False)}
    if cls is base:
        return own
    for parent in vars(cls).get("__orig_bases__", cls.__bases__):
        if base in getattr(typing.get_origin(parent) or parent, "__mro__", ()):
            inherited = filled(read_type(parent, place_of(cls, None, may_import)), own)
            return variable_values(inherited, base, may_import)
    return {}


def inherited(found: Type, owner: type | None, target: type | None, may_import: bool) -> Type:
    """A type that is written in `owner`, in terms of the type variables of its subclass."""
    if owner is None or target is None or owner is target:
        return found
    own = tuple(
        read_type(each, place_of(None, None, may_import)) for each in type_variables(target)
    )
    unsaid = {each.__name__: type_of(each) for each in type_variables(owner)}
    return filled(found, unsaid | variable_values(Type(target, own), owner, may_import), "keep")
