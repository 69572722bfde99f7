"""The two things that only `ctypes` can change: a class's constructor, and a cached function.

Each field is found by looking at objects that we make ourselves, and is checked before each write.
"""

from __future__ import annotations

import gc
import sys
from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any, NamedTuple

__tracebackhide__ = __unittest = True

_TP_NEW = 65  # the slot's number in the stable ABI
_BASES, _MRO, _VECTORCALL = 3, 4, 11  # how many words after `tp_new` these fields lie


class UnknownLayout(NotImplementedError):
    """This build of Python lays an object out in another way, and nothing was written."""

    def __init__(self, what: str, advice: str) -> None:
        super().__init__(f"This build of Python does not let mockgen patch {what}. {advice}")


def _ctypes() -> Any:
    """The module, or None where objects do not lie at their `id`, or where it is missing."""
    try:
        import ctypes
    except ImportError:
        return None
    return ctypes if sys.implementation.name == "cpython" else None


def _words(value: object, kind: type) -> Any:
    """An object's memory as an array of addresses."""
    ctypes = _ctypes()
    count = kind.__basicsize__ // ctypes.sizeof(ctypes.c_size_t)
    return (ctypes.c_size_t * count).from_address(id(value))


def c_function(address: int) -> Callable[[object, tuple[Any, ...], dict[str, Any]], Any]:
    """The C function at an address, which takes an object, `args` and `kwargs`."""
    ctypes = _ctypes()
    return ctypes.PYFUNCTYPE(*[ctypes.py_object] * 4)(address)  # type: ignore[no-any-return]


class _ClassLayout(NamedTuple):
    constructor: int  # the index of `tp_new`
    calls_new: int  # what that field holds where `__new__` is written in Python


@cache
def _class_layout() -> _ClassLayout | None:
    if not hasattr(ctypes := _ctypes(), "pythonapi"):
        return None
    prototype = ctypes.PYFUNCTYPE(ctypes.c_size_t, ctypes.py_object, ctypes.c_int)
    get_slot = prototype(("PyType_GetSlot", ctypes.pythonapi))
    probe = type("Probe", (), {"__new__": lambda cls: None})
    calls_new, words = get_slot(probe, _TP_NEW), list(_words(probe, type))
    if words.count(calls_new) != 1:
        return None
    index = words.index(calls_new)
    has_shortcuts = _words(list, type)[index + _VECTORCALL] and not words[index + _VECTORCALL]
    return _ClassLayout(index, calls_new) if has_shortcuts else None


class Constructor:
    """The field of a class that holds the C function which makes its instances.

    Python points it at `__new__` when a class gets one, but not back when that is deleted.
    """

    def __init__(self, cls: type) -> None:
        if layout := _class_layout():
            self._words, self._layout = _words(cls, type), layout
            fields = [self._words[layout.constructor + each] for each in (_BASES, _MRO)]
            held = [vars(type)[name].__get__(cls) for name in ("__bases__", "__mro__")]
            if fields == [id(each) for each in held]:
                return
        raise UnknownLayout("a class", "Patch its methods, or a function that makes it.")

    def address(self) -> int | None:
        """None if it calls `__new__`, and 0 for a class that cannot be constructed."""
        address: int = self._words[self._layout.constructor]
        return None if address == self._layout.calls_new else address

    def restore(self, address: int) -> None:
        self._words[self._layout.constructor] = address

    def is_bypassed(self) -> bool:
        """Whether calls of the class go to another C function, which never asks `__new__`."""
        return bool(self._words[self._layout.constructor + _VECTORCALL])


class _CacheLayout(NamedTuple):
    function: int  # the index of the function that it wraps
    strategy: int  # the index of the C function that asks the cache
    misses: int  # the index of its count of misses
    strategies: list[int]  # what that field may hold; the first keeps no result


@cache
def _cache_layout() -> _CacheLayout | None:
    if not _ctypes():
        return None
    probes = [lru_cache(size)(abs) for size in (0, 1, 2, None)]
    never, one, two, endless = (list(_words(probe, type(probe))) for probe in probes)
    function = [i for i, word in enumerate(never) if word == id(abs)]
    strategy = [i for i, word in enumerate(never) if word != one[i] == two[i] != endless[i] != word]
    probes[0](1)
    after = _words(probes[0], type(probes[0]))
    misses = [i for i, word in enumerate(never) if (word, after[i]) == (0, 1)]
    if not len(function) == len(strategy) == len(misses) == 1:
        return None
    strategies = [each[strategy[0]] for each in (never, one, endless)]
    return _CacheLayout(function[0], strategy[0], misses[0], strategies)


class CacheFields:
    """The fields of a function under `functools.cache` or `lru_cache`."""

    def __init__(self, cached: Any) -> None:
        if layout := _cache_layout():
            self._words, self._layout = _words(cached, type(cached)), layout
            self._strategy = self._words[layout.strategy]
            held = {id(each): each for each in gc.get_referents(cached) if callable(each)}
            if self._strategy in layout.strategies and self._words[layout.function] in held:
                self.function: Callable[..., Any] = held[self._words[layout.function]]
                self.ask_cache = c_function(self._strategy)
                return
        raise UnknownLayout("a cached function", "Patch its __wrapped__.")

    def redirect(self, other: Callable[..., Any]) -> None:
        """Send every call to another function, and keep no result. `ask_cache` does on a miss."""
        ctypes = _ctypes()
        self._other = other
        ctypes.pythonapi.Py_IncRef(ctypes.py_object(other))
        self._words[self._layout.strategy] = self._layout.strategies[0]
        self._words[self._layout.function] = id(other)

    def uncount_miss(self) -> None:
        """A cache that keeps no result counts each call as a miss, and `ask_cache` counts too."""
        self._words[self._layout.misses] -= self._words[self._layout.misses] > 0

    def restore(self) -> None:
        ctypes = _ctypes()
        self._words[self._layout.function] = id(self.function)
        self._words[self._layout.strategy] = self._strategy
        ctypes.pythonapi.Py_DecRef(ctypes.py_object(self._other))
