"""Which handler answers for an intercepted target, however the test spells that."""

from __future__ import annotations

from collections.abc import Callable
from types import BuiltinFunctionType, MethodType
from typing import Any

from .._core import Handler
from .._doubles import Entry
from .._errors import MisuseError
from .kinds import behind_decorator
from .substitute import real_behind
from .view import View

__tracebackhide__ = __unittest = True

Found = tuple[Handler, str | None]

_intercepted: dict[object, list[Found]] = {}  # newest last


def _identity(value: Any) -> object:
    """A method is a new object each time that it is named."""
    value = behind_decorator(real_behind(value))
    if type(value) is MethodType:
        return id(value.__func__), id(value.__self__)
    if type(value) is BuiltinFunctionType:
        return value.__name__, id(value.__self__)
    return id(value)


def register(value: object, handler: Handler, key: str | None) -> Callable[[], bool]:
    found = handler, key
    _intercepted.setdefault(_identity(value), []).append(found)

    def unregister() -> bool:
        identity = _identity(value)
        _intercepted[identity].remove(found)
        if not _intercepted[identity]:
            del _intercepted[identity]
        return True

    return unregister


def intercepted_by(value: Any) -> Found | None:
    """The handler of an intercepted target, with the member's key if the target is just one."""
    if issubclass(type(value), Entry):
        return value._mockgen.answering(value._mockgen_key), value._mockgen_key
    if type(value) is View:
        return value._mockgen, None
    if not _intercepted:
        return None
    if found := _intercepted.get(_identity(value)):
        return found[-1]
    if type(value) is MethodType and id(value.__func__) in _intercepted:
        name = value.__func__.__qualname__.rpartition("<locals>.")[2]
        raise MisuseError(
            f"{name} is patched for all instances, so the method of one names no patch.\n"
            f"Pass {name} for the calls on all, or name a call on one in a lambda."
        )
    return None
