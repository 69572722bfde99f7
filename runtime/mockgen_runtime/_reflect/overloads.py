"""The overloads of a real function, which its class or module no longer holds."""

from __future__ import annotations

import typing
from types import FunctionType, SimpleNamespace
from typing import Any

from .._model.lookup import MISSING, class_attribute
from .annotations import annotations_of
from .evaluation import form_of, names_in, resolve
from .hints import class_of
from .methods import definition
from .names import is_unknown
from .source import checker_syntax, class_syntax, namespace_of
from .syntax import decorator_names, definitions, function_from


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
    has_registry = hasattr(typing, "get_overloads")
    syntax = checker_syntax(owner) if has_registry else class_syntax(owner, "overload")
    written = [each for each in definitions(syntax, name) if "overload" in decorator_names(each)]
    return [function_from(each, namespace_of(owner)) for each in written]


def applies(receiver: Any, target: type) -> bool:
    """Whether the type of an overload's `self` admits this class.

    Libraries serve a sync and an async client from one mixin by overloading on `self`.
    """
    cls = class_of(receiver)
    if cls is type or not isinstance(cls, type) or is_unknown(cls) or cls in target.__mro__:
        return True
    if not vars(cls).get("_is_protocol"):
        return cls.__module__ in ("typing", "collections.abc")
    for name, annotation in annotations_of(cls).items():
        wanted, value = (
            resolve(annotation, namespace_of(cls), names_in(cls)),
            class_attribute(target, name),
        )
        if form_of(class_of(wanted)) == "Literal" and value not in (
            *typing.get_args(wanted),
            MISSING,
        ):
            return False
    return True
