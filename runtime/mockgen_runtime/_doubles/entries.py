"""The functions through which the methods of a mock enter its handler.

A generated method has the parameters of the real one, so Python would bind a call before anything
could see how it was spelled, or accept an `arg.rest()`. So a mock's class holds an entry for each
method, which hands the arguments on as they were passed.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partialmethod, update_wrapper
from sys import _getframe
from types import MethodType
from typing import Any, NoReturn

from .._errors import MisuseError
from .._model import Member, is_mock
from .._read import Method
from .._types import signature_of

__tracebackhide__ = __unittest = True


def entry_for(name: str, method: Method) -> Any:
    """What a mock's class holds for a method."""
    is_async = method.is_coroutine or method.gives_awaitable
    entry = (_async_entry if is_async else _sync_entry)(name)
    if method.binding != "instance":
        return _ClassLevel(name, entry, method)
    return _keyed(like(entry, method), name)


def entry_like(member: Member, method: Method) -> Any:
    """For a real method, of which only the member has worked out whether it is awaited."""
    is_coroutine = member.is_async and not member.gives_awaitable
    return entry_for(
        member.name, Method(method.like, method.binding, is_coroutine, member.gives_awaitable)
    )


def _keyed(entry: Any, name: str) -> Any:
    """`when(users.get)` reads the member from the entry, whose `__name__` may be an alias's."""
    entry._mockgen_key = name
    return entry


def _sync_entry(name: str) -> Callable[..., Any]:
    def entry(mock: Any, /, *args: Any, **kwargs: Any) -> Any:
        try:
            caller = _getframe(1)
        except ValueError:  # the method is the first frame of its thread
            caller = _getframe()
        return mock._mockgen.receive(name, args, kwargs, caller)

    return entry


def _async_entry(name: str) -> Callable[..., Any]:
    def entry(mock: Any, /, *args: Any, **kwargs: Any) -> Any:
        return mock._mockgen.receive_async(name, args, kwargs, _getframe().f_back or _getframe())

    return entry


def like(function: Callable[..., Any], method: Method) -> Any:
    """Give a function the looks of a method: its name, its signature, and whether it is async."""
    made = _CoroutineFunction(function) if method.is_coroutine else function
    update_wrapper(made, method.like, updated=())
    vars(made)["__wrapped__"] = _Looks(method)
    return made


class _Looks:
    """What `inspect` finds behind an entry. The real function would let a caller run its code."""

    def __init__(self, method: Method) -> None:
        self._method = method
        self.__globals__ = getattr(method.like, "__globals__", {})  # for `get_type_hints`

    def __call__(self, /, *args: Any, **kwargs: Any) -> NoReturn:
        raise MisuseError("A mock's method has no decorators to get around. Call it as it is.")

    @property
    def __signature__(self) -> Any:
        from inspect import Parameter

        like = self._method.like
        try:
            signature = signature_of(
                like.__get__(None, object) if type(like) is partialmethod else like
            )
        except (TypeError, ValueError):  # written in C
            return signature_of(_coroutine)
        if self._method.binding != "static":
            return signature
        receiver = Parameter("_mockgen_mock", Parameter.POSITIONAL_ONLY)  # binding takes it away
        return signature.replace(parameters=[receiver, *signature.parameters.values()])


async def _coroutine(*args: Any, **kwargs: Any) -> None: ...


class _CoroutineFunction:
    """To `inspect` an `async def`, but one that can refuse wrong arguments before it is awaited."""

    __code__ = _coroutine.__code__
    __defaults__ = __kwdefaults__ = None

    def __init__(self, function: Callable[..., Any]) -> None:
        self.__annotations__ = {}
        self._function = function

    @property
    def __call__(self) -> Callable[..., Any]:  # a property, so that it adds no frame
        return self._function

    def __get__(self, mock: object, owner: type | None = None) -> Any:
        return self if mock is None else MethodType(self, mock)


class _ClassLevel:
    """A static or class method. It is bound to the mock, since stubs and calls belong to one."""

    def __init__(self, name: str, entry: Callable[..., Any], method: Method) -> None:
        def refuse(mock: object, /, *args: Any, **kwargs: Any) -> Any:
            raise MisuseError(
                f"{name} was called on a mock class, but stubs and calls belong to one mock.\n"
                "Call it on an instance, or use `intercept` on the real class."
            )

        self._on_mock, self._on_class = _keyed(like(entry, method), name), like(refuse, method)

    def __get__(self, mock: object, owner: type | None = None) -> MethodType:
        if is_mock(mock):
            return MethodType(self._on_mock, mock)
        return MethodType(self._on_class, owner)
