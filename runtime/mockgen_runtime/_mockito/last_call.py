"""Mocks that remember their last call, so that `when(repo.get(1))` can take it back."""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar
from sys import _getframe
from types import FrameType
from typing import Any, NamedTuple, TypeVar

from .. import Stub
from .._answers.unstubbed import empty_answer
from .._answers.values import Awaited
from .._core.call import Entry, Location, next_number
from .._core.current import current_scope
from .._core.handler import Handler
from .._diversion import current_diversion
from .._errors import MisuseError
from .._matching.parts import SCALARS, holds_matcher
from .._messages import findings
from .._reflect.signature import Values
from .._scope.scope import Scope
from .._text.source import line_of

__tracebackhide__ = __unittest = True

T = TypeVar("T")


class _LastCall(NamedTuple):
    """It holds no argument and no result, which would outlive their test."""

    mock: Callable[[], Any]
    key: str
    location: Location
    result: int | None  # its id


_last: ContextVar[_LastCall | None] = ContextVar("mockgen_last_call", default=None)
_unfinished: ContextVar[tuple[Scope | None, int, str] | None] = ContextVar(
    "mockgen_unfinished", default=None
)


class _Remembering(Handler):
    def call(self, key: str, values: Values, caller: FrameType | None = None) -> Any:
        caller = caller or _getframe(1).f_back or _getframe(1)
        if current_diversion():
            return super().call(key, values, caller)
        report_unfinished()
        _last.set(None)
        result: Any = None
        if holds_matcher(values):  # on its way into `when`, so neither a stub nor real code runs
            self.record((next_number(), key, values, caller.f_code, caller.f_lasti, None))
        else:
            result = super().call(key, values, caller)
        known = None if type(result) is Awaited else id(result)
        _last.set(_LastCall(self.mock, key, (caller.f_code, caller.f_lasti), known))
        return result


def _empty_or_none(handler: Handler, entry: Entry) -> Any:
    return empty_answer(handler, entry, lambda wanted: None)


def remembering(mock: T) -> T:
    handler = mock._mockgen  # type: ignore[attr-defined]
    handler.__class__ = _Remembering
    if handler.real is None:
        handler.unstubbed = _empty_or_none
    return mock


def take_back(result: object, here: Location) -> tuple[Handler, Entry] | None:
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
    entries = handler.entries()
    for entry in reversed(entries):
        if entry[1] == last.key and entry[3:5] == last.location:
            handler.forget({entry[0]})
            if stub := entry[5]:
                stub.used = any(each[5] is stub and each is not entry for each in entries)
            return handler, entry
    return None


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
