"""What a class holds, and putting something of ours there for a while."""

from __future__ import annotations

from typing import Any

from .._errors import MisuseError
from .._model import MISSING
from . import state

__tracebackhide__ = __unittest = True

_IMMUTABLE = 1 << 8


def is_mutable(cls: type) -> bool:
    return not cls.__flags__ & _IMMUTABLE


def require_mutable(cls: type) -> None:
    if not is_mutable(cls):
        clock = " For the clock, use time-machine or freezegun." * (cls.__module__ == "datetime")
        raise MisuseError(
            f"{cls.__qualname__} is written in C and cannot be changed. "
            f"Patch a function of your own that calls it, or pass a mock in its place.{clock}"
        )


def member_names(cls: type) -> list[str]:
    return sorted({name for base in cls.__mro__[:-1] for name in vars(base)})


def descends(cls: Any, base: type) -> bool:
    """`issubclass` for any value, which asks no metaclass."""
    return issubclass(type(cls), type) and type.__subclasscheck__(base, cls)


def family_of(cls: type) -> list[type]:
    """A class and all its subclasses."""
    family, seen = [cls], {id(cls)}
    for each in family:
        subclasses: list[type] = type.__subclasses__(each)
        family += [subclass for subclass in subclasses if id(subclass) not in seen]
        seen.update(map(id, subclasses))
    return family


def override(holder: Any, name: str, value: object) -> state.Undo:
    """Set an attribute on a class, a module or an object, past any `__setattr__` of its own."""
    own = vars(holder)
    before = state.overridden[id(value)] = [own.get(name, MISSING)]

    def put(item: object) -> None:
        if not isinstance(holder, type):
            own.pop(name) if item is MISSING else own.update({name: item})
        elif item is MISSING:
            type.__delattr__(holder, name)
        else:
            type.__setattr__(holder, name, item)

    def undo() -> bool:
        state.overridden.pop(id(value), None)
        for newer in state.overridden.values():
            if newer[0] is value:  # that one restores in our place
                newer[0] = before[0]
                return True
        if own.get(name) is value:
            put(before[0])
        return own.get(name, before[0]) is before[0]

    put(value)
    return undo
