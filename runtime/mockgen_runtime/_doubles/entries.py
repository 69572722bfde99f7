"""The functions through which the methods of a mock enter its handler.

A mock's class holds an entry for each method. It takes any arguments, so that the handler sees them
as they were passed, and it has the looks of the real method.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partialmethod, update_wrapper
from types import MethodType
from typing import Any, NoReturn

from .._cpython import calling_frame, frame_at
from .._errors import MisuseError
from .._model import Member, Method, is_mock, signature_of
from .written import written_entry

__tracebackhide__ = __unittest = True


class LazyEntry:
    """A method until it is first looked at, which for most is never."""

    def __init__(self, name: str, shape: Any, written: Method | None = None) -> None:
        self._name = name
        self._shape = shape
        self._written = written

    def install(self) -> Any:
        member, written = self._shape.record.member(self._name), self._written
        if written and written.like is member.like:  # or else a decorator makes the two differ
            self._shape.written[self._name] = written
        entry = entry_for(member, self._shape.written.get(self._name))
        setattr(self._shape.mock_class, self._name, entry)
        return entry

    def __get__(self, mock: object, owner: type | None = None) -> Any:
        return self.install().__get__(mock, owner)


def entry_for(member: Member, written: Method | None = None) -> Any:
    """What a mock's class holds for a method."""
    name = member.name
    if member.is_async:
        entry = _async_entry(name)
    else:
        entry = written_entry(member, written) if written else _plain_entry(name)
    if member.binding != "instance":
        return _ClassLevel(entry, member)
    return _keyed(like(entry, member), name)


def _keyed(entry: Any, name: str) -> Any:
    """`when(users.get)` reads the member from the entry, whose `__name__` may be an alias's."""
    entry._mockgen_key = name
    return entry


def _plain_entry(name: str) -> Callable[..., Any]:
    def entry(mock: Any, /, *args: Any, **kwargs: Any) -> Any:
        try:
            caller = frame_at(1)
        except ValueError:  # the method is the first frame of its thread
            caller = frame_at()
        return mock._mockgen.receive(name, args, kwargs, caller)

    return entry


def _async_entry(name: str) -> Callable[..., Any]:
    def entry(mock: Any, /, *args: Any, **kwargs: Any) -> Any:
        return mock._mockgen.receive_async(name, args, kwargs, calling_frame())

    return entry


def like(function: Callable[..., Any], member: Member) -> Any:
    """Give a function the looks of a method: its name, its signature, and whether it is async."""
    made = _CoroutineFunction(function) if member.is_coroutine else function
    update_wrapper(made, member.like, updated=())
    vars(made)["__wrapped__"] = _Looks(member)
    return made


class _Looks:
    """What `inspect` finds behind an entry. The real function would let a caller run its code."""

    def __init__(self, member: Member) -> None:
        self._member = member
        self.__globals__ = getattr(member.like, "__globals__", {})  # for `get_type_hints`

    def __call__(self, /, *args: Any, **kwargs: Any) -> NoReturn:
        raise MisuseError("A mock's method has no decorators to get around. Call it as it is.")

    @property
    def __signature__(self) -> Any:
        like = self._member.like
        try:
            signature = signature_of(
                like.__get__(None, object) if type(like) is partialmethod else like
            )
        except (TypeError, ValueError):  # written in C
            signature = signature_of(self._member.signature.bind)
            return _with_receiver(signature)
        return _with_receiver(signature) if self._member.binding == "static" else signature


def _with_receiver(signature: Any) -> Any:
    """Binding the entry to its mock takes this parameter away again."""
    from inspect import Parameter

    receiver = Parameter("_mockgen_mock", Parameter.POSITIONAL_ONLY)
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

    def __init__(self, entry: Callable[..., Any], member: Member) -> None:
        name = member.name

        def refuse(mock: object, /, *args: Any, **kwargs: Any) -> Any:
            raise MisuseError(
                f"{name} was called on a mock class, but stubs and calls belong to one mock.\n"
                "Call it on an instance, or use `intercept` on the real class."
            )

        self._on_mock, self._on_class = _keyed(like(entry, member), name), like(refuse, member)

    def __get__(self, mock: object, owner: type | None = None) -> MethodType:
        if is_mock(mock):
            return MethodType(self._on_mock, mock)
        return MethodType(self._on_class, owner)
