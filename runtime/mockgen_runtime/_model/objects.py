"""What kind of thing a class or a function is, and where it comes from."""

from __future__ import annotations

import sys
from functools import cache, partial
from types import BuiltinFunctionType, FunctionType, MethodType, ModuleType
from typing import Any

CACHED: Any = type(cache(len))
"""The class of a function under `functools.cache` or `lru_cache`."""

_IMMUTABLE_TYPE, _HEAP_TYPE = 1 << 8, 1 << 9


def is_routine(value: object) -> bool:
    """A function or method, of Python or C, or a wrapper around one such as `@cache` makes."""
    if isinstance(value, type) or not callable(value):
        return False
    if isinstance(value, (FunctionType, MethodType, BuiltinFunctionType, partial)):
        return True
    is_compiled = type(value).__flags__ & _IMMUTABLE_TYPE and hasattr(value, "__name__")
    return bool(is_compiled) or "__wrapped__" in getattr(value, "__dict__", ())


def is_in_c(cls: type) -> bool:
    return bool(cls.__flags__ & _IMMUTABLE_TYPE or not cls.__flags__ & _HEAP_TYPE)


def is_standard(cls: type) -> bool:
    return package_of(cls) in sys.stdlib_module_names


def package_of(holder: object) -> str:
    """The top package of a class or function. The `__module__` of a made-up class can be None."""
    return str(getattr(holder, "__module__", "")).partition(".")[0]


def module_name_of(cls: type) -> str:
    """The name that a class's module is imported by. An extension may give only its last part."""
    name = cls.__module__ if isinstance(cls.__module__, str) else ""
    if name in sys.modules or not name:
        return name
    for full, module in list(sys.modules.items()):
        is_candidate = full.endswith(f".{name}") and type(module) is ModuleType
        if is_candidate and vars(module).get(cls.__name__) is cls:
            return full
    return name
