"""Which handler `when` and `verify` take a patched target for, however the test spells it."""

from __future__ import annotations

from sys import modules
from types import BuiltinFunctionType, FunctionType, MethodType
from typing import Any

from .._doubles import Entry
from .._errors import MisuseError
from . import state
from .view import View

__tracebackhide__ = __unittest = True

_POSED_AS = (FunctionType, MethodType)


def intercepted_by(value: Any) -> state.Selected | None:
    """The handler of a patched target, with the member's key if the target is just one."""
    if issubclass(type(value), Entry):
        return value._mockgen.answering(value._mockgen_key), value._mockgen_key
    if type(value) is View:
        return value._mockgen, None
    if not state.selected:
        return None
    if found := state.selected.get(_identity(value)):
        return found[-1]
    if type(value) is MethodType and id(value.__func__) in state.selected:
        name = value.__func__.__qualname__.rpartition("<locals>.")[2]
        raise MisuseError(
            f"{name} is patched for all instances, so the method of one names no patch.\n"
            f"Pass {name} for the calls on all, or name a call on one in a lambda."
        )
    # The method of a patched class stands for that of its mock.
    hook = state.hooks.get(id(value))
    return hook.watched_member() if hook else None


def register(value: object, selected: state.Selected) -> state.Undo:
    state.selected.setdefault(_identity(value), []).append(selected)

    def unregister() -> None:
        identity = _identity(value)  # so the value lives as long as its id is stored
        state.selected[identity].remove(selected)
        if not state.selected[identity]:
            del state.selected[identity]

    return unregister


def _identity(value: Any) -> object:
    """A method is a new object each time that it is named."""
    value = behind_wrapper(value)
    if type(value) is MethodType:
        return id(value.__func__), id(value.__self__)
    if type(value) is BuiltinFunctionType:
        return value.__name__, id(value.__self__)
    return id(value)


def behind_substitute(value: Any) -> Any:
    hook = state.substitute_hooks.get(id(value))
    return hook.target if hook else value


def behind_wrapper(value: Any) -> Any:
    """The function that an object poses as: a substitute of ours, or a decorator from `wrapt`."""
    value = behind_substitute(value)
    while type(value) not in _POSED_AS and value.__class__ in _POSED_AS:
        if (inner := getattr(value, "__wrapped__", None)) is None:
            break
        value = inner
    return value


def loaded(module: str, path: str) -> Any:
    """What a module holds under a dotted name, or None. It imports nothing."""
    found: Any = modules.get(module)
    for name in path.split("."):
        found = getattr(found, name, None)
    return behind_substitute(found)
