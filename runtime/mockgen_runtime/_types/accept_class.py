"""Whether the instances of one class will do for another, by the rules of the typing spec.

Classes are compared by identity, since `==`, `hash` and `issubclass` may run a metaclass's code.
"""

from __future__ import annotations

import abc
import re
import sys
from enum import IntEnum
from types import FunctionType, GenericAlias, NotImplementedType, UnionType
from typing import Any, NamedTuple
from weakref import CallableProxyType, ProxyType

from .._model import MISSING, HasHandler, class_attribute, is_a, is_mock, is_standard, package_of
from .annotations import annotations_of
from .classes import is_protocol, protocol_members
from .forms import TYPING
from .names import is_other_to_checkers
from .source import module_text


class Verdict(IntEnum):
    """In this order, so `min` gives the verdict on all of several parts, and `max` on any."""

    NO = 0
    UNKNOWN = 1
    YES = 2


class InstanceOf(NamedTuple):
    """Stands for a value of which only the class is known. `InstanceOf(object)` is any value."""

    cls: type


NO, UNKNOWN, YES = Verdict
_PROMOTIONS = ((float, (int,)), (complex, (float, int)), (bytes, (bytearray, memoryview)))
# Checkers take NotImplemented for Any, a weak proxy for its object, and `list[int]` for a class.
_OPAQUE = (NotImplementedType, ProxyType, CallableProxyType, GenericAlias, UnionType)
_OF_MOCKS = ("unittest.mock", "mock.mock")
_FOR_CHECKERS = re.compile(r"^( +)if [\w.]*TYPE_CHECKING:.*\n(?:\1 .*\n|\n)+", re.M)
_OWN_CLASS = vars(object)["__class__"]


def class_of_value(value: Any) -> type | None:
    """A mock counts as its target. None is for a value that may stand for anything."""
    if type(value) is InstanceOf:
        cls = None if value.cls is object else value.cls
    elif not is_mock(value):
        cls = type(value)
    elif value._mockgen.shape.sole and not value._mockgen.shape.mock_class:
        return FunctionType
    elif (spied := value._mockgen.real) is not None:
        cls = type(spied)
    else:
        cls = value._mockgen.shape.loaded_class()
    return None if cls is None or may_be_anything(cls) else cls


def may_be_anything(cls: type) -> bool:
    """True of a proxy, a class of unittest.mock, and one of ours, such as a matcher's."""
    if issubclass(cls, (HasHandler, *_OPAQUE)):
        return True
    if type(class_attribute(type(cls), "__getattribute__")) is FunctionType:
        return True  # any look at the class would run that code
    return (
        class_attribute(cls, "__class__") is not _OWN_CLASS
        or package_of(cls) in TYPING
        or any(
            base.__module__ in _OF_MOCKS
            or package_of(base) == "mockgen_runtime"
            or (package_of(base) in TYPING and base.__name__ == "Any")
            for base in cls.__mro__
        )
    )


def accepts_class(wanted: type, cls: type) -> Verdict:
    """A Protocol gives UNKNOWN for names that the class lacks, as an instance may have them."""
    promoted = next((others for each, others in _PROMOTIONS if each is wanted), ())
    if type.__subclasscheck__(wanted, cls) or issubclass(cls, promoted):
        return YES
    if is_protocol(wanted):
        return UNKNOWN if lacking(wanted, cls) else YES
    if _has_own_test(wanted):
        return UNKNOWN
    if is_a(wanted, abc.ABCMeta) and (found := _as_abstract(wanted, cls)) is not NO:
        return found
    return UNKNOWN if _may_differ_to_checkers(wanted, cls) else NO


def lacking(protocol: type, cls: type) -> list[str]:
    absent = (name for name in protocol_members(protocol) if class_attribute(cls, name) is MISSING)
    return [name for name in absent if not any(_declares(base, name) for base in cls.__mro__)]


def _declares(cls: type, name: str) -> bool:
    """Whether checkers may see a member that is only annotated, or under `if TYPE_CHECKING:`."""
    if is_standard(cls):
        return False
    text = module_text(getattr(sys.modules.get(cls.__module__), "__dict__", {}))
    blocks = (found[0] for found in _FOR_CHECKERS.finditer(text))
    return name in annotations_of(cls) or any(re.search(rf"\b{name}\b", each) for each in blocks)


def _has_own_test(wanted: type) -> bool:
    """Whether `isinstance` would ask code that may accept more than subclasses."""
    for holder, name in ((type(wanted), "__instancecheck__"), (wanted, "__subclasshook__")):
        test = class_attribute(holder, name)
        test = test.__func__ if is_a(test, classmethod) else test
        is_known = package_of(test) in (
            *TYPING,
            "abc",
            "collections",
            "contextlib",
            "os",
            "pydantic",
        )
        if type(test) is FunctionType and not is_known:
            return True
    return False


def _as_abstract(wanted: type, cls: type) -> Verdict:
    if is_standard(wanted) and wanted.__subclasshook__(cls) is True:  # it goes by the methods
        return YES
    family = [wanted]  # `issubclass` searches these too, but runs the hook of each
    for each in family:
        if type.__subclasscheck__(each, cls):
            return YES
        if is_a(each, abc.ABCMeta):
            registry = abc._get_dump(each)[0]  # type: ignore[attr-defined]
            family += (found for ref in registry if (found := ref()) is not None)
            family += type.__subclasses__(each)
    # Stubs make many a class a `Sequence` or a `Mapping` that only has the methods of one.
    methods = vars(wanted).get("__abstractmethods__") if is_standard(wanted) else None
    is_like = methods and all(class_attribute(cls, name) is not MISSING for name in methods)
    return UNKNOWN if is_like and package_of(cls) != "builtins" else NO


def _may_differ_to_checkers(wanted: type, cls: type) -> bool:
    if package_of(wanted) in TYPING:  # files inherit from `IO` only in the stubs
        return package_of(cls) != "builtins"
    if class_attribute(wanted, "__set__") is not MISSING:  # a field takes what its descriptor does
        return True
    # A reloaded module has two of each class, and text cannot name a class inside a function.
    is_twin = any(
        base.__name__ == wanted.__name__
        and (base.__module__ == wanted.__module__ or "<locals>" in base.__qualname__)
        for base in cls.__mro__
    )
    return is_twin or (not is_standard(wanted) and is_other_to_checkers(wanted))
