"""Telling what kind of thing a target is."""

from __future__ import annotations

import sys
from functools import partial
from types import BuiltinFunctionType, FunctionType, MethodType, ModuleType
from typing import Any

from .._model import MISSING, class_attribute, is_special
from .._read import is_routine
from .shadows import is_mutable
from .substitute import real_behind

__tracebackhide__ = __unittest = True

_POSED_AS = (FunctionType, MethodType)
_GETTERS = ("fget", "func", "wrapped")  # where the common kinds of property keep theirs


def is_function(value: Any) -> bool:
    """A function of Python or C, or a wrapper around one, but no method of an object."""
    kind = type(value)
    if kind is BuiltinFunctionType:
        return value.__self__ is None or isinstance(value.__self__, ModuleType)
    if kind in (MethodType, partial) or class_attribute(kind, "__getattr__") is not MISSING:
        return False
    return is_routine(value)


def is_foreign_mock(value: object) -> bool:
    """What `unittest.mock` or `mocker` has put in a function's place."""
    return any(base.__module__ == "unittest.mock" for base in type(value).__mro__)


def is_module_level(method: Any) -> bool:
    """Such as `random.random`, which is the method of a hidden object."""
    module = sys.modules.get(type(method.__self__).__module__)
    return real_behind(getattr(module, method.__name__, None)) is method


def getter_of(value: Any) -> Any:
    """The function behind a property of any kind, or None if the value is no property."""
    kind = type(value)
    if kind is property:
        return value.fget
    if callable(value) or not is_mutable(kind) or class_attribute(kind, "__get__") is MISSING:
        return None
    if kind.__name__.endswith("method"):  # such as `partialmethod`, which has a `func` too
        return None
    return next(filter(callable, (getattr(value, name, None) for name in _GETTERS)), None)


def behind_decorator(value: Any) -> Any:
    """The function that a proxy poses as, such as a decorator from `wrapt` makes."""
    while type(value) not in _POSED_AS and value.__class__ in _POSED_AS:
        if (inner := getattr(value, "__wrapped__", None)) is None:
            break
        value = inner
    return value


def behind_proxy(value: Any) -> Any:
    """The object whose class a proxy poses as, so that calls on that object are taken too."""
    value = behind_decorator(value)
    posed = value.__class__
    if posed is type(value) or is_foreign_mock(value):
        return value
    for base in posed.__mro__:
        for name, found in vars(base).items():
            if type(found) is FunctionType and not is_special(name):
                real = getattr(getattr(value, name, None), "__self__", None)
                if type(real) is posed:
                    return real
    return value
