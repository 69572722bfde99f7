"""The types of a member's result and parameters."""

from __future__ import annotations

from collections import abc
from typing import Any

from .._model.lookup import MISSING
from .._model.types import ANY, Type, union_of
from .._reflect.member import Member
from .._reflect.signature import Signature
from .forms import filled
from .place import place_of
from .reading import read_type, type_of


def _declared(member: Member, annotation: Any, arguments: tuple[Any, ...]) -> Type:
    if annotation is MISSING or type(annotation).__name__ == "Later":
        return Type(ANY)
    place = place_of(member.owner, None, False)._replace(globals=member.namespace)
    names = (getattr(each, "__name__", each) for each in member.variables)
    values = dict(zip(names, map(type_of, arguments), strict=False))
    is_own = member.owner is member.target or member.target is None
    return filled(read_type(annotation, place), values if is_own else {})


def declared_result(
    member: Member, signature: Signature | None = None, arguments: tuple[Any, ...] = ()
) -> Type:
    """What the annotations say that a call gives, once awaited. It imports and infers nothing."""
    signatures = [signature] if signature else member.overloads or [member.signature]
    found = union_of(_declared(member, each.returns, arguments) for each in signatures)
    is_awaited = member.is_async and found.origin in (abc.Awaitable, abc.Coroutine)
    return (found.arguments or [Type(ANY)])[-1] if is_awaited else found


def declared_parameter(
    member: Member, signature: Signature, name: str, arguments: tuple[Any, ...] = ()
) -> Type:
    """As `declared_result`, for a parameter. That of `*args` or `**kwargs` is one item's type."""
    found = _declared(member, signature.annotations.get(name, MISSING), arguments)
    is_optional = any(p.name == name and p.default is None for p in signature.parameters)
    return union_of([found, Type(None)]) if is_optional else found
