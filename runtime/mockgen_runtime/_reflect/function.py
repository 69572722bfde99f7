"""The member for a function as its callers see it, decorators included."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, lru_cache, partial
from types import BuiltinFunctionType, FunctionType, MethodType
from typing import Any

from .._model.lookup import code_of
from .forwarding import hands_all_on
from .member import Member, real_member
from .methods import gives_coroutine, layers
from .procedures import is_procedure
from .signature import (
    ANY_PARAMETERS,
    Signature,
    parameters_of,
    without_receiver,
)

CACHED: Any = type(cache(len))
"""The class of a function under `functools.cache` or `lru_cache`."""

_IMMUTABLE = 1 << 8


def is_routine(value: object) -> bool:
    """A function or method, of Python or C, or a wrapper around one such as `@cache` makes."""
    if isinstance(value, type) or not callable(value):
        return False
    if isinstance(value, (FunctionType, MethodType, BuiltinFunctionType, partial)):
        return True
    is_compiled = type(value).__flags__ & _IMMUTABLE and hasattr(value, "__name__")
    return bool(is_compiled) or "__wrapped__" in getattr(value, "__dict__", ())


def function_member(name: str, function: Callable[..., Any], *, receiver: bool = False) -> Member:
    """A decorator can add or supply arguments, so what it wraps may not say which calls are valid.

    Unless it plainly hands them on, the member takes all that the wrapper takes. The wrapped
    parameters are its first overload, so they name the arguments of every call that fits them.
    """
    if type(function) is MethodType and type(function.__func__) is FunctionType and not receiver:
        function, receiver = function.__func__, True
    if type(function) is not FunctionType or "<" in function.__qualname__:  # it may be short-lived
        return _read(name, function, receiver)
    defaults = (*(function.__defaults__ or ()), *(function.__kwdefaults__ or {}).values())
    return _read_once(name, function, receiver, code_of(function), *map(id, defaults))


@lru_cache(maxsize=1024)
def _read_once(name: str, function: FunctionType, receiver: bool, *state: object) -> Member:
    """`state` is for the cache alone: it is all that can change about a function."""
    return _read(name, function, receiver)


def _may_change_arguments(decorated: list[Any], name: str) -> bool:
    if type(decorated[0]) is partial:  # its signature tells
        return False
    if len(decorated) == 1:
        return hasattr(decorated[0], "__wrapped__")
    return not hands_all_on(decorated, name)


def _read(name: str, function: Callable[..., Any], receiver: bool) -> Member:
    declared = real_member(name, function, receiver=receiver)
    if is_procedure(function):
        declared.returns_none = True
    found = layers(function, name)
    decorated = [each for each in found if type(each) not in (MethodType, CACHED)]
    signature, overloads = declared.signature, declared.overloads
    wrapper = decorated[0]
    if _may_change_arguments(decorated, name):
        parameters = parameters_of(wrapper) if type(wrapper) is FunctionType else ANY_PARAMETERS
        if receiver or type(function) is MethodType:
            parameters = without_receiver(parameters)
        own = Signature(name, parameters, signature.returns)
        signature, overloads = own, ([signature, own] if own.variadics else [])
    gives_awaitable = not declared.is_async and gives_coroutine(found)
    if signature is declared.signature and not gives_awaitable:
        return declared
    member = Member(
        signature,
        declared.namespace,
        is_async=declared.is_async,
        gives_awaitable=gives_awaitable,
        overloads=overloads,
    )
    member.function, member.returns_none = declared.function, declared.returns_none
    return member
