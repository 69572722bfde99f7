"""What is routed for each kind of target, and what the test is given for it."""

from __future__ import annotations

import functools
from collections.abc import Callable
from functools import partial
from types import (
    BuiltinFunctionType,
    FunctionType,
    MethodDescriptorType,
    MethodType,
    ModuleType,
    WrapperDescriptorType,
)
from typing import Any

from .._doubles import FunctionMock, name_of
from .._errors import MisuseError
from .._model import class_attribute
from .._read import CACHED, function_member
from .._text import show, snake_case
from . import members
from .interception import Interception, has_code, same_as
from .kinds import getter_of, is_foreign_mock, is_function, is_module_level
from .shadows import DescriptorSwap, is_mutable
from .view import View

__tracebackhide__ = __unittest = True


def label_of(target: Any) -> str:
    """What messages put before the name of a member."""
    if isinstance(target, (ModuleType, type)):
        return target.__name__
    if (getter := getter_of(target)) or _stands_alone(target):
        function = getter or target
        name = function.__qualname__ if type(function) in (FunctionType, CACHED) else ""
        return name.rpartition("<locals>.")[2].rpartition(".")[0]
    if isinstance(target, (MethodType, BuiltinFunctionType)):
        return label_of(target.__self__)
    return snake_case(type(target).__name__)


def _stands_alone(target: Any) -> bool:
    if type(target) in (BuiltinFunctionType, MethodType) and not has_code(target):
        return is_function(target) or is_module_level(target)
    return is_function(target) or type(target) is partial or is_foreign_mock(target)


def route_target(into: Interception, target: Any) -> Any:
    """For all but a class. Gives what stands for the target in the test."""
    if isinstance(target, ModuleType):
        return _module(into, target)
    if getter := getter_of(target):
        _property(into, target, getter)
        return FunctionMock(into.handler, name_of(getter), getter)
    _require_lasting(target)
    if _stands_alone(target):
        into.function(name_of(target), target)
        _methods_of_wrapper(into, target)
    elif isinstance(target, (MethodType, BuiltinFunctionType)):
        _method(into, target)
    else:
        return _object(into, target)
    return FunctionMock(into.handler, name_of(target), target)


def _methods_of_wrapper(into: Interception, target: Any) -> None:
    """A decorator may give an object with more ways to call the function, such as `.delay()`."""
    cls = type(target)
    if is_mutable(cls) and not is_foreign_mock(target):
        public = (name for name in members.member_names(cls) if not name.startswith("_"))
        methods = [name for name in public if type(class_attribute(cls, name)) is FunctionType]
        members.route_object(into, target, methods)
        into.known_as(target)


def _module(into: Interception, module: ModuleType) -> View:
    members.route_module(into, module)
    if not into.handler.shape.members:
        raise MisuseError(f"{module.__name__} defines no functions to intercept.")
    into.known_as(module)
    return View(into.handler, module)


def _property(into: Interception, target: Any, getter: Callable[..., Any]) -> None:
    member = function_member(name_of(getter), getter)
    if type(target) is property:
        into.route(getter, member)
    else:
        into.connect(target, DescriptorSwap, member)
    into.known_as(target, member.key)


def _method(into: Interception, method: Any) -> None:
    name, receiver = name_of(method), method.__self__
    is_class = isinstance(receiver, type)
    if has_code(method):
        into.method(name, method, (members.descends_from if is_class else same_as)(receiver))
    elif is_class:
        members.route_class_level(into, receiver, [name])
    else:
        members.route_object(into, receiver, [name])
    if name not in into.handler.shape.members:
        members.require_mutable(type(receiver))
        raise MisuseError(f"{show(method)} cannot be replaced. Pass spy(it) in its place.")
    into.known_as(method, name)


def _object(into: Interception, target: object) -> View:
    members.route_object(into, target, members.behaviour_of(type(target)))
    if not members.route_delegated(into, target) and not into.handler.shape.members:
        raise MisuseError(
            f"{show(target)} has no methods that can be replaced. Pass spy(it) in its place.\n"
            "For a property, write patch(Class.name). For a constant, use monkeypatch.setattr."
        )
    if "__call__" in into.handler.shape.members:
        into.handler.shape.sole = "__call__"
    into.handler.stands_for = target
    into.known_as(target)
    return View(into.handler, target)


def _require_lasting(function: Any) -> None:
    """Refuse what a class makes anew for each use, since a patch of it would take no call."""
    if type(function) in (MethodDescriptorType, WrapperDescriptorType):
        members.require_mutable(function.__objclass__)
    if type(function) is FunctionType:
        is_made = function.__globals__ is vars(functools) and function.__code__.co_name == "_method"
    else:
        is_made = type(function).__name__ == "_singledispatchmethod_get"  # from Python 3.14 on
    if is_made:
        raise MisuseError(
            "This method is made anew each time it is used, as by singledispatchmethod or "
            "partialmethod.\nPatch the function that it calls, its class, or the whole object."
        )
