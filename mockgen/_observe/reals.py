"""Questions about the real code, which the runtime's reader and its type module answer."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from types import FunctionType, ModuleType
from typing import Any, Literal, NamedTuple

from mockgen_runtime._model import KEYWORD_ONLY, SELF, Member, Type
from mockgen_runtime._read import describe_callable, describe_class
from mockgen_runtime._types import InstanceOf, Verdict, accepts, declared_parameter, declared_result

from .values import Instance, MemberOf, Original, is_a, original_of, own_attributes

Arguments = Sequence[tuple[str, str, object]]


class Thing(NamedTuple):
    """A real module, class, instance or function. For an instance, `subject` is its class.

    A method has its class as `subject`. `declared` is the type that an annotation gave a value, and
    then `subject` is None unless that type names one class.
    """

    kind: Literal["module", "class", "instance", "function"]
    subject: Any
    member: Member | None = None
    declared: Type | None = None
    extra_names: frozenset[str] = frozenset()


@cache
def thing_of(original: Original | None) -> Thing | None:
    if original is None:
        return None
    if type(original) is MemberOf:
        return member_of(Thing("instance", original.cls), original.name)
    if type(original) is Instance:
        return Thing("instance", original.cls, extra_names=original.names)
    if is_a(original, (ModuleType, type)):
        return Thing("class" if is_a(original, type) else "module", original)
    function: Any = original
    return Thing("function", function, describe_callable(function))


@cache
def parameter_of(function: FunctionType, name: str) -> Thing:
    member = describe_callable(function)
    return _value_of(declared_parameter(member, member.signature, name))


def _value_of(declared: Type, own_class: type | None = None) -> Thing:
    choices = [each for each in declared.alternatives() if each.origin is not None]
    origin = choices[0].origin if len(choices) == 1 else None
    if origin is type:
        inner = choices[0].arguments[0].origin if choices[0].arguments else None
        return Thing("class", inner if is_a(inner, type) else None, declared=declared)
    cls = own_class if origin is SELF else origin
    is_telling = is_a(cls, type) and cls is not object
    return Thing("instance", cls if is_telling else None, declared=declared)


@cache
def member_of(thing: Thing, name: str) -> Thing | None:
    if thing.kind == "module":
        return thing_of(original_of(own_attributes(thing.subject).get(name)))
    if thing.kind == "function" or name in thing.extra_names:
        return None
    if not (member := describe_class(thing.subject).member(name)):
        return None
    if member.kind != "call":
        is_known = thing.kind == "instance"
        return _value_of(declared_result(member), thing.subject) if is_known else None
    is_unbound = thing.kind == "class" and member.binding == "instance"
    return None if is_unbound else Thing("function", thing.subject, member)


@cache
def lacks(thing: Thing, name: str, is_fake: Callable[[type], bool]) -> bool:
    """Whether neither it nor, for a class, any real subclass can have such a member."""
    if thing.kind == "module":
        names = own_attributes(thing.subject)
        # A package may gain a submodule, and the standard library differs from system to system.
        is_open = "__getattr__" in names or "__path__" in names
        is_standard = thing.subject.__name__.partition(".")[0] in sys.stdlib_module_names
        return type(thing.subject) is ModuleType and not (is_open or is_standard or name in names)
    if thing.kind == "function" or name in thing.extra_names:
        return False
    if thing.subject.__module__ in ("typing", "collections.abc", "contextlib", "os"):
        return False
    if thing.kind == "class" and any(name in vars(each) for each in type(thing.subject).__mro__):
        return False
    records = [describe_class(cls) for cls in _family(thing.subject, is_fake)]
    is_declared = any(name in each.names or "__getattr__" in each.hooks for each in records)
    return not is_declared and records[0].lacks(name)


def _family(cls: type, is_fake: Callable[[type], bool]) -> Iterator[type]:
    yield cls
    subclasses: list[type] = type.__subclasses__(cls)
    for each in subclasses:
        if not is_fake(each):
            yield from _family(each, is_fake)


def called(thing: Thing) -> Thing:
    """What runs when it is called. That differs only for an instance with a `__call__`."""
    is_instance = thing.kind == "instance" and thing.subject is not Callable
    return (member_of(thing, "__call__") if is_instance else None) or thing


def _callee(thing: Thing) -> Member | None:
    if thing.kind == "class" and thing.declared is None:
        return _constructor(thing.subject)
    return thing.member


@cache
def _constructor(cls: Any) -> Member | None:
    """None where a metaclass has a say, or both `__new__` and `__init__` do."""
    written = [each for each in (cls.__new__, cls.__init__) if type(each) is FunctionType]
    is_plain = len(written) == 1 and type(cls).__call__ is type.__call__
    return describe_callable(written[0], cls.__name__, receiver=True) if is_plain else None


def refusal(thing: Thing, arguments: Arguments, is_fake: Callable[[type], bool]) -> str:
    """Why the call would be refused, by this method and by each real override of it."""
    if not (member := _callee(thing)):
        return ""
    reason = _binding_error(member, arguments)
    if reason and thing.kind == "function" and is_a(thing.subject, type):
        first = arguments[0] if arguments else ("", "", None)
        if type(first[2]) is InstanceOf and first[1] != "mock":
            is_receiver = first[2].cls is object or issubclass(first[2].cls, thing.subject)
            if is_receiver and not _binding_error(member, arguments[1:]):  # `Base.close(self)`
                return ""
        for cls in _family(thing.subject, is_fake):
            override = member_of(Thing("instance", cls), member.name)
            if not (override and override.member and _binding_error(override.member, arguments)):
                return ""
    return reason


def _binding_error(member: Member, arguments: Arguments) -> str:
    args = [value for key, _, value in arguments if not key]
    kwargs = {key: value for key, _, value in arguments if key}
    try:
        member.bind(*args, **kwargs)
    except TypeError as error:
        parameters = member.signature.parameters
        named = [p.name for p in parameters if p.kind == KEYWORD_ONLY and p.name not in kwargs]
        reason = str(error).partition("() ")[2] or str(error)
        is_too_many = reason.startswith("takes") and not member.overloads
        return f"{named[0]} is keyword-only" if named and is_too_many else reason
    return ""


def result_of(thing: Thing, is_awaited: bool) -> Thing | None:
    """None also where only one of the real thing and its mock is async."""
    if thing.kind == "class":
        return Thing("instance", thing.subject)
    if thing.subject is Callable and thing.declared:
        [written] = (each for each in thing.declared.alternatives() if each.origin is not None)
        result = _value_of(written.arguments[-1]) if written.arguments else None
        return None if is_awaited else result
    if not thing.member or thing.member.is_async != is_awaited:
        return None
    own_class = thing.subject if is_a(thing.subject, type) else None
    return _value_of(declared_result(thing.member), own_class)


def ruled_out_by(thing: Thing, value: object) -> str:
    """The annotation as text, if it certainly does not accept the value."""
    is_ruled_out = thing.declared and accepts(thing.declared, value) is Verdict.NO
    return str(thing.declared) if is_ruled_out else ""
