"""The member for a function as its callers see it, decorators included."""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import lru_cache
from types import FunctionType, MethodType
from typing import Any

from .._model import (
    ANY_PARAMETERS,
    CACHED,
    Member,
    Method,
    Signature,
    Type,
    code_of,
    parameters_of,
    without_receiver,
)
from .decorators import Decorated
from .layers import definition
from .methods import method_member
from .stubbed import with_stubbed_result
from .wrappers import handed_to


def describe(function: Callable[..., Any], name: str | None, receiver: bool) -> Member:
    if type(function) is MethodType and type(function.__func__) is FunctionType and not receiver:
        function, receiver = function.__func__, True
    if type(function) is not FunctionType or "<" in function.__qualname__:  # it may be short-lived
        return _read(function, name, receiver)
    defaults = (*(function.__defaults__ or ()), *(function.__kwdefaults__ or {}).values())
    return _read_once(function, name, receiver, code_of(function), *map(id, defaults))


@lru_cache(maxsize=1024)
def _read_once(function: FunctionType, name: str | None, receiver: bool, *state: object) -> Member:
    """`state` is for the cache alone: it is all that can change about a function."""
    return _read(function, name, receiver)


def _read(function: Callable[..., Any], name: str | None, receiver: bool) -> Member:
    """A decorator can add or supply arguments, so what it wraps may not say which calls are valid.

    Unless it plainly hands them on, the member takes all that the wrapper takes. The wrapped
    parameters are its first overload, so they name the arguments of every call that fits them.
    """
    import inspect

    name = name or _own_name(function)
    decorated, is_coroutine = Decorated(function, name), inspect.iscoroutinefunction(function)
    member = method_member(
        name, Method(function, "instance" if receiver else "static", is_coroutine)
    )
    if function is getattr(sys.modules.get("shutil"), "rmtree", None):  # its stub is no `def`
        member = member.replace(signature=member.signature.giving(Type(None)))
    member = with_stubbed_result(member, function)
    if not member.is_async and decorated.is_async:
        member = member.replace(gives_awaitable=True)
    if decorated.keeps_arguments:
        return member
    wrapper = next(each for each in decorated.layers if type(each) not in (MethodType, CACHED))
    parameters = parameters_of(wrapper) if type(wrapper) is FunctionType else ANY_PARAMETERS
    if receiver or type(function) is MethodType:
        parameters = without_receiver(parameters)
    own = Signature(name, parameters, member.signature.annotations)
    overloads = [member.signature, own] if own.variadics else []
    return member.replace(signature=own, overloads=overloads, only_overloads=False, is_wrapped=True)


def _own_name(function: Any) -> str:
    """A decorator that does without `functools.wraps` leaves its wrapper's name on a function."""
    inner = function.__func__ if type(function) is MethodType else function
    may_wrap = type(inner) is FunctionType and inner.__closure__
    wrapper = definition(inner, inner.__name__) if may_wrap else None
    name = getattr((wrapper and handed_to(wrapper)) or function, "__name__", None)
    return name if isinstance(name, str) and name.isidentifier() else "function"
