"""Whether the instances of one class will do for another, by the rules of the typing spec."""

from __future__ import annotations

from abc import ABCMeta
from collections import abc
from enum import IntEnum
from types import FunctionType
from typing import Any, NamedTuple

from .._model import MISSING, HasHandler, class_attribute, is_mock, package_of
from .classes import is_protocol, protocol_members


class Verdict(IntEnum):
    """In this order, so `min` gives the verdict on all of several parts, and `max` on any."""

    NO = 0
    UNKNOWN = 1
    YES = 2


class InstanceOf(NamedTuple):
    """Stands for a value of which only the class is known. `InstanceOf(object)` is any value."""

    cls: type


NO, UNKNOWN, YES = Verdict
_PROMOTED: dict[type, tuple[type, ...]] = {
    float: (int,),
    complex: (float, int),
    bytes: (bytearray, memoryview),
}
_PLAIN = (str, bytes, int, float, bool, list, tuple, dict, set, type(None))
_OF_MOCKS = ("unittest.mock", "mock.mock")
_OWN_CLASS = vars(object)["__class__"]


def class_of_value(value: Any) -> type | None:
    """A mock counts as its target. None for what may stand for anything.

    That is a proxy, an object of unittest.mock, a matcher, a placeholder, or a mock of no class.
    """
    cls = type(value)
    if cls is InstanceOf:
        cls = value.cls
        if cls is object or issubclass(cls, HasHandler):
            return None
    if is_mock(value):
        cls = value.__class__
        if cls is type(value):
            return FunctionType if value._mockgen.shape.sole else None
    elif class_attribute(cls, "__class__") is not _OWN_CLASS:
        return None
    is_double = any(
        base.__module__ in _OF_MOCKS or package_of(base) == "mockgen_runtime"
        for base in cls.__mro__
    )
    return None if is_double else cls


def accepts_class(wanted: type, cls: type, instance: object = MISSING) -> Verdict:
    if any(type.__subclasscheck__(each, cls) for each in (wanted, *_PROMOTED.get(wanted, ()))):
        return YES
    if wanted is abc.Callable:  # type: ignore[comparison-overlap]
        return NO if class_attribute(cls, "__call__") is MISSING else YES
    if is_protocol(wanted):
        return _by_names(protocol_members(wanted), cls, instance)
    if _has_own_test(wanted):
        return UNKNOWN
    if isinstance(wanted, ABCMeta) and ABCMeta.__subclasscheck__(wanted, cls):
        return YES
    if cls in _PLAIN:
        return NO
    # Files inherit from `typing.IO` only in the stubs. A reloaded module has two of each class.
    is_twin = any(
        (base.__module__, base.__qualname__) == (wanted.__module__, wanted.__qualname__)
        for base in cls.__mro__
    )
    return UNKNOWN if is_twin or package_of(wanted) in ("typing", "typing_extensions") else NO


def _has_own_test(wanted: type) -> bool:
    """Whether `isinstance` would run code from outside the standard library's abstract classes."""
    test = class_attribute(type(wanted), "__instancecheck__")
    if all(test is not vars(each)["__instancecheck__"] for each in (type, ABCMeta)):
        return package_of(test) not in ("typing", "typing_extensions")
    is_standard = package_of(wanted) in ("collections", "contextlib", "os")
    return "__subclasshook__" in vars(wanted) and not is_standard


def _by_names(names: set[str], cls: type, instance: object) -> Verdict:
    missing = [name for name in names if class_attribute(cls, name) is MISSING]
    if not missing:
        return YES
    is_absent = instance is MISSING or type(instance) is InstanceOf
    if is_absent or class_attribute(cls, "__getattr__") is not MISSING:
        return UNKNOWN
    if is_mock(instance):  # its class also has the attributes that the target assigns on `self`
        return NO if any(class_attribute(type(instance), n) is MISSING for n in missing) else YES
    if issubclass(cls, type):
        return UNKNOWN
    try:
        state = object.__getattribute__(instance, "__dict__")
    except AttributeError:
        return NO
    return YES if all(name in state for name in missing) else NO
