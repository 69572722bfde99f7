"""The overloads of a real function, which its class or module no longer holds."""

from __future__ import annotations

import typing
from types import FunctionType, SimpleNamespace
from typing import Any

from .._cpython import is_coroutine
from .._model import LITERAL, MISSING, Method, class_attribute, code_of, is_a, package_of
from .._types import annotations_for, annotations_of, globals_of, is_protocol, place_of, type_of
from .class_source import checker_syntax, class_syntax
from .layers import definition
from .syntax import decorator_names, definitions, function_from


def has_only_overloads(function: Any) -> bool:
    """Whether no implementation follows them, as in a Protocol."""
    return getattr(function, "__name__", "") == "_overload_dummy" or (
        type(function) is FunctionType and "only_overloads" in vars(function)
    )


def overloads_of(function: FunctionType | None, name: str, owner: type | None) -> list[Method]:
    if function is None:
        return []
    if owner and has_only_overloads(function):
        module = globals_of(owner).get("__name__")
        key: Any = SimpleNamespace(__module__=module, __qualname__=f"{owner.__qualname__}.{name}")
    else:
        key, name = function, function.__name__
    kept: list[Any] = getattr(typing, "get_overloads", lambda function: [])(key)
    if kept or owner is None:
        found = ((definition(each, name), is_a(each, staticmethod)) for each in kept)
        return [_overload(each, is_static) for each, is_static in found if each]
    # Python 3.10 keeps none, and no version keeps those under `if TYPE_CHECKING:`.
    has_registry = hasattr(typing, "get_overloads")
    syntax = checker_syntax(owner) if has_registry else class_syntax(owner, "overload")
    return [
        _overload(function_from(each, globals_of(owner)), "staticmethod" in decorator_names(each))
        for each in definitions(syntax, name)
        if "overload" in decorator_names(each)
    ]


def _overload(function: FunctionType, is_static: bool) -> Method:
    return Method(function, "static" if is_static else "instance", is_coroutine(code_of(function)))


def applies(overload: FunctionType, owner: type | None, target: type) -> bool:
    """Whether the type of an overload's `self` admits this class.

    Libraries serve a sync and an async client from one mixin by overloading on `self`.
    """
    code = code_of(overload)
    own = annotations_for(overload, owner).get(code.co_varnames[0]) if code.co_argcount else None
    cls = own.origin if own else None
    if cls is type or not isinstance(cls, type) or cls in target.__mro__:
        return True
    if not is_protocol(cls):
        return package_of(cls) in ("typing", "collections")
    for name, annotation in annotations_of(cls).items():
        wanted = type_of(annotation, place_of(cls))
        if wanted.origin is LITERAL and class_attribute(target, name) not in (
            *wanted.arguments,
            MISSING,
        ):
            return False
    return True
