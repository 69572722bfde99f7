"""Finding things by name, without running their code."""

from __future__ import annotations

import sys
from contextlib import suppress
from types import CodeType, FunctionType, GetSetDescriptorType, MemberDescriptorType
from typing import Any

MISSING: Any = object()

real_functions: dict[int, Any] = {}
"""By the id of each function whose code a patch has swapped, a copy with the real code."""


def unpatched(function: Any) -> Any:
    return real_functions.get(id(function), function)


def code_of(function: Any) -> CodeType:
    """The real code of a function, even while it is patched."""
    code: CodeType = unpatched(function).__code__
    return code


def find(module: str, qualname: str = "") -> Any:
    """The object at a dotted name, or None where only a type checker can see it."""
    try:
        __import__(module)
    except ImportError:
        # A C extension can hold submodules that are only attributes.
        parent, _, name = module.rpartition(".")
        return find(parent, f"{name}.{qualname}") if parent else None
    found: object = sys.modules[module]
    for part in filter(None, qualname.split(".")):
        found = getattr(found, part, None)
    return found


def class_attribute(cls: type | None, name: str) -> Any:
    """What a class or its bases hold under a name, without running any descriptor."""
    for base in () if cls is None else cls.__mro__:
        if name in vars(base):
            return vars(base)[name]
    return MISSING


def is_special(name: str) -> bool:
    return name.startswith("__") and name.endswith("__")


def is_private(name: str) -> bool:
    return name.startswith("_") and not is_special(name)


def is_a(value: object, *classes: type) -> bool:
    """`isinstance`, which does not wake a lazy proxy by asking for its `__class__`."""
    return issubclass(type(value), classes)


def has_method(value: object, name: str) -> bool:
    return class_attribute(type(value), name) is not MISSING


def held(value: object, name: str) -> Any:
    """What an object stores under a name, or MISSING. None of its code is run."""
    for each in (name, "__dict__"):
        slot = class_attribute(type(value), each)
        if is_a(slot, MemberDescriptorType, GetSetDescriptorType):
            with suppress(AttributeError):
                found = slot.__get__(value)
                return found if each == name else found.get(name, MISSING)
    return MISSING


def closure_of(function: FunctionType) -> dict[str, Any]:
    names = {}
    for name, cell in zip(code_of(function).co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # it is not assigned yet
            names[name] = cell.cell_contents
    return names
