"""Holding arguments and answers to a member's annotations. A plain contradiction is a notice."""

from __future__ import annotations

from types import FunctionType
from typing import Any, Protocol

from .._cpython import Location
from .._matching import REST, Pattern, is_matcher, qualified
from .._model import (
    NEVER,
    Member,
    Shape,
    Type,
    Values,
    class_attribute,
    is_a,
    is_mock,
    is_standard,
    union_of,
)
from .._types import Excuse, Inside, MemberTypes, Verdict, parts_of, type_text
from .call import Call
from .current import Doubt, current_settings, notice, notice_later
from .stubs import ChainEnd, RegisteredStub

__tracebackhide__ = __unittest = True

_MOST_REMEMBERED = 200  # for one member
_ARGUMENT_ADVICE = (
    "Correct the value or the annotation. If it is wrong on purpose, "
    "add .unchecked() to its stub, or turn check_types off for this test."
)


class Typed(Protocol):
    """What the checks need of a handler."""

    shape: Shape
    type_arguments: tuple[Any, ...]

    @property
    def label(self) -> str: ...
    def all_stubs(self) -> list[RegisteredStub]: ...


def check_arguments(
    handler: Typed, member: Member, values: Values, location: Location, stub: RegisteredStub | None
) -> None:
    """For the values of a call or an assignment. `stub` is the one that answers it."""
    if not (stub and stub.unchecked) and (text := _about_arguments(handler, member, values)):
        notice(text, location)


def check_pattern(
    handler: Typed, pattern: Pattern, location: Location, stub: RegisteredStub | None = None
) -> None:
    """For the plain arguments of a `when`, which has a stub, or of a `verify`."""
    if not (text := _about_pattern(handler, pattern)):
        return
    if stub:
        _notice_unless_unchecked(stub, text, location)
    elif all(
        _about_pattern(handler, s.pattern) != text for s in handler.all_stubs() if s.unchecked
    ):
        notice(text, location)


def check_answer(
    handler: Typed, stub: RegisteredStub, value: object, inside: Inside | None = None
) -> None:
    """For a value that a stub is given. With `inside`, it is what the result is to hold."""
    if not (stub.location and current_settings().check_types):
        return
    member, values = stub.pattern.member, stub.pattern.values
    types = _types_of(handler, member)
    overloads = () if _is_open(stub.pattern) else types.overloads_taking(values, _may_be_matcher)
    if types.result(overloads, inside).verdict(value) is Verdict.NO:
        source = "its stub holds" if inside else "its stub gives"
        text = _about_answer(handler, member, types.result(overloads).wanted, value, source)
        _notice_unless_unchecked(stub, f"{text} If it is meant, add .unchecked().", stub.location)


def checked_result(handler: Typed, call: Call, result: object) -> object:
    """Check what a test's function gave for a call, as a stub's answer or as `unstubbed=`."""
    member, stub = call._member, call._stub
    if (stub and stub.unchecked) or not current_settings().check_types:
        return result
    types = _types_of(handler, member)
    wanted = types.result(types.overloads_taking(call._values))
    # What a lambda gives for a member that returns None is no answer, but a by-product.
    if wanted.wanted.origin is None or wanted.verdict(result) is not Verdict.NO:
        return result
    if stub is None:
        text = _about_answer(handler, member, wanted.wanted, result, "unstubbed= gives")
        notice(text, call._location)
    elif not (isinstance(stub, ChainEnd) and _can_be_awaited(wanted.wanted)):  # a chain may await
        text = _about_answer(handler, member, wanted.wanted, result, "its stub gives")
        notice(f"{text} If it is meant, add .unchecked().", stub.location)
    return result


def _types_of(handler: Typed, member: Member) -> MemberTypes:
    arguments = handler.type_arguments
    types: MemberTypes | None = member.checked.get(id(arguments))
    if types is None:
        own_class = handler.shape.loaded_class()
        if own_class is None and (method := member.function):  # for a patch, `Self` is its class
            own_class = method.__globals__.get(method.__qualname__.rpartition(".")[0])
        _remember(member, id(arguments), types := MemberTypes(member, arguments, own_class))
    return types


def _key(handler: Typed, values: Values) -> tuple[int, ...]:
    """For arguments whose classes are known to pass. `Handler.receive` makes it without a call."""
    return (id(handler.type_arguments), *map(id, map(type, values)))


def _remember(member: Member, key: object, value: object) -> None:
    """A key is made of ids, so its value has to keep those objects alive."""
    if len(member.checked) > _MOST_REMEMBERED:
        member.checked.clear()
    member.checked[key] = value


def _notice_unless_unchecked(stub: RegisteredStub, text: str, location: Location) -> None:
    """`.unchecked()` comes last on its line, so the stub is asked for it when the test ends."""
    notice_later(Doubt(lambda: stub.unchecked, lambda: text, location))


def _about_pattern(handler: Typed, pattern: Pattern) -> str | None:
    if _key(handler, pattern.values) in pattern.member.checked or _is_open(pattern):
        return None
    return _about_arguments(handler, pattern.member, pattern.values, _may_be_matcher)


def _about_arguments(
    handler: Typed, member: Member, values: Values, is_excused: Excuse | None = None
) -> str | None:
    """The text of the notice, or None if the arguments pass."""
    if not current_settings().check_types:
        return None
    mismatches = _types_of(handler, member).mismatches(values, is_excused)
    if mismatches is None:
        _remember(member, _key(handler, values), (handler.type_arguments, *map(type, values)))
    if not mismatches:
        return None
    subject, (parameter, _, value) = qualified(handler.label, member.name), mismatches[0]
    wanted = union_of(each.wanted for each in mismatches if each.parameter.name == parameter.name)
    given = type_text(value, wanted)
    if member.kind == "set":
        return f"{subject} is declared as {wanted}, but is assigned {given}.\n{_ARGUMENT_ADVICE}"
    text = f"{subject} declares {parameter.name} as {wanted}, but is passed {given}."
    if any(each.parameter.name != parameter.name for each in mismatches):
        text += " No other overload fits either."
    return f"{text}\n{_ARGUMENT_ADVICE}"


def _about_answer(handler: Typed, member: Member, wanted: Type, value: object, source: str) -> str:
    subject, given = qualified(handler.label, member.name), type_text(value, wanted)
    if wanted.origin is NEVER:
        return f"{subject} is declared never to return, but {source} {given}.\nRaise an error."
    verb = "declared as" if member.kind == "get" else "declared to return"
    return f"{subject} is {verb} {wanted}, but {source} {given}.\nCorrect the answer."


def _can_be_awaited(wanted: Type) -> bool:
    return any(hasattr(each.origin, "__await__") for each in wanted.alternatives())


def _is_open(pattern: Pattern) -> bool:
    """Whether it leaves arguments out, so that it stands for calls of any overload."""
    if not pattern.member.overloads:
        return False
    args, kwargs = pattern.member.signature.spell(pattern.values)
    return any(type(each) is type(REST) for each in (*args, *kwargs.values()))


def _may_be_matcher(value: object, depth: int = 4) -> bool:
    """Whether it is or holds a matcher. Those of other libraries, as `approx`, have an `__eq__`."""
    cls = type(value)
    if groups := parts_of(value):
        return not depth or any(_may_be_matcher(v, depth - 1) for each in groups for v in each)
    if is_mock(value) or is_standard(cls) or "__dataclass_fields__" in vars(cls):
        return False
    return is_matcher(value) or is_a(class_attribute(cls, "__eq__"), FunctionType)
