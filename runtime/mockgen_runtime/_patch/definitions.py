"""Replacing a function where a module's definitions hold it: `def retry(sleep=time.sleep)`."""

from __future__ import annotations

from contextlib import suppress
from types import FunctionType
from typing import Any

from .._model import unpatched
from .shadows import is_mutable

__tracebackhide__ = __unittest = True


def replace_within(namespace: dict[str, Any], by_id: dict[int, Any]) -> bool:
    """In a module's default arguments, closures and class attributes. Gives if it found any."""
    module, waiting = namespace.get("__name__"), [*namespace.values()]
    seen: set[int] = set()
    found = False
    while waiting:
        value = waiting.pop()
        kind = type(value)
        if id(value) in seen:
            continue
        seen.add(id(value))
        if kind is FunctionType:
            found |= _replace_defaults(value, by_id) | _replace_cells(value, by_id)
            waiting += (unpatched(value), getattr(value, "__wrapped__", None))
        elif kind is staticmethod or kind is classmethod:
            waiting.append(value.__func__)
        elif issubclass(kind, type) and vars(value).get("__module__") == module:
            waiting += vars(value).values()
            found |= is_mutable(value) and _replace_attributes(value, by_id)
    return found


def _replace_defaults(function: FunctionType, by_id: dict[int, Any]) -> bool:
    defaults, keywords = function.__defaults__ or (), function.__kwdefaults__ or {}
    if by_id.keys().isdisjoint(map(id, (*defaults, *keywords.values()))):
        return False
    function.__defaults__ = tuple(by_id.get(id(each), each) for each in defaults) or None
    keywords.update({name: by_id.get(id(each), each) for name, each in keywords.items()})
    return True


def _replace_cells(function: FunctionType, by_id: dict[int, Any]) -> bool:
    """This is where a dataclass keeps its `default_factory=time.time`."""
    found = False
    for cell in function.__closure__ or ():
        with suppress(ValueError, KeyError):  # it is empty, or holds something else
            cell.cell_contents = by_id[id(cell.cell_contents)]
            found = True
    return found


def _replace_attributes(cls: type, by_id: dict[int, Any]) -> bool:
    found = False
    for name, value in [*vars(cls).items()]:
        is_static = type(value) is staticmethod
        if (other := by_id.get(id(value.__func__ if is_static else value))) is not None:
            type.__setattr__(cls, name, staticmethod(other) if is_static else other)
            found = True
    return found
