"""Replacing a function where a module's definitions hold it: `def retry(sleep=time.sleep)`."""

from __future__ import annotations

from collections.abc import Iterable
from types import FunctionType
from typing import Any

from ..._reflect.lookup import unpatched
from .shadows import is_mutable

__tracebackhide__ = __unittest = True


def replace_within(values: Iterable[Any], module: object, by_id: dict[int, Any]) -> None:
    """In the default arguments of a module's functions, and the attributes of its classes."""
    seen: set[int] = set()
    waiting = [*values]
    while waiting:
        value = waiting.pop()
        kind = type(value)
        if id(value) in seen:
            continue
        seen.add(id(value))
        if kind is FunctionType:
            _replace_defaults(value, by_id)
            _replace_defaults(unpatched(value), by_id)
            waiting.append(vars(value).get("__wrapped__"))
        elif kind is staticmethod or kind is classmethod:
            waiting.append(value.__func__)
        elif issubclass(kind, type) and vars(value).get("__module__") == module:
            waiting += vars(value).values()
            if is_mutable(value):
                _replace_attributes(value, by_id)


def _replace_defaults(function: FunctionType, by_id: dict[int, Any]) -> None:
    defaults, keywords = function.__defaults__, function.__kwdefaults__
    if defaults and not by_id.keys().isdisjoint(map(id, defaults)):
        function.__defaults__ = tuple(by_id.get(id(each), each) for each in defaults)
    if keywords:
        keywords.update({k: by_id[id(v)] for k, v in keywords.items() if id(v) in by_id})


def _replace_attributes(cls: type, by_id: dict[int, Any]) -> None:
    for name, value in [*vars(cls).items()]:
        if id(value) in by_id:
            type.__setattr__(cls, name, by_id[id(value)])
        elif type(value) is staticmethod and id(value.__func__) in by_id:
            type.__setattr__(cls, name, staticmethod(by_id[id(value.__func__)]))
