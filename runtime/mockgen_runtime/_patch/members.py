"""Which functions a module, a class or an object has, and how each of them is reached."""

from __future__ import annotations

from collections.abc import Callable
from functools import partialmethod, singledispatchmethod
from types import (
    BuiltinFunctionType,
    ClassMethodDescriptorType,
    FunctionType,
    MethodType,
    ModuleType,
)
from typing import Any

from .._doubles import NEVER_FORWARDED
from .._errors import MisuseError
from .._model import MISSING, Kind, Member, attribute_member, class_attribute, is_special
from .._read import CACHED, definition, function_member, is_routine
from .interception import Interception, has_code, same_as, spied_by
from .junction import home_of
from .kinds import getter_of, is_function
from .shadows import DescriptorSwap, Detour, is_mutable, shadow, without_detours
from .substitute import real_behind

__tracebackhide__ = __unittest = True

_CLASS_LEVEL = (staticmethod, classmethod, ClassMethodDescriptorType)
_PLAIN = (FunctionType, CACHED)
_BOUND = (MethodType, BuiltinFunctionType)


def member_names(cls: type) -> list[str]:
    return sorted({name for base in cls.__mro__[:-1] for name in vars(base)})


def route_module(into: Interception, module: ModuleType) -> None:
    """The functions that it defines or exports. Some are methods of a hidden object."""
    package = module.__name__.partition(".")[0]
    exported = vars(module).get("__all__", ())
    for name, value in list(vars(module).items()):
        value = real_behind(value)
        if is_special(name) or not (is_function(value) or type(value) in _BOUND):
            continue
        # A decorator that does without `wraps` leaves its own module's name on the function.
        home = home_of(value)
        if (written := definition(value, name)) and written.__globals__ is vars(module):
            home = module.__name__
        if (
            name in exported
            or f"{home}.".startswith(f"{module.__name__}.")
            or home == f"_{package}"
        ):
            into.function(name, value)


def require_mutable(cls: type) -> None:
    if not is_mutable(cls):
        is_clock = cls.__module__ == "datetime"
        raise MisuseError(
            f"{cls.__qualname__} is written in C and cannot be changed. "
            "Patch a function of your own that calls it, or pass a mock in its place."
            + " For the clock, use time-machine or freezegun."
            * is_clock
        )


def route_class_level(into: Interception, cls: type, names: list[str]) -> None:
    """Static and class methods, as called on this class or its subclasses."""
    require_mutable(cls)
    for name in names:
        found = without_detours(class_attribute(cls, name))
        if not isinstance(found, _CLASS_LEVEL):
            continue
        if isinstance(found, staticmethod) and name in vars(cls) and has_code(found.__func__):
            into.function(name, found.__func__)
        elif isinstance(found, classmethod) and type(found.__func__) in _PLAIN:
            into.method(name, MethodType(found.__func__, cls), descends_from(cls))
        else:  # this leaves the base class as it is
            _detour(into, cls, name, cls, lambda instance: True)


def descends_from(cls: type) -> Callable[[Any], bool]:
    return lambda receiver: cls in getattr(receiver, "__mro__", ())


def route_object(into: Interception, target: object, names: list[str]) -> None:
    """Methods and properties, as used on this one object."""
    cls, is_target = type(target), same_as(target)
    for name in names:
        found = without_detours(class_attribute(cls, name))
        if getter_of(found):
            _route_property(into, name, found, is_target, (target,))
        elif type(found) in _PLAIN:
            into.method(name, MethodType(found, target), is_target)
        elif is_special(name) or not _is_method(found):
            continue
        elif is_mutable(cls):
            _detour(into, cls, name, target, is_target)
        elif type(getattr(target, "__dict__", None)) is dict:
            into.at_end(shadow(target, name, into.stand_in(name, getattr(target, name))))


def route_instances(into: Interception, cls: type) -> None:
    """The Python methods and properties of every instance of exactly this class."""

    def is_instance(receiver: object) -> bool:
        return type(spied_by(receiver)) is cls

    for name in behaviour_of(cls):
        found = class_attribute(cls, name)
        if getter_of(found):
            _route_property(into, name, found, is_instance, ())
        elif type(found) in _PLAIN:
            into.function(name, found, (is_instance,))


def behaviour_of(cls: type) -> list[str]:
    return [name for name in member_names(cls) if name not in NEVER_FORWARDED]


def route_delegated(into: Interception, target: object) -> bool:
    """The methods that a proxy fetches from another object through `__getattr__`, if it is one."""
    cls = type(target)
    fetch = class_attribute(cls, "__getattr__")
    if fetch is MISSING or not is_mutable(cls):
        return False

    def __getattr__(instance: object, name: str) -> Any:
        value = fetch.__get__(instance, cls)(name)
        is_method = instance is target and not name.startswith("_") and is_routine(value)
        return into.stand_in(name, value) if is_method else value

    into.at_end(shadow(cls, "__getattr__", __getattr__))
    return True


def _route_property(
    into: Interception, name: str, found: Any, takes: Callable[[Any], bool], receivers: Any
) -> None:
    getter = function_member(name, getter_of(found), receiver=True)

    def member(kind: Kind) -> Member:
        return attribute_member(name, kind, getter.signature.returns, getter.namespace)

    if type(found) is not property:
        into.connect(found, DescriptorSwap, member("get"), (takes,), receivers)
    elif has_code(found.fget):
        into.route(found.fget, member("get"), (takes,), receivers)
    if isinstance(found, property) and has_code(found.fset):
        into.route(found.fset, member("set"), (takes,), receivers)
    if isinstance(found, property) and has_code(found.fdel):
        into.route(found.fdel, member("delete"), (takes,), receivers)


def _detour(
    into: Interception, cls: type, name: str, holder: object, takes: Callable[[Any], bool]
) -> None:
    def choose(instance: object, owner: type, bound: Any) -> Any:
        return into.stand_in(name, bound) if takes(instance) else bound

    into.stand_in(name, getattr(holder, name))  # makes it a member from the start
    into.at_end(shadow(cls, name, Detour(class_attribute(cls, name), choose)))


def _is_method(found: object) -> bool:
    if isinstance(found, (*_CLASS_LEVEL, partialmethod, singledispatchmethod)):
        return True
    return callable(found) and hasattr(type(found), "__get__")
