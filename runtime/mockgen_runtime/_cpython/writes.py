"""Two things that CPython offers no way to do from Python. Each field is found, not assumed."""

from __future__ import annotations

import ctypes
from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any

from .._errors import MisuseError

__tracebackhide__ = __unittest = True

_TP_NEW = 65  # the slot's number in the stable ABI
_OBJECT = ctypes.py_object
_get_slot = ctypes.PYFUNCTYPE(ctypes.c_void_p, _OBJECT, ctypes.c_int)(
    ("PyType_GetSlot", ctypes.pythonapi)
)
_hold = ctypes.PYFUNCTYPE(None, _OBJECT)(("Py_IncRef", ctypes.pythonapi))
_release = ctypes.PYFUNCTYPE(None, _OBJECT)(("Py_DecRef", ctypes.pythonapi))
_Strategy = ctypes.PYFUNCTYPE(_OBJECT, _OBJECT, _OBJECT, _OBJECT)


def _words(value: object, kind: type) -> Any:
    count = kind.__basicsize__ // ctypes.sizeof(ctypes.c_void_p)
    return (ctypes.c_void_p * count).from_address(id(value))


@cache
def _constructor_field() -> int:
    return list(_words(object, type)).index(_get_slot(object, _TP_NEW))


def inherit_constructor(cls: type, base: type) -> None:
    """A class does not get its C constructor back when `__new__` is deleted from it.

    It would refuse all arguments from then on.
    """
    words, field = _words(cls, type), _constructor_field()
    if words[field] == _get_slot(cls, _TP_NEW):
        words[field] = _get_slot(base, _TP_NEW)


@cache
def _cache_fields() -> tuple[int, int, int]:
    """Where a cached function keeps its function and its strategy, and the one that never keeps."""
    probes = [lru_cache(size)(_cache_fields) for size in (0, 1, 2)]
    never, one, two = (list(_words(probe, type(probe))) for probe in probes)
    function = [i for i, word in enumerate(never) if word == id(_cache_fields)]
    strategy = [i for i, word in enumerate(never) if word != one[i] == two[i] and i > 1]
    if len(function) != 1 or len(strategy) != 1:
        raise MisuseError("This Python's caches cannot be intercepted. Patch f.__wrapped__.")
    return function[0], strategy[0], never[strategy[0]]


class Uncaching:
    """Makes a function under `functools.cache` hand every call to another, and keep no result."""

    def __init__(self, cached: Any, other: Callable[..., Any]) -> None:
        self._function_field, self._strategy_field, never = _cache_fields()
        self._other = other
        self._words = words = _words(cached, type(cached))
        self._before = words[self._function_field], words[self._strategy_field]
        self.function: Any = ctypes.cast(self._before[0], _OBJECT).value
        self.strategy: Callable[..., Any] = _Strategy(self._before[1])
        """Takes `cached, args, kwargs`. It asks the cache, and calls `other` on a miss."""
        _hold(other)
        words[self._strategy_field], words[self._function_field] = never, id(other)

    def undo(self) -> None:
        self._words[self._function_field], self._words[self._strategy_field] = self._before
        _release(self._other)
