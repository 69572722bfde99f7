"""`mock`, `spy`, `when` and the `do_` family."""

from __future__ import annotations

from collections.abc import Callable, Coroutine
from types import CoroutineType
from typing import Any, TypeVar, overload

from .._core import Handler, RegisteredStub
from .._cpython import Location, frame_at, is_ours
from .._doubles import mock as _mock
from .._doubles import spy as _spy
from .._errors import MisuseError
from .._matching import Pattern, pattern_of
from .._text import show
from .._verbs import LooseAsyncStub, LooseStub, Stub, named_chain
from .last_call import WatchedStub, remembering, report_unfinished, take_back
from .verbs import Step, view

__tracebackhide__ = __unittest = True

T = TypeVar("T")
_Error = BaseException | type[BaseException]


@overload
def mock(target: type[T], /, name: str | None = None) -> T: ...
@overload
def mock(target: Callable[..., T], /, name: str | None = None) -> T: ...
def mock(target: Any, /, name: str | None = None) -> Any:
    """
    A mock whose unstubbed calls give an empty value, or None where the type has none.

        users = mock(UserRepo)
    """
    return remembering(_mock(target, name))


def spy(real: T, /, name: str | None = None) -> T:
    """
    A spy. The call inside `when(...)` runs its real code, which `do_return` avoids.

        audit = spy(AuditLog())
    """
    return remembering(_spy(real, name))


@overload
def when(call: Coroutine[Any, Any, T], /) -> LooseAsyncStub[T]: ...  # type: ignore[overload-overlap]
@overload
def when(call: T, /) -> LooseStub[T]: ...
def when(call: Any, /) -> Any:
    """
    Stub the mock call that is written in the brackets. That call is not counted.

        when(users.get(7)).then_return(ada).then_raise(KeyError)
    """
    report_unfinished()
    caller = frame_at(1)
    here = (caller.f_code, caller.f_lasti)
    if type(call) is CoroutineType:
        if call.cr_frame and is_ours(call.cr_frame):
            named = named_chain(lambda: call, "when")
            return WatchedStub(named.handler, RegisteredStub(named.pattern, here))
        call.close()
    elif taken := take_back(call, here):
        handler, made = taken
        pattern = pattern_of(made._member, made._values)
        return WatchedStub(handler, RegisteredStub(pattern, here))
    raise MisuseError(
        f"when(...) got {show(call)}, with no mock call in it.\n"
        "Write when(repo.get(1)), where repo comes from mockito.mock or mockito.spy."
    )


class Stubber:
    """
    Answers that come before the call that they are for. They are given in turn.

        do_raise(TimeoutError).do_return(ada).when(users).get(7)
    """

    def __init__(self, *steps: Step) -> None:
        self._steps = steps

    def do_return(self, value: object, /, *more: object) -> Stubber:
        """Then return a value, or several in turn."""
        return Stubber(*self._steps, lambda stub: stub.then_return(value, *more))

    def do_raise(self, error: _Error, /, *more: _Error) -> Stubber:
        """Then raise an error, or several in turn."""
        return Stubber(*self._steps, lambda stub: stub.then_raise(error, *more))

    def do_answer(self, answer: Callable[..., object], /) -> Stubber:
        """Then call a function with every parameter by position."""
        return Stubber(*self._steps, lambda stub: stub.then_answer(answer))

    def do_nothing(self) -> Stubber:
        """Then just return, from a method that returns None."""
        return Stubber(*self._steps, _nothing)

    def when(self, mock: T, /) -> T:
        """Name the mock. The call that follows is stubbed, and not made."""
        return view(mock, "when", self._stub)  # type: ignore[no-any-return]

    def _stub(self, handler: Handler, pattern: Pattern, location: Location) -> None:
        stub: Stub[..., Any] = Stub(handler, RegisteredStub(pattern, location))
        for step in self._steps:
            step(stub)


def _nothing(stub: Stub[..., Any]) -> None:
    handler, pattern = stub._handler, stub._stub.pattern
    returned = handler.return_type(pattern.member, pattern.values).origin
    if isinstance(returned, type) and returned is not object:
        stub._withdraw()
        raise MisuseError(
            f"{handler.label}.{pattern.member.name} returns {returned.__name__}, "
            "so it cannot do nothing. Use do_return."
        )
    stub.then_return(None)


def do_return(value: object, /, *more: object) -> Stubber:
    """
    Return a value, or several in turn.

        do_return(ada).when(users).get(7)
    """
    return Stubber().do_return(value, *more)


def do_raise(error: _Error, /, *more: _Error) -> Stubber:
    """
    Raise an error, or several in turn.

        do_raise(OSError).when(users).save(ada)
    """
    return Stubber().do_raise(error, *more)


def do_answer(answer: Callable[..., object], /) -> Stubber:
    """
    Call a function with every parameter by position.

        do_answer(saved.append).when(users).save(arg.any())
    """
    return Stubber().do_answer(answer)


def do_nothing() -> Stubber:
    """
    Just return, which keeps a spy's real method from running.

        do_nothing().when(audit).record("paid")
    """
    return Stubber().do_nothing()
