"""`verify`, in its two forms."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial as bound
from typing import Any, TypeVar, overload

from .._core import ONCE, Count, Handler, count_for, held, open_scopes
from .._cpython import frame_at
from .._doubles import Mock
from .._errors import MisuseError
from .._matching import Pattern
from .._messages import misuse
from .._model import HasHandler
from .._text import Location
from .attribute_check import AttributeCheck
from .chain import Uses
from .check import Attempt, check_count
from .front import Line, Verb, front_class
from .lambda_form import named_chain
from .order import current_order
from .waiting import current_block, report, require_seconds, settle, settle_after, settle_within

__tracebackhide__ = __unittest = True

View = TypeVar("View")


class Verify(Verb):
    word = "verify"

    def __init__(
        self,
        count: Count = ONCE,
        within: float | None = None,
        after: float | None = None,
        partial: bool = False,
        message: str | None = None,
    ) -> None:
        _require_timing(count, within, after)
        super().__init__(partial)
        self._count = count
        self._within = within
        self._after = after
        self._waits = within is not None or after is not None
        self._message = message

    def attribute(self, line: Line, name: str) -> Any:
        return AttributeCheck(line, name)

    def take(self, handler: Handler, pattern: Pattern, location: Location, uses: Uses = ()) -> None:
        if order := current_order.get():
            order.checks += 1
        check = order.step if order else check_count
        if self._waits or current_block.get():
            self._wait(bound(check, handler, pattern, uses, self._count), handler)
        elif failure := check(handler, pattern, uses, self._count):
            raise report(failure, self._message)
        elif open_scopes:
            held()

    def _wait(self, attempt: Attempt, handler: Handler) -> None:
        if self._within is not None:
            settle_within(attempt, self._message, handler, self._within)
        elif self._after is not None:
            settle_after(attempt, self._message, self._after)
        else:
            settle(attempt, self._message, self._count.low > 0, current_order.get() is not None)


def _require_timing(count: Count, within: float | None, after: float | None) -> None:
    require_seconds("within", within)
    require_seconds("after", after)
    if within is not None and after is not None:
        raise MisuseError("Give either within or after, but not both.")
    if within is not None and count.low == 0:
        raise MisuseError(
            "within= ends as soon as the count holds, and no calls at all meet this one. "
            "Use after= to see that it still holds when the time is up."
        )


_ONCE = Verify()
_NOWHERE = (_require_timing.__code__, 0)  # only a scope reports the place of a verify


@overload
def verify(
    mock: Mock[Any, Any, View],
    /,
    times: int | None = None,
    *,
    at_least: int | None = None,
    at_most: int | None = None,
    within: float | None = None,
    after: float | None = None,
    partial: bool = False,
    message: str | None = None,
) -> View: ...
@overload
def verify(
    call: Callable[..., object],
    /,
    times: int | None = None,
    *,
    at_least: int | None = None,
    at_most: int | None = None,
    within: float | None = None,
    after: float | None = None,
    partial: bool = False,
    message: str | None = None,
) -> None: ...
def verify(
    mock: Any,
    /,
    times: int | None = None,
    *,
    at_least: int | None = None,
    at_most: int | None = None,
    within: float | None = None,
    after: float | None = None,
    partial: bool = False,
    message: str | None = None,
) -> Any:
    """Check that a call was made: exactly once, unless a count says otherwise.

        verify(mailer).send("ada@example.com", arg.contains("Ada"))
        verify(lambda: users.get(7), at_least=1)
        verify(users.save, times=0)  # with any arguments

    `within` waits up to that many seconds for another thread to make the call. `after` waits that
    long and then checks. With `partial=True`, arguments that are left out match anything.
    `message` goes at the top of a failure.
    """
    location = _NOWHERE
    if open_scopes:
        caller = frame_at(1)
        location = (caller.f_code, caller.f_lasti)
    verb = _ONCE
    if partial or message or not (times is at_least is at_most is within is after is None):
        verb = Verify(count_for(times, at_least, at_most), within, after, partial, message)
    if issubclass(type(mock), HasHandler):
        handler = mock._mockgen
        shape = handler.shape
        if not shape.sole:
            return (shape.front or front_class(shape))(verb, handler, location)
    chain = named_chain(mock, "verify", partial)
    verb.take(chain.handler, chain.pattern, location, chain.uses)
    return _refuse_arguments if issubclass(type(mock), HasHandler) else None


def _refuse_arguments(*args: object, **kwargs: object) -> None:
    raise misuse.called_after("verify")
