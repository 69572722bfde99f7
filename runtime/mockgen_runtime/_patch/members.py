"""Claiming the methods and properties of a class or an object."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial, partialmethod, singledispatchmethod
from types import ClassMethodDescriptorType, FunctionType, MethodType
from typing import Any

from .._model import (
    CACHED,
    MISSING,
    NEVER_FORWARDED,
    Kind,
    attribute_member,
    class_attribute,
    is_routine,
    is_special,
)
from .._read import describe_callable, describe_class
from .attributes import descends, is_mutable, member_names, override, require_mutable
from .function_hooks import DescriptorHook
from .hooks import Where, spied_by
from .patches import Patch, StandIn, has_code

__tracebackhide__ = __unittest = True

PLAIN = (FunctionType, CACHED)
_CLASS_LEVEL = (staticmethod, classmethod, ClassMethodDescriptorType)
_METHODS = (*_CLASS_LEVEL, partialmethod, singledispatchmethod)
_GETTERS = ("fget", "func", "wrapped")  # where the common kinds of property keep theirs


def getter_of(value: Any) -> Any:
    """The function behind a property of any kind, or None if the value is no property."""
    kind = type(value)
    if kind is property:
        return value.fget
    if callable(value) or issubclass(kind, _METHODS) or not is_mutable(kind):
        return None
    if class_attribute(kind, "__get__") is MISSING:
        return None
    return next(filter(callable, (getattr(value, name, None) for name in _GETTERS)), None)


def _is_property(cls: type, name: str, found: object) -> bool:
    """A descriptor of a library may keep a method's function where others keep a getter."""
    if not getter_of(found):
        return False
    is_known = isinstance(found, (property, cached_property))
    return is_known or getattr(describe_class(cls).member(name), "kind", "get") == "get"


def behaviour_of(cls: type) -> list[str]:
    return [name for name in member_names(cls) if name not in NEVER_FORWARDED]


def subclasses_of(cls: type) -> Where:
    return Where(descends, base=cls)


def claim_on_class(patch: Patch, cls: type, names: list[str]) -> None:
    """Static and class methods, as called on this class or its subclasses."""
    require_mutable(cls)
    for name in names:
        found = _real_attribute(cls, name)
        if not isinstance(found, _CLASS_LEVEL):
            continue
        is_own = all(_real_attribute(base, name) is not found for base in cls.__bases__)
        if isinstance(found, staticmethod) and is_own and has_code(found.__func__):
            patch.function(found.__func__, name)
        elif isinstance(found, classmethod) and type(found.__func__) in PLAIN:
            patch.method(MethodType(found.__func__, cls), name, subclasses_of(cls))
        else:  # this leaves the base class as it is
            patch.stand_in(name, getattr(cls, name))  # makes it a member from the start
            _wrap_on_access(patch, cls, name, lambda instance: True)


def claim_on_object(patch: Patch, target: object, names: list[str]) -> None:
    """Methods and properties, as used on this one object."""
    cls = type(target)
    for name in names:
        found = _real_attribute(cls, name)
        if _is_property(cls, name, found):
            _claim_property(patch, name, found, target)
        elif type(found) in PLAIN:
            patch.method(MethodType(found, target), name)
        elif is_special(name) or not hasattr(type(found), "__get__"):
            continue
        elif is_mutable(cls):
            is_method = callable(found) or isinstance(found, _METHODS) or getter_of(found)
            if is_method:
                patch.stand_in(name, getattr(target, name))  # makes it a member from the start
            if is_method or _may_give_a_method(found):
                _wrap_on_access(patch, cls, name, lambda instance: spied_by(instance) is target)
        elif callable(found) and type(getattr(target, "__dict__", None)) is dict:
            patch.at_end(override(target, name, patch.stand_in(name, getattr(target, name))))


def claim_on_instances(patch: Patch, cls: type) -> None:
    """The Python methods and properties of every instance of exactly this class."""
    instances = Where(lambda receiver: type(receiver) is cls)
    for name in behaviour_of(cls):
        found = class_attribute(cls, name)
        if _is_property(cls, name, found):
            _claim_property(patch, name, found, instances)
        elif type(found) in PLAIN:
            patch.function(found, name, (instances,))


def claim_behind_proxy(patch: Patch, target: object) -> None:
    """The methods that a proxy fetches from another object through `__getattr__`, if it is one."""
    cls = type(target)
    fetch = class_attribute(cls, "__getattr__")
    if fetch is MISSING or not is_mutable(cls):
        return

    def __getattr__(instance: object, name: str) -> Any:
        value = fetch.__get__(instance, cls)(name)
        is_callable = type(value) is StandIn or is_routine(value)
        is_method = instance is target and not name.startswith("_") and is_callable
        return patch.stand_in(name, value) if is_method else value

    patch.at_end(override(cls, "__getattr__", __getattr__))


def _claim_property(patch: Patch, name: str, found: Any, receiver: object) -> None:
    types = describe_callable(getter_of(found), name, receiver=True).signature.annotations
    functions: dict[Kind, Any] = {}
    if isinstance(found, property):
        functions = {"get": found.fget, "set": found.fset, "delete": found.fdel}
    if type(found) is not property:
        functions["get"] = None
        member = attribute_member(name, "get", types)
        patch.claim(found, DescriptorHook, member, (receiver,), (receiver,))
    for kind, function in functions.items():
        if has_code(function):
            patch.member(function, attribute_member(name, kind, types), (receiver,))


def _may_give_a_method(descriptor: object) -> bool:
    """Whether it holds a function and is only read, as a decorator that is a class often is."""
    held = getattr(descriptor, "__dict__", {}).values()
    return not hasattr(type(descriptor), "__set__") and any(type(e) is FunctionType for e in held)


def _wrap_on_access(patch: Patch, cls: type, name: str, is_taken: Callable[[Any], bool]) -> None:
    again = partial(_wrap_on_access, cls=cls, name=name, is_taken=is_taken)

    def wrap(instance: object, bound: Any) -> Any:
        is_known = name in patch.handler.shape.members or type(bound) is StandIn
        is_method = is_known or is_routine(bound)
        return patch.stand_in(name, bound, again) if is_method and is_taken(instance) else bound

    patch.at_end(override(cls, name, _Wrapping(class_attribute(cls, name), wrap)))


class _Wrapping:
    """Stands in a class for a method that has no code to swap, and wraps what each use gets."""

    def __init__(self, original: Any, wrap: Callable[[Any, Any], Any]) -> None:
        self.__wrapped__ = original
        self._wrap = wrap

    def __get__(self, instance: object, owner: type | None = None) -> Any:
        return self._wrap(instance, self.__wrapped__.__get__(instance, owner))


def _real_attribute(cls: type, name: str) -> Any:
    found = class_attribute(cls, name)
    while type(found) is _Wrapping:
        found = found.__wrapped__
    return found
