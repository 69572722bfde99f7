"""Which of the things that a class holds are methods, and the `def` behind their decorators."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import partial, partialmethod, singledispatchmethod
from itertools import chain
from types import (
    BuiltinFunctionType,
    ClassMethodDescriptorType,
    FunctionType,
    GetSetDescriptorType,
    MemberDescriptorType,
    MethodType,
)
from typing import Any, Literal, NamedTuple

from .._cpython.bytecode import is_coroutine
from .._model.lookup import MISSING, class_attribute, code_of

Binding = Literal["instance", "class", "static"]

_HOLDERS = ("__wrapped__", "__func__", "func", "fget", "wrapped")
# A plain wrapper that uses one of these runs the coroutine itself, and does not return it.
_RUNNERS = frozenset("async_to_sync result run run_sync run_until_complete sync".split())
_DEEPEST = 20


class Method(NamedTuple):
    """What a mock's class has to know of a method. `like` lends its name and its signature."""

    like: Any
    binding: Binding = "instance"
    is_coroutine: bool = False  # declared with `async def`
    gives_awaitable: bool = False  # a plain function, whose call counts when its result is awaited


def is_a(value: object, *classes: type) -> bool:
    """`isinstance`, which does not wake a lazy proxy by asking for its `__class__`."""
    return issubclass(type(value), classes)


def held(value: object, name: str) -> Any:
    """What an object stores under a name, or MISSING. None of its code is run."""
    for each in (name, "__dict__"):
        slot = class_attribute(type(value), each)
        if is_a(slot, MemberDescriptorType, GetSetDescriptorType):
            with suppress(AttributeError):
                found = slot.__get__(value)
                return found if each == name else found.get(name, MISSING)
    return MISSING


def is_plain(value: Any, name: str) -> bool:
    """Whether it is the undecorated `def` of this name, as most are."""
    return type(value) is FunctionType and value.__code__.co_name == name and not vars(value)


def layers(value: Any, name: str) -> list[Any]:
    """A decorated function from the outside in, ending with its `def` if that can be reached."""
    found = [value]
    if is_plain(value, name) or not (callable(value) or _has(value, "__get__")):
        return found
    while len(found) < _DEEPEST and (inner := _inner(found[-1], name)) is not MISSING:
        found.append(inner)
    return found


def _inner(value: Any, name: str) -> Any:
    if is_a(value, classmethod, staticmethod):
        return value.__func__
    if type(value) is not FunctionType:
        if type(value) is property:
            return value.fget if callable(value.fget) or _is_wrapper(value.fget) else MISSING
        holders = () if is_a(value, type) else _HOLDERS
        found = chain((held(value, each) for each in holders), _kept_definitions(value, name))
        return next((each for each in found if callable(each) or _is_wrapper(each)), MISSING)
    if "__wrapped__" in vars(value):
        return vars(value)["__wrapped__"]
    # A decorator that does without `functools.wraps` still has the function in its closure.
    for cell in (value.__closure__ or ()) if code_of(value).co_name != name else ():
        with suppress(ValueError):
            if type(inner := cell.cell_contents) is FunctionType and inner.__name__ == name:
                return inner if inner is not value else MISSING
    return MISSING


def _kept_definitions(value: object, name: str) -> Iterator[FunctionType]:
    """A decorator that is a class keeps the function under a name of its own choosing."""
    state = held(value, "__dict__")
    for each in state.values() if type(state) is dict else ():
        if type(each) is FunctionType and each.__name__ == name:
            yield each


def _is_wrapper(value: object) -> bool:
    return is_a(value, classmethod, staticmethod)


def definition(value: Any, name: str) -> FunctionType | None:
    """The innermost function in Python."""
    return next((f for f in reversed(layers(value, name)) if type(f) is FunctionType), None)


def method_of(value: Any, name: str) -> Method | None:
    """None for what is read, and not called: a property, a field or a value."""
    found = layers(value, name)
    if type(value) is FunctionType and code_of(value).co_argcount:
        return Method(value, "instance", gives_coroutine(found))
    binding = _binding(found, name)
    if binding is None:
        return None
    functions = [each for each in found if type(each) is FunctionType]
    like = value.__func__ if _is_wrapper(value) else value
    if functions and not is_a(like, FunctionType, MethodType, partial, partialmethod):
        like = functions[0]
    return Method(like, binding, gives_coroutine(found))


def gives_coroutine(found: list[Any]) -> bool:
    """Whether some layer is async, and the plain wrappers around it hand its coroutine back."""
    for code in (code_of(each) for each in found if type(each) is FunctionType):
        if is_coroutine(code) or _RUNNERS.intersection(code.co_names):
            return is_coroutine(code)
    return False


def _binding(found: list[Any], name: str) -> Binding | None:
    value = found[0]
    if is_a(value, BuiltinFunctionType, MethodType, partial):
        return "static"
    if not _has(value, "__get__") or any(_is_property(each) for each in found):
        return None
    if any(is_a(each, staticmethod) for each in found):
        return "static"
    if any(is_a(each, classmethod, ClassMethodDescriptorType) for each in found):
        return "class"
    if type(value) is FunctionType:
        code = code_of(value)
        return "instance" if code.co_argcount or code.co_flags & 0x04 else "static"
    if is_a(value, partialmethod, singledispatchmethod):
        return "instance"
    if _has(value, "__set__"):
        return None
    function = definition(value, name)
    takes_more = function and (code_of(function).co_argcount > 1 or code_of(function).co_flags & 12)
    is_named_so = "method" in type(value).__name__.lower()  # such as a `hybridmethod`
    return "instance" if callable(value) or takes_more or is_named_so else None


def _is_property(value: object) -> bool:
    return is_a(value, property) or "property" in type(value).__name__.lower()


def _has(value: object, name: str) -> bool:
    return class_attribute(type(value), name) is not MISSING
