"""The overloads of a real function, which its class or module no longer holds."""

from __future__ import annotations

import typing
from types import FunctionType, SimpleNamespace
from typing import Any

from .methods import definition
from .source import class_syntax, decorator_names, definitions, function_from, namespace_of


def has_only_overloads(function: Any) -> bool:
    """Whether no implementation follows them, as in a Protocol."""
    return getattr(function, "__name__", "") == "_overload_dummy" or (
        type(function) is FunctionType and "only_overloads" in vars(function)
    )


def overloads_of(function: Any, name: str, owner: type | None) -> list[FunctionType]:
    address = definition(function, name)
    if address is None:
        return []
    if owner and has_only_overloads(address):
        key: Any = SimpleNamespace(
            __module__=namespace_of(owner).get("__name__"),
            __qualname__=f"{owner.__qualname__}.{name}",
        )
    else:
        key, name = address, address.__name__
    kept: list[Any] = getattr(typing, "get_overloads", lambda function: [])(key)
    if kept or owner is None:
        return [found for each in kept if (found := definition(each, name))]
    # Python 3.10 keeps none, and none keeps those under `if TYPE_CHECKING:`.
    syntax = class_syntax(
        owner, "TYPE_CHECKING" if hasattr(typing, "get_overloads") else "overload"
    )
    written = [each for each in definitions(syntax, name) if "overload" in decorator_names(each)]
    return [function_from(each, namespace_of(owner)) for each in written]
