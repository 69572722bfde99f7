"""Which calls a patch claims for each kind of target, and what the test is given for it."""

from __future__ import annotations

import sys
from contextlib import suppress
from functools import partial
from types import (
    BuiltinFunctionType,
    FunctionType,
    MethodDescriptorType,
    MethodType,
    ModuleType,
    WrapperDescriptorType,
)
from typing import Any, get_origin

from .._doubles import FunctionMock
from .._errors import MisuseError
from .._model import CACHED, MISSING, class_attribute, is_routine, is_special
from .._read import describe_callable
from .._text import show, snake_case
from . import members, mistakes, state
from .attributes import is_mutable, member_names, override, require_mutable
from .callers import home_of
from .function_hooks import DescriptorHook
from .hooks import Claim
from .lookup import behind_substitute, behind_wrapper
from .patches import Patch, StandIn, has_code
from .substitutes import alias_of, substitute_hook
from .view import View

__tracebackhide__ = __unittest = True

_BOUND = (MethodType, BuiltinFunctionType)


def claim_target(patch: Patch, named: Any, instance: object, all_instances: bool) -> Any:
    """Gives what stands for the target in the test."""
    if type(named) is StandIn and named._mockgen_again:
        patch.stand_in(named._mockgen_key, named)
        named._mockgen_again(patch)
        return FunctionMock(patch.handler, named._mockgen_key, named._mockgen_hook.real)
    target = _resolved(named)
    if isinstance(target, type):
        from .classes import claim_class

        given = claim_class(patch, named, target, instance, all_instances)
    elif isinstance(target, ModuleType):
        given = _module(patch, target)
    elif getter := members.getter_of(target):
        given = _property(patch, target, getter)
    elif _is_lone_function(target):
        given = _function(patch, target)
    elif isinstance(target, _BOUND):
        given = _method(patch, target)
    else:
        given = _object(patch, target)
    if behind_substitute(named) is not target:
        patch.known_as(named, given._mockgen_key if type(given) is FunctionMock else None)
    return given


def uncounted(target: Any) -> Any:
    """What a patch keeps in the place of a C function, since the references to that are counted."""
    is_in_c = type(target) is BuiltinFunctionType and _is_lone_function(target)
    return substitute_hook(target).alias if is_in_c else alias_of(target)


def label_of(named: Any) -> str:
    """What messages put before the name of a member."""
    if type(named) is StandIn:
        return named._mockgen.label
    target = _resolved(named)
    if isinstance(target, (ModuleType, type)):
        return target.__name__
    if (getter := members.getter_of(target)) or _is_lone_function(target):
        function = getter or target
        name = function.__qualname__ if type(function) in (FunctionType, CACHED) else ""
        return name.rpartition("<locals>.")[2].rpartition(".")[0]
    if isinstance(target, _BOUND):
        return label_of(target.__self__)
    return snake_case(type(target).__name__)


def _resolved(named: Any) -> Any:
    """The class of `Box[int]`, or the object that a proxy poses as, whose calls count too."""
    value = behind_wrapper(get_origin(named) or named)
    posed = value.__class__
    if posed is type(value) or _is_unittest_mock(value):
        return value
    for base in posed.__mro__:
        for name, found in vars(base).items():
            if type(found) is FunctionType and not is_special(name):
                real = getattr(getattr(value, name, None), "__self__", None)
                if type(real) is posed:
                    return real
    return value


def _is_function(value: Any) -> bool:
    """A function of Python or C, or a wrapper around one, but no method of an object."""
    kind = type(value)
    if kind is BuiltinFunctionType:
        return value.__self__ is None or isinstance(value.__self__, ModuleType)
    if kind in (MethodType, partial) or class_attribute(kind, "__getattr__") is not MISSING:
        return False
    return is_routine(value)


def _is_lone_function(target: Any) -> bool:
    """Also a method that a module exports, as `random.random` is one of a hidden object."""
    if type(target) in _BOUND and not has_code(target) and not _is_function(target):
        module = sys.modules.get(type(target.__self__).__module__)
        return behind_substitute(getattr(module, target.__name__, None)) is target
    return _is_function(target) or type(target) is partial or _is_unittest_mock(target)


def _is_unittest_mock(value: object) -> bool:
    return any(base.__module__ == "unittest.mock" for base in type(value).__mro__)


def _function(patch: Patch, target: Any) -> FunctionMock:
    kind = type(target)
    if kind in (MethodDescriptorType, WrapperDescriptorType):
        require_mutable(target.__objclass__)
    claim = patch.function(target)
    assert claim
    if kind in (FunctionType, CACHED):
        _may_be_a_method(patch, target, claim)
    elif is_mutable(kind) and not _is_unittest_mock(target):
        # A decorator may give an object with more ways to call the function, such as `.delay()`.
        public = (name for name in member_names(kind) if not name.startswith("_"))
        methods = [name for name in public if type(class_attribute(kind, name)) is FunctionType]
        members.claim_on_object(patch, target, methods)
        patch.known_as(target)
    return FunctionMock(patch.handler, claim.member.key, alias_of(target))


def _property(patch: Patch, target: Any, getter: Any) -> FunctionMock:
    member = describe_callable(getter)
    if type(target) is property:
        claim = patch.member(getter, member, ())
    else:
        claim = patch.claim(target, DescriptorHook, member, (), ())
    assert claim
    _may_be_a_method(patch, target, claim)
    patch.known_as(target, member.key)
    return FunctionMock(patch.handler, member.key, getter)


def _may_be_a_method(patch: Patch, target: object, claim: Claim) -> None:
    if patch.handler.label:  # it was defined in a class
        patch.handler.takes_self[claim.member.key] = target
    if patch.subclass:
        claim.check = partial(mistakes.notice_sibling, patch.subclass, claim.key)


def _method(patch: Patch, method: Any) -> FunctionMock:
    name, receiver = describe_callable(method).name, method.__self__
    is_class = isinstance(receiver, type)
    if has_code(method):
        patch.method(method, name, members.subclasses_of(receiver) if is_class else None)
    elif is_class:
        members.claim_on_class(patch, receiver, [name])
    else:
        members.claim_on_object(patch, receiver, [name])
    if name not in patch.handler.shape.members:
        require_mutable(type(receiver))
        raise MisuseError(f"{show(method)} cannot be replaced. Pass spy(it) in its place.")
    patch.known_as(method, name)
    return FunctionMock(patch.handler, name, method)


def _object(patch: Patch, target: object) -> View:
    shape = patch.handler.shape
    members.claim_on_object(patch, target, members.behaviour_of(type(target)))
    members.claim_behind_proxy(patch, target)
    if patch.is_empty():
        raise MisuseError(
            f"{show(target)} has no methods that can be replaced. Pass spy(it) in its place.\n"
            f"For a property, write patch(Class.name). {mistakes.FOR_A_VALUE} {mistakes.FOR_ITEMS}"
        )
    if "__call__" in shape.members:
        shape.sole = "__call__"
    patch.handler.stands_for = target
    patch.known_as(target)
    return View(patch.handler, target)


def _module(patch: Patch, module: ModuleType) -> View:
    """The functions that it defines or exports, those that its `__getattr__` loads included."""
    for name, value in {**_lazy_exports(module), **vars(module)}.items():
        _claim_if_own(patch, module, name, value)
    if fetch := vars(module).get("__getattr__"):

        def __getattr__(name: str) -> Any:
            value = fetch(name)
            with state.lock:
                if patch.is_open and has_code(value):
                    _claim_if_own(patch, module, name, value)
            return value

        patch.at_end(override(module, "__getattr__", __getattr__))
    if patch.is_empty():
        raise MisuseError(f"{module.__name__} defines no functions to intercept.")
    patch.known_as(module)
    return View(patch.handler, module)


def _lazy_exports(module: ModuleType) -> dict[str, object]:
    """They are loaded at once, since other modules may hold them already."""
    import warnings

    found = {}
    for name in [name for name in vars(module).get("__all__", ()) if name not in vars(module)]:
        with warnings.catch_warnings(), suppress(Exception):  # it is deprecated, or lacks a library
            warnings.simplefilter("ignore")
            found[name] = getattr(module, name)
    return found


def _claim_if_own(patch: Patch, module: ModuleType, name: str, value: Any) -> None:
    value = behind_substitute(value)
    if is_special(name) or not (_is_function(value) or type(value) in _BOUND):
        return
    home, package = home_of(value), module.__name__.partition(".")[0]
    is_own = f"{home}.".startswith(f"{module.__name__}.") or home == f"_{package}"
    if not (is_own or name in vars(module).get("__all__", ())):
        # A decorator that does without `wraps` leaves its own module's name on the function.
        is_plain = type(value) is FunctionType and not value.__closure__
        written = (
            None if is_plain or not has_code(value) else describe_callable(value, name).function
        )
        if not (written and written.__globals__ is vars(module)):
            return
    patch.function(value, name)
