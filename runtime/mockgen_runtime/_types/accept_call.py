"""Whether a member's annotations accept the arguments of a call, and an answer to it."""

from __future__ import annotations

import re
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

# Python offers these any operand, since the other one's reflected method may take the pair.
_OPERATOR = re.compile(
    "__(eq|ne|[lg][te]|[ri]?(add|sub|mul|matmul|(true|floor)div|(div)?mod|pow|[lr]shift|and|x?or))__"
)
_NO_ROOM, _FITS, _FITS_BY_CLASS = "no room", "fits", "fits by class"


class Mismatch(NamedTuple):
    parameter: Parameter
    wanted: Type
    value: object


class MemberTypes:
    """Each annotation is compiled when it is first needed. `arguments` are a generic mock's."""

    def __init__(self, member: Member, arguments: tuple[Any, ...], own_class: type | None) -> None:
        self._member = member
        self._arguments = arguments
        self._own_class = own_class
        self._signatures = member.overloads or [member.signature]
        self._readings: list[_Reading] = []
        self._results: dict[object, Acceptor] = {}

    def mismatches(self, values: Values, is_excused: Excuse | None = None) -> list[Mismatch] | None:
        """One for each overload with room for the call, or none if any overload takes it.

        None says more: any other arguments of the same classes would be taken too.
        """
        found = []
        for reading in self._readings or self._read():
            outcome = reading.judge(values, is_excused)
            if isinstance(outcome, Mismatch):
                found.append(outcome)
            elif outcome != _NO_ROOM:
                return None if outcome == _FITS_BY_CLASS else []
        return found

    def overloads_taking(self, values: Values, is_excused: Excuse | None = None) -> tuple[int, ...]:
        readings = (self._readings or self._read()) if self._member.overloads else ()
        outcomes = (each.judge(values, is_excused) for each in readings)
        return tuple(
            index for index, each in enumerate(outcomes) if each in (_FITS, _FITS_BY_CLASS)
        )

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

    def _read(self) -> list[_Reading]:
        def acceptor(signature: Signature, p: Parameter) -> Acceptor:
            if _OPERATOR.fullmatch(self._member.name):
                return Acceptor(Type(ANY))
            written = declared_parameter(self._member, signature, p.name, self._arguments)
            return Acceptor(_as_bound(p, written), self._own_class)

        self._readings = [
            _Reading(self._member.signature, each, [acceptor(each, p) for p in each.parameters])
            for each in self._signatures
        ]
        return self._readings


class _Reading:
    """A member's arguments as one overload sees them. With no overloads, that is its signature."""

    def __init__(self, signature: Signature, overload: Signature, wanted: list[Acceptor]) -> None:
        self._signature = signature
        self._overload = overload
        self._wanted = list(zip(range(len(wanted)), overload.parameters, wanted, strict=True))
        self._is_rebound = overload is not signature
        self._twins = [_twin(p, i, overload) for i, p in enumerate(signature.parameters)]
        # The classes of `*args` and `**kwargs` do not show what an overload finds inside them.
        self._at_best = _FITS if self._is_rebound and signature.variadics else _FITS_BY_CLASS

    def judge(self, values: Values, is_excused: Excuse | None) -> Mismatch | str:
        bound = self._rebound(values) if self._is_rebound else values
        if bound is None:
            return _NO_ROOM
        outcome = self._at_best
        for index, p, wanted in self._wanted:
            if not wanted.passes_by_class(value := bound[index]):
                outcome = _FITS
                is_wrong = value is not p.default and wanted.verdict(value) is NO
                if is_wrong and not (is_excused and is_excused(value)):
                    return Mismatch(p, wanted.wanted, value)
        return outcome

    def _rebound(self, values: Values) -> Values | None:
        """The values do not show what was passed by keyword, or whether a default was written out.

        So each is passed in whatever way the overload takes it.
        """
        args: list[object] = []
        kwargs: dict[str, object] = {}
        for index, (name, kind, default) in enumerate(self._signature.parameters):
            value, (twin, by_position) = values[index], self._twins[index]
            if value is default and twin and twin.default is not MISSING:
                value = twin.default
            if kind == VAR_POSITIONAL:
                args += value
            elif kind == VAR_KEYWORD:
                kwargs |= value
            elif value is default and twin is None:
                continue
            elif by_position and len(args) == index:
                args.append(value)
            else:
                kwargs[name] = value
        return self._overload.try_bind(tuple(args), kwargs)


def _twin(parameter: Parameter, index: int, overload: Signature) -> tuple[Parameter | None, bool]:
    """The overload's parameter of that name or else in that place, and whether it has the place."""
    named = [p for p in overload.parameters if p.kind not in (VAR_POSITIONAL, VAR_KEYWORD)]
    twin = next((p for p in named if p.name == parameter.name), None)
    if parameter.kind > POSITIONAL:
        return twin, False
    if index < len(named) and named[index].kind <= POSITIONAL:
        return twin or named[index], twin is None or twin is named[index]
    return twin, twin is None and VAR_POSITIONAL in overload.variadics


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
