"""What the log keeps of a value.

To hold the value itself would keep it alive, which a test could notice, and the test could change
it later. So the log keeps plain values, short copies of containers, and otherwise only the class.
Nothing here runs code of the value's own.
"""

from __future__ import annotations

import builtins
from collections.abc import Callable
from enum import Enum
from itertools import islice
from types import (
    BuiltinFunctionType,
    FunctionType,
    GetSetDescriptorType,
    MemberDescriptorType,
    MethodType,
    ModuleType,
    NoneType,
    SimpleNamespace,
)
from typing import Any, NamedTuple

from mockgen_runtime._types import InstanceOf

OWN_BUILTINS = {"__builtins__": dict(vars(builtins))}
"""For each module whose code runs inside tests, since a test may patch `len` or `isinstance`."""
globals().update(OWN_BUILTINS)

_MOST_ITEMS, _DEEPEST, _LONGEST_TEXT = 32, 3, 200
_SCALARS = {id(each) for each in (NoneType, bool, int, float, complex)}
_METHODS = (FunctionType, MethodType, BuiltinFunctionType, classmethod, staticmethod, property)


class MemberOf(NamedTuple):
    """A method or an attribute, as the instances of a class have it."""

    cls: type
    name: str


class Instance(NamedTuple):
    """A real object, which may have attributes that its class does not tell of."""

    cls: type
    names: frozenset[str] = frozenset()


Original = ModuleType | type | Callable[..., Any] | MemberOf | Instance
"""What a patch replaced, or a spec."""


def is_a(value: object, kinds: type | tuple[type, ...]) -> bool:
    """Unlike `isinstance`, this does not ask the value for its `__class__`."""
    return issubclass(type(value), kinds)


def _class_attribute(cls: type, name: str) -> Any:
    return type.__dict__[name].__get__(cls)


def _is_lasting(cls: type) -> bool:
    """A class that a function made may be meant to go away, so the log never holds one."""
    return "<locals>" not in _class_attribute(cls, "__qualname__")


def module_name(cls: type) -> str:
    return str(_class_attribute(cls, "__dict__").get("__module__") or cls.__module__)


def type_name(value: object) -> str:
    cls = type(value)
    name = f"{module_name(cls)}.{_class_attribute(cls, '__qualname__')}"
    return "None" if value is None else name.removeprefix("builtins.")


def own_attributes(value: object) -> dict[str, Any]:
    """The `__dict__` of an instance or a module, and its slots."""
    found: dict[str, Any] = {}
    for cls in () if is_a(value, type) else _class_attribute(type(value), "__mro__"):
        body = _class_attribute(cls, "__dict__")
        if is_a(body.get("__dict__"), (GetSetDescriptorType, MemberDescriptorType)):
            own = body["__dict__"].__get__(value)
            return {**own, **found} if found else own
        for name, slot in body.items() if "__slots__" in body else ():
            if type(slot) is MemberDescriptorType:
                try:  # noqa: SIM105 (`suppress` would use the builtins that a test may patch)
                    found[name] = slot.__get__(value)
                except AttributeError:
                    pass
    return found


def sample(value: Any, is_fake: Callable[[type], bool], depth: int = _DEEPEST) -> object:
    """A value that fits the same annotations. A fake stands for anything, like a mock."""
    cls = type(value)
    if id(cls) in _SCALARS:
        return value
    if cls is str or cls is bytes:
        return value[:_LONGEST_TEXT]
    if cls is list and depth:
        return [sample(each, is_fake, depth - 1) for each in islice(value, _MOST_ITEMS)]
    if (cls is tuple or cls is set) and depth and len(value) <= _MOST_ITEMS:
        return cls(sample(each, is_fake, depth - 1) for each in list(value))
    if cls is dict and depth and len(value) <= _MOST_ITEMS:
        pairs = list(value.items())
        return {sample(k, is_fake, 0): sample(v, is_fake, depth - 1) for k, v in pairs}
    is_opaque = cls is SimpleNamespace or issubclass(cls, (type, *_METHODS))
    if is_opaque or not _is_lasting(cls) or is_fake(cls):
        return InstanceOf(object)
    return value if issubclass(cls, Enum) else InstanceOf(cls)


def original_of(value: Any) -> Original | None:
    """None where the value says nothing of what belongs in its place, as None itself does not."""
    if is_a(value, ModuleType):
        return value  # type: ignore[no-any-return]
    if is_a(value, type):
        return value if _is_lasting(value) else None
    if type(value) is MethodType:
        owner, function = value.__self__, value.__func__
        is_plain = type(function) is FunctionType
        return member_of(owner, function.__name__) if is_plain else None
    if type(value) is FunctionType:
        return None if "<locals>" in value.__qualname__ else value
    if type(value) is BuiltinFunctionType:
        is_free = value.__self__ is None or is_a(value.__self__, ModuleType)
        return value if is_free else member_of(value.__self__, value.__name__)
    attributes = own_attributes(value)
    if callable(value) and type(attributes.get("__wrapped__")) is FunctionType:
        return value if original_of(attributes["__wrapped__"]) else None
    if value is None or type(value) is object or not _is_lasting(type(value)):
        return None
    return Instance(type(value), frozenset(attributes))


def member_of(owner: Any, name: str) -> MemberOf | None:
    cls = owner if is_a(owner, type) else type(owner)
    return MemberOf(cls, name) if _is_lasting(cls) else None


def replaced(owner: object, name: str, value: object) -> Original | None:
    """What a patch of this attribute takes the place of."""
    is_method = type(value) is MethodType or hasattr(type(value), "__get__")
    if (value is None and not is_a(owner, ModuleType)) or (is_method and is_a(owner, type)):
        return member_of(owner, name)
    return original_of(value)
