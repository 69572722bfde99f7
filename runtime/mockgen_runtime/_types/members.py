"""The types of a member's result and parameters."""

from __future__ import annotations

from collections import abc
from typing import Any

from .._model import ANY, Member, Signature, Type, Values, union_of
from .accept import accepts
from .accept_class import Verdict
from .forms import filled
from .reading import type_of

_PLAIN = (str, bytes, int, bool, slice)


def declared_result(
    member: Member, signature: Signature | None = None, arguments: tuple[Any, ...] = ()
) -> Type:
    """What the annotations say that a call gives, once awaited. It imports and infers nothing.

    Without a signature, it is the union over all overloads. `arguments` are a generic mock's.
    """
    if member.is_wrapped:
        return Type(ANY)
    signatures = [signature] if signature else member.overloads or [member.signature]
    return union_of(_result(member, each, arguments, True) or Type(ANY) for each in signatures)


def declared_parameter(
    member: Member, signature: Signature, name: str, arguments: tuple[Any, ...] = ()
) -> Type:
    """As `declared_result`, for a parameter. That of `*args` or `**kwargs` is one item's type."""
    found = None if member.is_wrapped else signature.annotations.get(name, declared_only=True)
    found = filled(found or Type(ANY), _values(member, arguments), "any")
    is_optional = any(p.name == name and p.default is None for p in signature.parameters)
    return union_of([found, Type(None)]) if is_optional else found


def known_result(member: Member, arguments: tuple[Any, ...] = ()) -> Type:
    """As `return_type`, but it never waits for the generator."""
    return _result(member, member.signature, arguments) or Type(ANY)


def return_type(member: Member, values: Values | None, arguments: tuple[Any, ...] = ()) -> Type:
    """What a call gives, once awaited if the member is async, by all means of finding out."""
    return _results(member, values, arguments, 1)[0]


def possible_results(
    member: Member, values: Values | None, arguments: tuple[Any, ...] = ()
) -> list[Type]:
    """All that a call may give: each member of a union, for each overload that takes the call."""
    return list(union_of(_results(member, values, arguments)).alternatives())


def _results(
    member: Member, values: Values | None, arguments: tuple[Any, ...], most: int | None = None
) -> list[Type]:
    call = None if values is None or not member.overloads else member.signature.spell(values)
    found = [_result(member, each, arguments) for each in _fitting(member, call)[:most]]
    if found == [None] and member.in_stubs and (stubbed := member.in_stubs()):
        call = None if values is None else member.signature.spell(values)
        found = [_result(stubbed, each, arguments) for each in _fitting(stubbed, call)[:most]]
    return [each or Type(ANY) for each in found]


def _fitting(member: Member, call: tuple[Values, dict[str, Any]] | None) -> list[Signature]:
    taking = [each for each in member.overloads if call and each.try_bind(*call) is not None]
    if call and len(taking) > 1:
        taking = [each for each in taking if _suits(each, call)] or taking
    return taking or list(member.overloads) or [member.signature]


def _suits(overload: Signature, call: tuple[Values, dict[str, Any]]) -> bool:
    """Plain values tell overloads apart, as in `create(stream=True)` and `rows[:3]`."""
    for p, value in zip(overload.parameters, overload.bind(*call[0], **call[1]), strict=True):
        is_telling = type(value) in _PLAIN and value is not p.default
        wanted = overload.annotations.get(p.name) if is_telling else None
        if wanted and accepts(filled(wanted, {}), value) is Verdict.NO:
            return False
    return True


def _result(
    member: Member, signature: Signature, arguments: tuple[Any, ...], declared_only: bool = False
) -> Type | None:
    if (found := signature.annotations.get("return", declared_only)) is None:
        return None
    found = filled(found, _values(member, arguments), "any" if declared_only else "default")
    # An async wrapper awaits what its plain function gives.
    is_promise = member.gives_awaitable or (member.is_async and member.is_wrapped)
    is_awaited = is_promise and found.origin in (abc.Awaitable, abc.Coroutine)
    return (found.arguments or [Type(ANY)])[-1] if is_awaited else found


def _values(member: Member, arguments: tuple[Any, ...]) -> dict[str, Type]:
    return dict(zip(member.variables, map(type_of, arguments), strict=False))
