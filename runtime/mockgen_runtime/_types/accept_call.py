"""Whether a member's annotations accept the arguments of a call, and an answer to it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from .._model import (
    ANY,
    MISSING,
    POSITIONAL,
    VAR_KEYWORD,
    VAR_POSITIONAL,
    Member,
    Parameter,
    Signature,
    Type,
    Values,
    package_of,
    union_of,
)
from .accept import Acceptor
from .accept_class import NO
from .classes import is_typed_dict
from .members import declared_parameter, declared_result

Inside = Callable[[Type], Type | None]
"""Gives the type of what a result holds, such as its items."""

Excuse = Callable[[object], bool]
"""Says of an argument that it passes, whatever its type."""


class Mismatch(NamedTuple):
    parameter: Parameter
    wanted: Type
    value: object


class Fit(NamedTuple):
    """`by_class` says that any other arguments of the same classes would fit too."""

    overloads: tuple[int, ...]
    mismatches: list[Mismatch]
    by_class: bool


class MemberTypes:
    """Each annotation is compiled when it is first needed. `arguments` are a generic mock's."""

    def __init__(self, member: Member, arguments: tuple[Any, ...], own_class: type | None) -> None:
        self._member = member
        self._arguments = arguments
        self._own_class = own_class
        self._signatures = member.overloads or [member.signature]
        self._parameters: list[list[Acceptor]] = []
        self._results: dict[object, Acceptor] = {}

    def fit(self, values: Values, is_excused: Excuse | None = None) -> Fit:
        """The overloads that take a call, and a mismatch for each other that has room for it."""
        member, fitting, mismatches, by_class = self._member, [], [], False
        if not self._parameters:
            self._parameters = [self._acceptors(each) for each in self._signatures]
        for index, signature in enumerate(self._signatures):
            bound = _rebound(member.signature, values, signature) if member.overloads else values
            if bound is None:
                continue
            is_general = not (member.overloads and member.signature.variadics)
            for p, wanted, value in zip(
                signature.parameters, self._parameters[index], bound, strict=True
            ):
                if wanted.passes_by_class(value):
                    continue
                is_general = False
                is_wrong = value is not p.default and wanted.verdict(value) is NO
                if is_wrong and not (is_excused and is_excused(value)):
                    mismatches.append(Mismatch(p, wanted.wanted, value))
                    break
            else:
                fitting.append(index)
                by_class |= is_general
        return Fit(tuple(fitting), mismatches, by_class)

    def result(self, overloads: tuple[int, ...] = (), inside: Inside | None = None) -> Acceptor:
        """What any of these overloads may give. With none named, what any at all may."""
        if (overloads, inside) not in self._results:
            signatures = [self._signatures[each] for each in overloads] or self._signatures
            found = union_of(declared_result(self._member, s, self._arguments) for s in signatures)
            if inside:
                held = [inside(each) for each in found.alternatives() if each.origin is not None]
                found = union_of([each or Type(ANY) for each in held] or [Type(ANY)])
            self._results[overloads, inside] = Acceptor(found, self._own_class)
        return self._results[overloads, inside]

    def _acceptors(self, signature: Signature) -> list[Acceptor]:
        types = (
            _as_bound(p, declared_parameter(self._member, signature, p.name, self._arguments))
            for p in signature.parameters
        )
        return [Acceptor(each, self._own_class) for each in types]


def item_type(wanted: Type) -> Type | None:
    """What iterating gives, sync or async. None unless it is one of the standard generic types."""
    origin, arguments = wanted.origin, wanted.arguments
    is_standard = package_of(origin) in ("builtins", "collections") and arguments
    is_uniform = is_standard and (origin is not tuple or arguments[-1].origin is ...)
    is_iterable = is_uniform and (hasattr(origin, "__iter__") or hasattr(origin, "__aiter__"))
    return arguments[0] if is_iterable else None


def _as_bound(parameter: Parameter, written: Type) -> Type:
    """The type of the tuple that `*args` is, or of the dict that `**kwargs` is."""
    if parameter.kind not in (VAR_POSITIONAL, VAR_KEYWORD):
        return written
    if "Unpack" in written.marks:
        is_known = written.origin is tuple or is_typed_dict(written.origin)
        return written._replace(marks=()) if is_known else Type(ANY)
    if written.origin is ANY or written.origin is object:
        return Type(ANY)
    if parameter.kind == VAR_POSITIONAL:
        return Type(tuple, (written, Type(...)))
    return Type(dict, (Type(str), written))


def _rebound(signature: Signature, values: Values, overload: Signature) -> Values | None:
    """A call's values by the parameters of an overload, or None if that has no room for them.

    The values do not show what was passed by keyword, or whether a default was written out. So
    each is passed in whatever way the overload takes it.
    """
    listed = overload.parameters
    by_name = {p.name: p for p in listed if p.kind not in (VAR_POSITIONAL, VAR_KEYWORD)}
    args: list[object] = []
    kwargs: dict[str, object] = {}
    for index, (p, value) in enumerate(zip(signature.parameters, values, strict=True)):
        if p.kind == VAR_POSITIONAL:
            args += value
            continue
        if p.kind == VAR_KEYWORD:
            kwargs |= value
            continue
        is_in_turn = p.kind <= POSITIONAL and len(args) == index
        in_place = (
            listed[index] if index < len(listed) and listed[index].kind <= POSITIONAL else None
        )
        twin = by_name.get(p.name) or (in_place if is_in_turn else None)
        if value is p.default and twin is None:
            continue
        if value is p.default and twin and twin.default is not MISSING:
            value = twin.default
        if is_in_turn and (twin is in_place if twin else VAR_POSITIONAL in overload.variadics):
            args.append(value)
        else:
            kwargs[p.name] = value
    return overload.try_bind(tuple(args), kwargs)
