"""Holding arguments and answers to a member's annotations. A plain contradiction is a notice."""

from __future__ import annotations

from collections import OrderedDict, defaultdict, deque
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any, NamedTuple, Protocol

from .._cpython import Location
from .._matching import qualified
from .._model import VAR_KEYWORD, VAR_POSITIONAL, Member, Signature, Values, is_mock
from .._model.types import union_of
from .._text import show
from .._types import (
    ANY,
    LITERAL,
    NEVER,
    InstanceOf,
    Type,
    Verdict,
    accepts,
    declared_parameter,
    declared_result,
)
from .current import Doubt, current_settings, notice, notice_later
from .stubs import RegisteredStub

__tracebackhide__ = __unittest = True

_MOST_REMEMBERED = 2000
_MOST_ITEMS = 20
_CONTAINERS = (list, tuple, set, frozenset, deque, dict, defaultdict, OrderedDict)
_UNSEEN = InstanceOf(object)  # stands for what a later call may pass in that place
_ADVICE = "Correct the value or the annotation. If it is meant, turn check_types off for this test."

well_typed: dict[tuple[object, ...], object] = {}
"""The classes of arguments, or of an answer, that a member is known to take whatever their values.

A key has the ids of the member and of the mock's type arguments, which its value keeps alive.
"""


class Typed(Protocol):
    """What the checks need of a handler."""

    type_arguments: tuple[Any, ...]

    @property
    def label(self) -> str: ...
    def real_class(self) -> type | None: ...


class _Pair(NamedTuple):
    name: str
    wanted: Type
    value: object


def check_arguments(
    handler: Typed, member: Member, values: Values, location: Location, stub: RegisteredStub | None
) -> None:
    """For a call, or for the plain arguments of a `when` or a `verify`."""
    key = (id(member), id(handler.type_arguments), *map(type, values))
    if key in well_typed or not current_settings().check_types:
        return
    readings = [pairs for _, pairs in _readings(handler, member, values)]
    wrong = [pair for pairs in readings if (pair := _contradiction(handler, pairs))]
    if wrong and len(wrong) == len(readings):
        _report(_about_argument(handler, member, wrong), location, stub)
    elif not member.overloads and _is_told_by_classes(readings[0]):
        _remember(key, handler, member)


def check_answer(
    handler: Typed,
    stub: RegisteredStub,
    values: Values,
    value: object,
    inside: Callable[[Type], Type | None] | None = None,
) -> None:
    """`values` choose among overloads. `inside` gives the type of what a result holds."""
    member, arguments = stub.pattern.member, handler.type_arguments
    key = (id(member), id(arguments), inside, type(value))
    if key in well_typed or not (stub.location and current_settings().check_types):
        return
    readings = _readings(handler, member, values) if member.overloads else ()
    fitting = [each for each, pairs in readings if not _contradiction(handler, pairs)]
    results = [declared_result(member, each, arguments) for each in fitting]
    declared = wanted = union_of(results or [declared_result(member, None, arguments)])
    if inside:
        held = [inside(each) or Type(ANY) for each in declared.alternatives() if each.origin]
        wanted = union_of(held or [Type(ANY)])
    pairs = [_Pair("", wanted, value)]
    if _contradiction(handler, pairs):
        _report(_about_answer(handler, member, declared, value, bool(inside)), stub.location, stub)
    elif not member.overloads and _is_told_by_classes(pairs):
        _remember(key, handler, member)


def _readings(
    handler: Typed, member: Member, values: Values
) -> Iterator[tuple[Signature, list[_Pair]]]:
    """The arguments beside their types, under each overload that has room for them."""
    args, kwargs = member.signature.spell(values) if member.overloads else ((), {})
    for signature in member.overloads or [member.signature]:
        bound = signature.try_bind(args, kwargs) if member.overloads else values
        if bound is None:
            continue
        pairs = []
        for p, value in zip(signature.parameters, bound, strict=True):
            wanted = declared_parameter(member, signature, p.name, handler.type_arguments)
            if p.kind in (VAR_POSITIONAL, VAR_KEYWORD):
                items = islice(value.values() if p.kind == VAR_KEYWORD else value, _MOST_ITEMS)
                pairs += [_Pair(p.name, wanted, each) for each in (_UNSEEN, *items)]
            else:
                # A default may be of another type, which says nothing of other values like it.
                is_odd_default = value is p.default and accepts(wanted, value) is Verdict.NO
                pairs.append(_Pair(p.name, wanted, _UNSEEN if is_odd_default else value))
        yield signature, pairs


def _contradiction(handler: Typed, pairs: list[_Pair]) -> _Pair | None:
    own_class = handler.real_class()
    wrong = (p for p in pairs if accepts(p.wanted, p.value, own_class) is Verdict.NO)
    return next(wrong, None)


def _is_told_by_classes(pairs: list[_Pair]) -> bool:
    """Whether all other values of the same classes would pass too."""
    return not any(
        each.origin is LITERAL
        or value is _UNSEEN
        or (issubclass(type(value), (type, *_CONTAINERS)) and bool(each.arguments))
        or (type(value) is dict and each.origin not in (dict, None))
        for _, wanted, value in pairs
        for each in wanted.alternatives()
        if each.origin is not ANY
    )


def _remember(key: tuple[object, ...], handler: Typed, member: Member) -> None:
    if len(well_typed) > _MOST_REMEMBERED:
        well_typed.clear()
    well_typed[key] = member, handler.type_arguments


def _report(text: str, location: Location, stub: RegisteredStub | None) -> None:
    """`.unchecked()` comes last on its line, so a stub is asked for it when the test ends."""
    if stub and location is stub.location and not stub.used:
        notice_later(Doubt(lambda: stub.unchecked, lambda: text, location))
    elif not (stub and stub.unchecked):
        notice(text, location)


def _about_argument(handler: Typed, member: Member, wrong: list[_Pair]) -> str:
    subject, (name, _, value) = qualified(handler.label, member.name), wrong[0]
    wanted = union_of(each.wanted for each in wrong if each.name == name)
    if member.kind == "set":
        return f"{subject} is declared as {wanted}, but is assigned {_kind_of(value)}.\n{_ADVICE}"
    return f"{subject} declares {name} as {wanted}, but is passed {_kind_of(value)}.\n{_ADVICE}"


def _about_answer(
    handler: Typed, member: Member, declared: Type, value: object, is_inside: bool
) -> str:
    subject = qualified(handler.label, member.name)
    if declared.origin is NEVER:
        return f"{subject} is declared never to return, but its stub returns.\nUse then_raise."
    verb = "declared as" if member.kind == "get" else "declared to return"
    return (
        f"{subject} is {verb} {declared}, but its stub {'holds' if is_inside else 'gives'} "
        f"{_kind_of(value)}.\nCorrect the answer. If it is wrong on purpose, add .unchecked()."
    )


def _kind_of(value: Any, depth: int = 2) -> str:
    """A value's type as text. No `repr` of the user's runs."""
    kind = value.__class__ if is_mock(value) else type(value)
    if value is None:
        return "None"
    if kind in (str, bytes, int, bool) and depth == 2:
        return f"{kind.__name__} {show(value)}"
    if issubclass(kind, type):
        return f"type[{value.__name__}]"
    if type(value) not in _CONTAINERS or not (value and depth):
        return str(kind.__name__)
    groups = [value, value.values()] if issubclass(kind, dict) else [value]
    names = [[_kind_of(each, depth - 1) for each in list(islice(g, _MOST_ITEMS))] for g in groups]
    inner = names[0] if kind is tuple else [" | ".join(dict.fromkeys(each)) for each in names]
    return f"{kind.__name__}[{', '.join(inner)}]"
