"""The member for a function as its callers see it, decorators included."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from types import BuiltinFunctionType, FunctionType, MethodType
from typing import Any

from .member import Member, real_member
from .signature import (
    KEYWORD_ONLY,
    VAR_KEYWORD,
    Parameter,
    Signature,
    parameters_of,
    without_receiver,
)

_IMMUTABLE = 1 << 8
# A plain wrapper that uses one of these runs the coroutine itself, and does not return it.
_RUNNERS = frozenset("async_to_sync result run run_sync run_until_complete sync".split())


def is_routine(value: object) -> bool:
    """A function or method, of Python or C, or a wrapper around one such as `@cache` makes."""
    if isinstance(value, type) or not callable(value):
        return False
    if isinstance(value, (FunctionType, MethodType, BuiltinFunctionType, partial)):
        return True
    is_compiled = type(value).__flags__ & _IMMUTABLE and hasattr(value, "__name__")
    return bool(is_compiled) or "__wrapped__" in getattr(value, "__dict__", ())


def function_member(name: str, function: Callable[..., Any], *, receiver: bool = False) -> Member:
    """A decorator can add or supply arguments, so what it wraps does not say which calls are valid.

    The member takes all that the wrapper takes. The wrapped parameters are its first overload, so
    they name the arguments of every call that fits them.
    """
    declared = real_member(name, function, receiver=receiver)
    wrapper = getattr(function, "__func__", function)
    if not isinstance(wrapper, FunctionType) or not hasattr(wrapper, "__wrapped__"):
        return declared
    returns = declared.signature.returns
    parameters = parameters_of(wrapper)
    if receiver or wrapper is not function:
        parameters = without_receiver(parameters)
    own = Signature(name, parameters, returns)
    overloads = []
    if own.variadics:
        named = _with_keywords(declared.signature.parameters, parameters)
        overloads = [Signature(name, named, returns), Signature(name, parameters, returns)]
    gives_awaitable = declared.gives_awaitable or (not declared.is_async and _hides_async(wrapper))
    return Member(
        own,
        declared.namespace,
        is_async=declared.is_async,
        gives_awaitable=gives_awaitable,
        overloads=overloads,
    )


def _with_keywords(wrapped: list[Parameter], wrapper: list[Parameter]) -> list[Parameter]:
    names = {p.name for p in wrapped}
    added = [p for p in wrapper if p.kind == KEYWORD_ONLY and p.name not in names]
    return sorted([*wrapped, *added], key=lambda p: p.kind == VAR_KEYWORD)


def _hides_async(function: Any) -> bool:
    """Whether plain wrappers hand back the coroutine of an async function."""
    import inspect

    while not inspect.iscoroutinefunction(function):
        names = function.__code__.co_names if isinstance(function, FunctionType) else ()
        if not hasattr(function, "__wrapped__") or _RUNNERS.intersection(names):
            return False
        function = function.__wrapped__
    return True
