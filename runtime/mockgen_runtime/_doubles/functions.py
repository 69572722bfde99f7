"""Mocks that stand for one function, and the handler of all that stands for real functions."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from types import FunctionType, MethodType
from typing import Any, NoReturn, TypeVar

from .._answers import Unstubbed, call_real, policy_for
from .._core import Answer, Handler, Subject, heard
from .._cpython import Caller, calling_frame
from .._errors import MisuseError
from .._matching import qualified
from .._model import HasHandler, Member, Shape, Values, is_mock, signature_of
from .._read import describe_callable
from .._text import show
from .._types import annotations_of
from .habits import SETTINGS, advice_for
from .handler import MockHandler

__tracebackhide__ = __unittest = True

F = TypeVar("F", bound=Callable[..., Any])


class FunctionHandler(MockHandler):
    """Its members are added one by one, each with the real code that it may run."""

    def __init__(self, subject: Subject, unstubbed: Answer) -> None:
        super().__init__(Shape(), subject, unstubbed)
        # By key, what takes a call's arguments and gives the call of the real code, ready to run.
        self.reals: dict[str, Callable[[Values, dict[str, Any]], Callable[[], Any]]] = {}
        self.stands_for: object = None  # the patched object, which is its methods' `Self`

    # No real code has this mock for `self`, so one `then_call_real()` frees no other call.
    runs_helpers = property(lambda self: False, lambda self, value: None)

    def mock(self) -> Any:
        return super().mock() if self.stands_for is None else self.stands_for

    def add(self, member: Member, real: Callable[..., Any] | None = None) -> None:
        self.shape.members[member.key] = member
        if real is not None:
            self.reals[member.key] = lambda args, kwargs: partial(real, *args, **kwargs)

    def answering(self, key: str | None) -> Handler:
        """The handler that has the stubs and calls of a member."""
        return self

    def enter(self, key: str, args: Values, kwargs: dict[str, Any], caller: Caller) -> Any:
        handler = self.answering(key)
        receive = handler.receive_async if self.shape.members[key].is_async else handler.receive
        real = self.reals.get(key)
        run_real = real(args, kwargs) if real else partial(self._refuse_real, key)
        return receive(key, args, kwargs, caller, run_real)

    def _refuse_real(self, key: str) -> NoReturn:
        error = MisuseError(
            f"{qualified(self.label, key)} has no real code to run: it is a mock of a "
            "callable type, or its patch has ended. Stub an answer."
        )
        raise heard(error, self.subject)


def _plain(*args: Any, **kwargs: Any) -> None: ...
async def _coroutine(*args: Any, **kwargs: Any) -> None: ...


class Entry:
    """A callable that enters one member of a handler. `inspect` takes it for the real function.

    It has no `__wrapped__`, through which code under test could reach the real one.
    """

    _mockgen: FunctionHandler
    __defaults__ = __kwdefaults__ = None

    def __init__(self, handler: FunctionHandler, key: str, like: object = None) -> None:
        self._mockgen = handler
        self._mockgen_key = key
        self._mockgen_like = like
        self.__name__ = getattr(like, "__name__", key)
        self.__qualname__ = getattr(like, "__qualname__", key)
        self.__module__ = getattr(like, "__module__", None) or "mockgen"
        self.__doc__ = None if like is None else like.__doc__
        self.__annotations__ = annotations_of(like)

    def __call__(self, /, *args: Any, **kwargs: Any) -> Any:
        caller = calling_frame()
        return self._mockgen.enter(self._mockgen_key, args, kwargs, caller)

    def __get__(self, instance: object, owner: type | None = None) -> Any:
        binds = instance is not None and isinstance(self._mockgen_like, FunctionType)
        return MethodType(self, instance) if binds else self

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("_mockgen"):
            member = self._mockgen.shape.members[self._mockgen_key]
            if name == "__code__":
                return (_coroutine if member.is_async else _plain).__code__
            if name == "__globals__":
                return getattr(member.function, "__globals__", {})
            if name == "__signature__":
                return _signature(self._mockgen_like, member)
        raise AttributeError(f"a mock of a function has no attribute {name!r}.{_advice(name)}")

    def __setattr__(self, name: str, value: object) -> None:
        if name in SETTINGS:
            raise MisuseError(f"Setting {name} would do nothing.{_advice(name)}")
        object.__setattr__(self, name, value)

    def __repr__(self) -> str:
        return f"<mock {qualified(self._mockgen.label, self._mockgen_key)}>"

    def __copy__(self) -> Any:
        return self

    def __deepcopy__(self, memo: object) -> Any:
        return self

    def __reduce_ex__(self, protocol: object) -> NoReturn:
        raise TypeError(f"{self!r} cannot be pickled: its stubs and calls live in this process")


def _advice(name: str) -> str:
    is_for_a_patch = name in ("start", "stop")
    lasts = " A patch starts at once, and lasts until its test or fixture ends."
    return lasts if is_for_a_patch else advice_for(name)


def _signature(like: Any, member: Member) -> object:
    try:
        return signature_of(like)
    except (TypeError, ValueError):
        return signature_of(member.signature.bind)


class FunctionMock(Entry, HasHandler):
    """As a whole it stands for one member, so `when(it)` means a call with any arguments."""

    def __init__(self, handler: FunctionHandler, key: str, like: object = None) -> None:
        super().__init__(handler, key, like)
        handler.shape.sole = key
        handler.shape.title = self.__qualname__

    def __getattr__(self, name: str) -> Any:
        is_method = not name.startswith("_") and name in self._mockgen.shape.members
        if is_method and name != self._mockgen_key:  # of the object that a decorator has made
            return Entry(self._mockgen, name)
        return super().__getattr__(name)


def mock_function(
    function: F, /, name: str | None = None, unstubbed: Unstubbed = "raise", snapshot: bool = False
) -> F:
    """
    A mock with the signature of a function, to pass in its place. The function stays as it is.

        fetch = mock_function(http.fetch)
        when(lambda: fetch("/health")).then_return(b"ok")
    """
    if is_mock(function) or isinstance(function, type) or not callable(function):
        advice = " For a class, use mock()." * isinstance(function, type)
        raise MisuseError(f"mock_function() needs a function, but got {show(function)}.{advice}")
    made: F = _function_mock(function, name, policy_for(unstubbed), snapshot)
    return made


def spy_function(function: Callable[..., Any], name: str | None, snapshot: bool) -> Any:
    return _function_mock(function, name, call_real, snapshot)


def _function_mock(function: Any, name: str | None, policy: Answer, snapshot: bool) -> Any:
    member = describe_callable(function, name or None)
    handler = FunctionHandler(Subject(""), policy)
    handler.add(member, function)
    handler.name = name
    made = FunctionMock(handler, member.key, function)
    handler.subject = Subject("", made)
    if snapshot:
        handler.recording().snapshot = True
    return made
