"""Whether a class will do for a hint, and how surely."""

from __future__ import annotations

import enum
import inspect
import typing
from collections.abc import Callable
from typing import Any, TypeVar

from .._matching import protocol_members
from .._model import MISSING, class_attribute
from .._read import survey
from .._types import (
    allows_none,
    alternatives,
    annotations_of,
    class_of,
    is_unknown,
    resolve,
    signature_of,
    variables_of,
)


class Fit(enum.IntEnum):
    NONE = 0
    BY_SHAPE = 1  # it has what a Protocol asks for
    UNSUBSCRIPTED = 2  # the right class, with its type arguments unsaid
    EXACT = 3


def is_protocol(cls: type) -> bool:
    return bool(vars(cls).get("_is_protocol"))


def fit(given: Any, hint: Any, attributes: frozenset[str] = frozenset()) -> Fit:
    """`given` is a class, subscripted or not. `attributes` are those that an instance adds."""
    return max((_fit(given, each, attributes) for each in alternatives(hint)), default=Fit.NONE)


def _fit(given: Any, wanted: Any, attributes: frozenset[str]) -> Fit:
    cls, base = class_of(given), class_of(wanted)
    if is_unknown(base):
        is_named_so = any(each.__name__ == base.__name__ for each in cls.__mro__)
        return Fit.UNSUBSCRIPTED if is_named_so else Fit.NONE
    if cls is Callable and base is Callable:
        return _by_signature(given, wanted)
    if cls is Callable and is_protocol(base):
        return Fit.BY_SHAPE if _is_callback_for(given, base) else Fit.NONE
    if base in cls.__mro__:
        return _by_arguments(given, wanted)
    if is_protocol(base):
        return Fit.BY_SHAPE if _has_shape(cls, base, attributes) else Fit.NONE
    is_typed_dict = hasattr(base, "__total__")
    if issubclass(cls, dict if is_typed_dict else base) or (base is float and cls is int):
        return Fit.BY_SHAPE
    return Fit.NONE


def _by_arguments(given: Any, wanted: Any) -> Fit:
    base = class_of(wanted)
    known = variables_of(given, base) or {}
    found = Fit.EXACT
    for variable, argument in (variables_of(wanted, base) or {}).items():
        actual = known.get(variable, Any)
        if actual is Any or isinstance(actual, TypeVar):
            found = Fit.UNSUBSCRIPTED
        elif not _argument_fits(variable, actual, argument):
            return Fit.NONE
    return found


def _by_signature(given: Any, wanted: Any) -> Fit:
    """Both are callable types, with or without their arguments."""
    (ours, gives), (theirs, needs) = (typing.get_args(e) or (..., Any) for e in (given, wanted))
    pairs = [(gives, needs)] if alternatives(needs) else []  # no one looks at such a result
    is_listed = isinstance(ours, list) and isinstance(theirs, list)
    if is_listed:
        if len(ours) != len(theirs):
            return Fit.NONE
        pairs += zip(ours, theirs, strict=True)
    if any(_are_unrelated(*pair) for pair in pairs) or (_is_none(gives) and _is_due(needs)):
        return Fit.NONE
    is_same = all(_is_same(*pair) for pair in pairs) and _is_none(gives) == _is_none(needs)
    return Fit.EXACT if is_listed and is_same else Fit.UNSUBSCRIPTED


def _is_none(hint: Any) -> bool:
    return hint is None or hint is type(None)


def _is_due(hint: Any) -> bool:
    return bool(alternatives(hint)) and not allows_none(hint)


def _is_callback_for(given: Any, protocol: type) -> bool:
    call = class_attribute(protocol, "__call__")
    if set(protocol_members(protocol)) != {"__call__"} or not inspect.isfunction(call):
        return False
    taken = (typing.get_args(given) or (...,))[0]
    wanted = list(signature_of(call).parameters.values())[1:]
    by_position = all(p.kind <= p.POSITIONAL_OR_KEYWORD for p in wanted)
    return not isinstance(taken, list) or (by_position and len(taken) == len(wanted))


def _argument_fits(variable: Any, actual: Any, wanted: Any) -> bool:
    if wanted is Any or isinstance(wanted, TypeVar) or _is_same(actual, wanted):
        return True
    lower, upper = (
        (wanted, actual) if getattr(variable, "__contravariant__", False) else (actual, wanted)
    )
    is_variant = any(getattr(variable, f"__{way}variant__", False) for way in ("co", "contra"))
    return (
        is_variant
        and isinstance(class_of(lower), type)
        and (upper is object or bool(fit(lower, upper)))
    )


def _is_same(one: Any, other: Any) -> bool:
    if is_unknown(one) or is_unknown(other):
        return getattr(one, "__name__", 0) == getattr(other, "__name__", 1)
    ours, theirs = typing.get_args(one), typing.get_args(other)
    if one == other or not ours or len(ours) != len(theirs):
        return bool(one == other)
    return class_of(one) is class_of(other) and all(map(_is_same, ours, theirs))


def _has_shape(cls: type, protocol: type, attributes: frozenset[str]) -> bool:
    """Names alone would take an `OrderRepo` for a `UserRepo`, so methods are compared too."""
    names = protocol_members(protocol)
    for name in names:
        ours, theirs = class_attribute(cls, name), class_attribute(protocol, name)
        if ours is MISSING and not inspect.isfunction(theirs):
            if name not in attributes and name not in survey(cls):
                return False
        elif ours is MISSING or (inspect.isfunction(theirs) and not _can_replace(ours, theirs)):
            return False
    return bool(names)


def _can_replace(ours: Any, theirs: Any) -> bool:
    if not inspect.isfunction(ours) or theirs.__module__ == "typing":  # the latter is overloaded
        return True
    if inspect.iscoroutinefunction(ours) and not inspect.iscoroutinefunction(theirs):
        returned = str(annotations_of(theirs).get("return"))
        return "Awaitable" in returned or "Coroutine" in returned
    given, wanted = signature_of(ours), signature_of(theirs)
    listed = list(wanted.parameters.values())
    args = [p for p in listed if p.kind <= p.POSITIONAL_OR_KEYWORD]
    try:
        bound = given.bind(*args, **{p.name: p for p in listed if p.kind == p.KEYWORD_ONLY})
    except TypeError:
        return False
    pairs = [(given.return_annotation, wanted.return_annotation)]
    pairs += (
        (given.parameters[name].annotation, p.annotation)
        for name, p in list(bound.arguments.items())[1:]
        if isinstance(p, inspect.Parameter)
    )
    our_names, their_names = (inspect.unwrap(each).__globals__ for each in (ours, theirs))
    return not any(
        _are_unrelated(resolve(one, our_names), resolve(other, their_names))
        for one, other in pairs
        if inspect.Parameter.empty not in (one, other)
    )


def _are_unrelated(one: Any, other: Any) -> bool:
    ours, theirs = ([class_of(each) for each in alternatives(hint)] for hint in (one, other))
    if (
        not ours
        or not theirs
        or any(is_unknown(c) or is_protocol(c) or hasattr(c, "__total__") for c in ours + theirs)
    ):
        return False
    numbers = {int, float, complex}
    return not any(
        issubclass(a, b) or issubclass(b, a) or {a, b} <= numbers for a in ours for b in theirs
    )
