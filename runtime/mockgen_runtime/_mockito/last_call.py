"""Mocks that remember their last call, so that `when(repo.get(1))` can take it back."""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar
from typing import Any, NamedTuple, TypeVar

from .._answers import empty_answer
from .._core import Awaited, Call, Handler, ScopeState, current_scope
from .._cpython import Caller, Location, line_of
from .._doubles import MockHandler
from .._dry_run import current_dry_run
from .._errors import MisuseError
from .._matching import SCALARS, holds_matcher
from .._messages import findings
from .._model import Values
from .._text import place
from .._verbs import Stub

__tracebackhide__ = __unittest = True

T = TypeVar("T")


class _LastCall(NamedTuple):
    """It holds no argument and no result, which would outlive their test."""

    mock: Callable[[], Any]
    key: str
    location: Location
    result: int | None  # its id


_last: ContextVar[_LastCall | None] = ContextVar("mockgen_last_call", default=None)
_unfinished: ContextVar[tuple[ScopeState | None, int, str] | None] = ContextVar(
    "mockgen_unfinished", default=None
)


class _Remembering(MockHandler):
    def receive(
        self,
        key: str,
        args: Values,
        kwargs: dict[str, Any],
        caller: Caller,
        real: Callable[[], Any] | None = None,
    ) -> Any:
        if current_dry_run():
            return super().receive(key, args, kwargs, caller)
        report_unfinished()
        _last.set(None)
        result: Any = None
        if holds_matcher((args, kwargs)):  # on its way into `when`, so no stub or real code runs
            member = self.shape.members[key]
            self.log.append(Call(self.subject, member, member.bind(*args, **kwargs), caller))
        else:
            result = super().receive(key, args, kwargs, caller)
        known = None if type(result) is Awaited else id(result)
        _last.set(_LastCall(self.subject.mock, key, (caller.f_code, caller.f_lasti), known))
        return result


def _empty_or_none(handler: Handler, call: Call) -> Any:
    return empty_answer(handler, call, lambda wanted: None)


def remembering(mock: T) -> T:
    handler = mock._mockgen  # type: ignore[attr-defined]
    handler.__class__ = _Remembering
    if handler.real is None:
        handler.unstubbed = _empty_or_none
    return mock


def take_back(result: object, here: Location) -> tuple[Handler, Call] | None:
    """Remove from the log the call that gave `result` to the `when` at `here`, if one did."""
    last = _last.get()
    _last.set(None)
    if last is None or (mock := last.mock()) is None or last.result not in (None, id(result)):
        return None
    # Any code could give a 0 or a None, so for those the call must be in this very statement.
    if last.result is None or type(result) in SCALARS or (type(result) is tuple and not result):
        is_before = last.location[0] is here[0] and last.location[1] < here[1]
        if not is_before or line_of(last.location) < line_of(here):
            return None
    handler: Handler = mock._mockgen
    calls = handler.calls()
    for call in reversed(calls):
        if call._member.key == last.key and call._location == last.location:
            handler.forget([call])
            _take_back_notices(call._location)
            if stub := call._stub:
                stub.used = any(each._stub is stub and each is not call for each in calls)
            return handler, call
    return None


def _take_back_notices(location: Location) -> None:
    if scope := current_scope():
        scope.doubts[:] = [each for each in scope.doubts if each.location != location]
        for key in [key for key in scope.notices if key[0] == place(location)]:
            del scope.notices[key]


class WatchedStub(Stub[..., T]):
    """One that is dropped with no answer is reported at the next use of this layer."""

    __slots__ = ()

    def __del__(self) -> None:
        if not (self._stub.has_answer or self._stub.optional):
            text = findings.half_written([], [(self._handler, self._stub)])
            _unfinished.set((current_scope(), id(self._stub), text))


def report_unfinished() -> None:
    if unfinished := _unfinished.get():
        _unfinished.set(None)
        scope, stub, text = unfinished
        if scope is not current_scope():
            return  # its own scope has dealt with it
        if scope:
            scope.stubs[:] = (each for each in scope.stubs if id(each[1]) != stub)
        raise MisuseError(text)
