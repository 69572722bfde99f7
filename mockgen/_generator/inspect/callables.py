"""Attributes whose values can be called, such as callbacks."""

from __future__ import annotations

from mypy import types as t

from ..model import ANY_CALL, Signature
from .declaration import Declaration, methods_of
from .methods import assigned_method
from .signatures import SignatureReader


def is_callable(type_: t.Type) -> bool:
    proper = t.get_proper_type(type_)
    if isinstance(proper, t.FunctionLike):
        return not proper.is_type_obj()
    return isinstance(proper, t.Instance) and proper.type.has_readable_member("__call__")


def alternatives(type_: t.Type) -> list[t.ProperType]:
    """What a value of this type may be when it is not None."""
    items = t.get_proper_types(t.flatten_nested_unions([type_]))
    return [item for item in items if not isinstance(item, t.NoneType)]


def calls_of(
    declared: Declaration, type_: t.Type, reader: SignatureReader
) -> tuple[Signature, ...]:
    items = alternatives(type_)
    if not items or not all(is_callable(each) or isinstance(each, t.AnyType) for each in items):
        return ()
    (first, *others) = items
    found = first.items if isinstance(first, t.FunctionLike) else methods_of(first, "__call__")
    if others or not found:
        return (ANY_CALL,)
    function = t.Overloaded(found) if len(found) > 1 else found[0]
    method = assigned_method(declared, function, reader.apart(), "static")
    return (method.signature,) if method.signature else method.overloads
