"""Taking calls at an attribute of a class, where the function behind it cannot take them."""

from __future__ import annotations

from collections.abc import Callable
from sys import _getframe
from typing import Any

from .._model import MISSING
from .junction import Junction

__tracebackhide__ = __unittest = True

_IMMUTABLE = 1 << 8


def is_mutable(cls: type) -> bool:
    return not cls.__flags__ & _IMMUTABLE


def shadow(holder: Any, name: str, value: object) -> Callable[[], bool]:
    """Set an attribute on a class or an object, past any `__setattr__` of its own.

    The undo gives False while someone else's stand-in covers ours.
    """
    state = vars(holder)
    before = state.get(name, MISSING)
    is_undone = False

    def put(item: object) -> None:
        if not isinstance(holder, type):
            state.pop(name, None) if item is MISSING else state.update({name: item})
        elif item is MISSING:
            type.__delattr__(holder, name)
        else:
            type.__setattr__(holder, name, item)

    def undo() -> bool:
        nonlocal is_undone
        if not is_undone and state.get(name) is value:
            put(before)
            is_undone = True
        return is_undone or name not in state

    put(value)
    return undo


class Detour:
    """Stands for a method in a class. `choose(instance, owner, bound)` says what a use gets."""

    def __init__(self, original: Any, choose: Callable[[Any, Any, Any], Any]) -> None:
        self.__wrapped__ = original
        self._choose = choose

    def __get__(self, instance: object, owner: type | None = None) -> Any:
        return self._choose(instance, owner, self.__wrapped__.__get__(instance, owner))


def without_detours(found: Any) -> Any:
    while type(found) is Detour:
        found = found.__wrapped__
    return found


class DescriptorSwap(Junction):
    """Takes the reads of a `cached_property` or the like, also where a value is cached already.

    Stubbed values are never cached, so none outlasts the patch.
    """

    def __init__(self, descriptor: Any) -> None:
        kind = type(descriptor)
        super().__init__(lambda instance: kind.__get__(descriptor, instance, type(instance)), None)
        self._descriptor, self._kind = descriptor, kind

        def read(descriptor: Any, instance: object, owner: type | None = None) -> Any:
            if instance is None:
                return kind.__get__(descriptor, None, owner)
            return self.enter((instance,), {}, _getframe().f_back or _getframe())

        body: dict[str, Any] = {"__slots__": (), "__get__": read}
        if not hasattr(kind, "__set__"):  # having these puts it before the instance's own value
            body |= {"__set__": _keep, "__delete__": _drop}
        descriptor.__class__ = type(kind.__name__, (kind,), body)

    def close(self) -> bool:
        self._descriptor.__class__ = self._kind
        return True


def _name_in(instance: object, descriptor: object) -> str:
    classes = type(instance).__mro__
    return next(name for cls in classes for name, each in vars(cls).items() if each is descriptor)


def _keep(descriptor: object, instance: object, value: object) -> None:
    vars(instance)[_name_in(instance, descriptor)] = value


def _drop(descriptor: object, instance: object) -> None:
    name = _name_in(instance, descriptor)
    if vars(instance).pop(name, MISSING) is MISSING:
        raise AttributeError(name)
