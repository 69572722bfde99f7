"""Where an annotation was written, which decides what its names mean."""

from __future__ import annotations

import sys
from types import FunctionType
from typing import Any, NamedTuple

from .._model import code_of, is_a


class Place(NamedTuple):
    """Without `may_import`, a name is found only if the module that has it is loaded already."""

    globals: dict[str, Any]
    local: dict[str, Any]
    may_import: bool = True


NOWHERE = Place({}, {})


def place_of(owner: type | None, function: object = None, may_import: bool = True) -> Place:
    """The place of a function's annotations, or with no function of those in a class's body."""
    local: dict[str, Any] = {}
    if owner:
        variables = vars(owner).get("__type_params__", ())
        listed = (owner, *(variables if isinstance(variables, tuple) else ()))
        local = {each.__name__: each for each in listed}
        local |= {name: each for name, each in vars(owner).items() if is_a(each, type)}
    if type(function) is not FunctionType:
        return Place(globals_of(owner) if owner else {}, local, may_import)
    local |= {each.__name__: each for each in getattr(function, "__type_params__", ())}
    return Place(function.__globals__, local, may_import)


def globals_of(cls: type) -> dict[str, Any]:
    """The globals of a class's body. Libraries often change `__module__` to their public name."""
    for name, value in vars(cls).items():
        is_own = type(value) is FunctionType and code_of(value).co_name == name
        if is_own and value.__qualname__ == f"{cls.__qualname__}.{name}":
            namespace: dict[str, Any] = value.__globals__
            if namespace.get(cls.__name__) is cls:
                return namespace
    return getattr(sys.modules.get(cls.__module__), "__dict__", {})
