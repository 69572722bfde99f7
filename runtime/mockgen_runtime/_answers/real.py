"""Running a target's real code with the mock as `self`."""

from __future__ import annotations

from functools import cached_property, partialmethod
from types import FunctionType
from typing import Any

from .._core import Awaited, Call, Handler
from .._cpython import is_empty
from .._errors import MisuseError
from .._model import MISSING, Member, class_attribute, is_in_c
from .._read import describe_class

__tracebackhide__ = __unittest = True


def call_real(handler: Handler, call: Call) -> Any:
    """Both an answer and the unstubbed policy of spies. It passes on what the caller passed."""
    member, (args, kwargs, real) = call._member, call._passed
    if real is not None:
        return Awaited.wrap(real(), call)
    if member.kind == "get":
        return bound_real(handler, member.name)
    if member.kind != "call":
        return _change(handler, member, *args)
    require_real_code(handler, member)
    result = bound_real(handler, member.name)(*args, **kwargs)
    if member.is_async:
        return Awaited(_awaited_as_spy(handler, result), call)
    return _as_spy(handler, result)


def _as_spy(handler: Handler, result: object) -> object:
    """C code runs on the real object, so where it returns `self` it would bypass the spy."""
    return handler.mock() if result is handler.real and result is not None else result


async def _awaited_as_spy(handler: Handler, awaitable: Any) -> object:
    return _as_spy(handler, await awaitable)


def require_real_code(handler: Handler, member: Member) -> None:
    if handler.shape.mock_class is None:  # an intercepted target
        return
    real_class = handler.real_class()
    found = class_attribute(real_class, member.name)
    name = f"{handler.label}.{member.name}"
    if getattr(found, "__isabstractmethod__", False) or _is_protocol_stub(real_class, found):
        raise MisuseError(f"{name} is abstract, so it has no real code to call. Stub an answer.")
    real = describe_class(real_class).member(member.name) if real_class else None
    is_method = real and real.kind == "call" and real.function and found is not MISSING
    if handler.real is None and not (
        is_method or isinstance(found, (property, staticmethod, classmethod))
    ):
        raise MisuseError(f"The real {name} needs a real object. Use a spy.")


def _is_protocol_stub(real_class: type | None, found: Any) -> bool:
    function = found.fget if isinstance(found, property) else getattr(found, "__func__", found)
    if not isinstance(function, FunctionType):
        return False
    return is_empty(function.__code__) and any(
        vars(base).get("_is_protocol") and vars(base).get(function.__name__) is found
        for base in getattr(real_class, "__mro__", ())
    )


def bound_real(handler: Handler, name: str) -> Any:
    """A real member, bound to the mock wherever its code can take the mock for `self`."""
    real, real_class = handler.real, handler.real_class()
    found = class_attribute(real_class, name)
    if real is None:
        getter = getattr(type(found), "__get__", None)
        return getter(found, handler.mock(), real_class) if getter else found
    # A method that the object was given later is found before the spy's, and may well wrap that.
    is_state = not isinstance(found, (property, FunctionType))
    shadowed = name in handler.shadowed or (is_state and name in getattr(real, "__dict__", ()))
    if found is not MISSING and not shadowed and _takes_mock(found, type(real)):
        return found.__get__(handler.mock(), real_class)
    return getattr(real, name)


def _change(handler: Handler, member: Member, *value: object) -> None:
    found = class_attribute(handler.real_class(), member.name)
    if isinstance(found, property):
        function: Any = found.fset if value else found.fdel
        if function and (handler.real is None or _takes_mock(function, type(handler.real))):
            function(handler.mock(), *value)
            return
    if value:
        setattr(handler.real, member.name, *value)
    else:
        delattr(handler.real, member.name)


def _takes_mock(found: Any, real_class: type) -> bool:
    """C code checks the true type of `self`, so it and what hands `self` on to it cannot."""
    if isinstance(found, property):
        found = found.fget
    elif isinstance(found, (cached_property, partialmethod)):
        found = found.func
    while not isinstance(found, (staticmethod, classmethod)) and hasattr(found, "__wrapped__"):
        if not hasattr(type(found), "__get__"):
            return False
        found = found.__wrapped__
    if not isinstance(found, FunctionType):
        return False
    in_c = {
        base.__name__
        for base in real_class.__mro__[:-1]
        if is_in_c(base) and base.__module__ != "typing"
    }
    return not in_c or not {"super", *in_c}.intersection(found.__code__.co_names)
