"""Which of the values that a real class holds are mere data, and copies of those."""

from __future__ import annotations

import operator
from collections import Counter, OrderedDict, defaultdict, deque
from enum import Enum
from types import MappingProxyType, ModuleType
from typing import Any

from .._model import MISSING, held, is_a, package_of
from .._read import describe_class

_SCALARS = (str, bytes, bytearray, int, float, complex, range, Enum, BaseException)
_CONTAINERS: tuple[Any, ...] = (list, tuple, set, frozenset, deque)
# The methods of their classes only compute, or are those that every record of its kind has.
_OF_VALUES = frozenset(
    """_pydatetime _pydecimal collections datetime decimal enum fractions ipaddress pathlib pydantic
    pydantic_core re typing typing_extensions uuid zoneinfo""".split()
)
_DEEPEST = 8


def is_data(value: Any, depth: int = _DEEPEST) -> bool:
    """Whether using a value can run no code of a collaborator."""
    if is_a(value, *_SCALARS) or value is None:
        return True
    if is_a(value, type):
        return issubclass(value, _SCALARS) or not _has_behaviour(value)
    if _is_of_values(type(value)) and not is_a(value, dict, *_CONTAINERS):
        return True
    if callable(value) or is_a(value, ModuleType) or _has_behaviour(type(value)) or not depth:
        return False
    return all(is_data(part, depth - 1) for part in _parts(value))


def copied(data: Any) -> Any:
    """With copies of the standard containers in it, at any depth. All else keeps its identity."""
    kind = type(data)
    if kind in (dict, defaultdict, OrderedDict):
        own = data.copy()
        own.update({key: copied(each) for key, each in data.items()})
        return own
    if kind in (set, bytearray, Counter):
        return data.copy()
    if kind not in (list, tuple, deque):
        return data
    parts = [copied(each) for each in data]
    if kind is tuple:
        return data if all(map(operator.is_, parts, data)) else tuple(parts)
    return parts if kind is list else deque(parts, data.maxlen)


def _is_of_values(cls: type) -> bool:
    return package_of(cls) in _OF_VALUES


def _has_behaviour(cls: type) -> bool:
    return any(
        (not name.startswith("_") or name in ("__call__", "__getattr__", "__enter__"))
        and _is_method(base, name)
        for base in cls.__mro__
        if base not in (dict, MappingProxyType, *_CONTAINERS) and not _is_of_values(base)
        for name in vars(base)
    )


def _is_method(cls: type, name: str) -> bool:
    record = describe_class(cls)
    return name in record.methods or name in record.hooks


def _parts(value: Any) -> list[Any]:
    if is_a(value, dict):
        return [*dict.keys(value), *dict.values(value)]
    if is_a(value, MappingProxyType):
        return [*value, *value.values()]
    if container := next((each for each in _CONTAINERS if is_a(value, each)), None):
        return list(container.__iter__(value))
    state = held(value, "__dict__")
    slots = (
        held(value, name)
        for base in type(value).__mro__
        for name in vars(base).get("__slots__", ())
        if name[:2] != "__"
    )
    return [*(() if state is MISSING else state.values()), *slots]
