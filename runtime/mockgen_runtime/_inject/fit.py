"""Whether a class will do for a slot's type, and how surely."""

from __future__ import annotations

import enum
from collections import abc

from .._model import (
    ANY,
    KEYWORD_ONLY,
    MISSING,
    PARAMETERS,
    POSITIONAL,
    Member,
    Type,
    class_attribute,
)
from .._read import describe_class
from .._types import (
    filled,
    is_protocol,
    is_typed_dict,
    protocol_members,
    type_variables,
    variable_values,
)


class Fit(enum.IntEnum):
    NONE = 0
    BY_SHAPE = 1  # it has what a Protocol asks for
    UNSUBSCRIPTED = 2  # the right class, with its type arguments unsaid
    EXACT = 3


def classes_in(wanted: Type) -> list[Type]:
    """The classes that a type names besides None. One that cannot be found is an ANY by name."""
    found = []
    for each in wanted.alternatives():
        if each.origin is ANY:
            found += classes_in(each.arguments[0]) if each.arguments else [each] * bool(each.name)
        elif isinstance(each.origin, type) and each.origin is not object:
            found.append(Type(each.origin, each.arguments))
    return found


def fit(given: Type, wanted: Type, attributes: frozenset[str] = frozenset()) -> Fit:
    """`given` is one class. `attributes` are those that an instance adds to it."""
    return max((_fit(given, each, attributes) for each in classes_in(wanted)), default=Fit.NONE)


def _fit(given: Type, wanted: Type, attributes: frozenset[str]) -> Fit:
    cls, base = given.origin, wanted.origin
    if not isinstance(cls, type):
        return Fit.NONE
    if base is ANY:
        is_named_so = any(each.__name__ == wanted.name for each in cls.__mro__)
        return Fit.UNSUBSCRIPTED if is_named_so else Fit.NONE
    if given.origin is abc.Callable and base is abc.Callable:
        return _by_signature(given, wanted)
    if given.origin is abc.Callable and is_protocol(base):
        return Fit.BY_SHAPE if _is_callback_for(given, base) else Fit.NONE
    if base in cls.__mro__:
        return _by_arguments(given, wanted)
    if is_protocol(base):
        return Fit.BY_SHAPE if _has_shape(cls, base, attributes) else Fit.NONE
    is_like = issubclass(cls, dict if is_typed_dict(base) else base) or (cls, base) == (int, float)
    return Fit.BY_SHAPE if is_like else Fit.NONE


def _by_arguments(given: Type, wanted: Type) -> Fit:
    known, found = variable_values(given, wanted.origin), Fit.EXACT
    for variable, needed in zip(type_variables(wanted.origin), wanted.arguments, strict=False):
        actual = known.get(variable.__name__, Type(ANY))
        if _is_open(actual):
            found = Fit.UNSUBSCRIPTED
        elif not _argument_fits(variable, actual, needed):
            return Fit.NONE
    return found


def _is_open(found: Type) -> bool:
    return found.origin is ANY and not found.name


def _argument_fits(variable: object, actual: Type, needed: Type) -> bool:
    if _is_open(needed) or _is_same(actual, needed):
        return True
    is_up, is_down = (getattr(variable, f"__{way}variant__", False) for way in ("co", "contra"))
    lower, upper = (needed, actual) if is_down else (actual, needed)
    return (is_up or is_down) and (upper.origin is object or bool(fit(lower, upper)))


def _is_same(one: Type, other: Type) -> bool:
    if ANY in (one.origin, other.origin):  # one that cannot be found goes by its name
        return str(one) == str(other)
    is_alike = (one.origin, one.name) == (other.origin, other.name)
    if not is_alike or len(one.arguments) != len(other.arguments):
        return False
    if not isinstance(one.origin, type):  # the order of a union or a Literal does not matter
        return all(each in other.arguments for each in one.arguments)
    return all(map(_is_same, one.arguments, other.arguments))


def _by_signature(given: Type, wanted: Type) -> Fit:
    """Both are callable types, with or without their arguments."""
    (ours, gives), (theirs, needs) = (
        e.arguments or (Type(...), Type(ANY)) for e in (given, wanted)
    )
    pairs = [(gives, needs)] if classes_in(needs) else []  # no one looks at any other result
    if is_listed := ours.origin is PARAMETERS and theirs.origin is PARAMETERS:
        if len(ours.arguments) != len(theirs.arguments):
            return Fit.NONE
        pairs += zip(ours.arguments, theirs.arguments, strict=True)
    lacks_result = gives.origin is None and classes_in(needs) and not needs.allows_none()
    if lacks_result or any(_are_unrelated(*pair) for pair in pairs):
        return Fit.NONE
    is_same = all(_is_same(*p) for p in pairs) and (gives.origin is None) == (needs.origin is None)
    return Fit.EXACT if is_listed and is_same else Fit.UNSUBSCRIPTED


def _is_callback_for(given: Type, protocol: type) -> bool:
    call = describe_class(protocol).member("__call__")
    if call is None or protocol_members(protocol) != {"__call__"}:
        return False
    if not given.arguments or given.arguments[0].origin is not PARAMETERS:
        return True
    wanted = call.signature.parameters
    by_position = all(p.kind <= POSITIONAL for p in wanted)
    return by_position and len(given.arguments[0].arguments) == len(wanted)


def _has_shape(cls: type, protocol: type, attributes: frozenset[str]) -> bool:
    """Names alone would take an `OrderRepo` for a `UserRepo`, so methods are compared too."""
    names = protocol_members(protocol)
    for name in names:
        ours, theirs = (describe_class(each).member(name) for each in (cls, protocol))
        is_method = theirs is not None and theirs.kind == "call"
        if ours is None:
            if class_attribute(cls, name) is MISSING and (is_method or name not in attributes):
                return False
        elif theirs and is_method and not _can_replace(ours, theirs):
            return False
    return bool(names)


def _can_replace(ours: Member, theirs: Member) -> bool:
    if ours.kind != "call" or ours.function is None or theirs.function is None:
        return True
    if ours.is_coroutine and not theirs.is_async:
        result = theirs.signature.annotations.get("return") or Type(None)
        return any(each.origin in (abc.Awaitable, abc.Coroutine) for each in result.alternatives())
    listed = theirs.signature.parameters
    args = tuple(p for p in listed if p.kind <= POSITIONAL)
    bound = ours.signature.try_bind(args, {p.name: p for p in listed if p.kind == KEYWORD_ONLY})
    if bound is None:
        return False
    taken = zip(ours.signature.parameters, bound, strict=True)
    names = [
        ("return", "return"),
        *((p.name, v.name) for p, v in taken if any(v is q for q in listed)),
    ]
    pairs = (
        (ours.signature.annotations.get(one), theirs.signature.annotations.get(other))
        for one, other in names
    )
    return not any(a and b and _are_unrelated(filled(a, {}), filled(b, {})) for a, b in pairs)


def _are_unrelated(one: Type, other: Type) -> bool:
    ours, theirs = ([each.origin for each in classes_in(found)] for found in (one, other))
    if not (ours and theirs) or any(
        each is ANY or is_protocol(each) or is_typed_dict(each) for each in ours + theirs
    ):
        return False
    numbers = {int, float, complex}
    return not any(
        issubclass(a, b) or issubclass(b, a) or {a, b} <= numbers for a in ours for b in theirs
    )
