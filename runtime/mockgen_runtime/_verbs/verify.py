"""`verify`, in its two forms."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial as bound
from typing import Any, TypeVar, overload

from .._chains import Chain, ChainCalls, Uses
from .._core import (
    ONCE,
    UNLIMITED,
    Count,
    Doubt,
    Handler,
    check_pattern,
    count_for,
    held,
    notice_later,
    open_scopes,
    timeline,
)
from .._cpython import Location, frame_at, users_place
from .._doubles import Mock
from .._errors import MisuseError
from .._matching import Pattern
from .._messages import misuse
from .._model import HasHandler
from .attribute_check import AttributeCheck
from .check import Attempt, Failure, check_count, check_only, wrong_count
from .lambda_form import named_chain
from .order import current_order
from .views import Line, Verb, view_class
from .waiting import current_block, report, require_seconds, settle, settle_after, settle_within

__tracebackhide__ = __unittest = True

View = TypeVar("View")
Check = Callable[[Chain, Count], Failure | None]


class Verify(Verb):
    word = "verify"

    def __init__(
        self,
        count: Count = ONCE,
        within: float | None = None,
        after: float | None = None,
        partial: bool = False,
        message: str | None = None,
        only: bool = False,
    ) -> None:
        _require_timing(count, within, after)
        super().__init__(partial)
        self._count = count
        self._within = within
        self._after = after
        self._waits = within is not None or after is not None
        self._message = message
        self._only = only

    def attribute(self, line: Line, name: str) -> Any:
        return AttributeCheck(line, name)

    def take(self, handler: Handler, pattern: Pattern, location: Location, uses: Uses = ()) -> None:
        chain, count = Chain(handler, pattern, uses), self._count
        if open_scopes:
            check_pattern(handler, pattern, location)
        check: Check = check_count
        if (order := current_order.get()) and order.is_open:
            order.checks += 1
            check = order.step
        if self._only:
            check = bound(_with_no_other, check)
        elif count.high == UNLIMITED and not count.low and not (order and order.is_exact):
            _notice_unless_marking(handler)
        if self._waits or current_block.get():
            self._wait(bound(check, chain, count), handler)
        elif failure := check(chain, count):
            raise report(failure, self._message)
        elif open_scopes:
            held()

    def _wait(self, attempt: Attempt, handler: Handler) -> None:
        if self._within is not None:
            settle_within(attempt, self._message, handler, self._within)
        elif self._after is not None:
            settle_after(attempt, self._message, self._after)
        else:
            order = current_order.get()
            settle(attempt, self._message, self._count.low > 0, bool(order and order.is_open))


def _with_no_other(check: Check, chain: Chain, count: Count) -> Failure | None:
    failure = check_only(chain)
    if failure and len(ChainCalls(chain).ends) < count.low:  # that the call is missing comes first
        return Failure(bound(wrong_count, chain, count, list(ChainCalls(chain).ends)), True)
    return failure or check(chain, count)


def _notice_unless_marking(handler: Handler) -> None:
    """`at_least=0` has one use: it marks calls for a later `verify_no_more_calls`."""
    number = next(timeline.numbers)
    text = "at_least=0 holds whatever the code does. Ask for at_least=1, or remove the check."
    _, is_of_body = timeline.at(handler.subject.number)
    is_settled = lambda: handler.all_checked_at > number  # noqa: E731
    notice_later(Doubt(is_settled, lambda: text, users_place(), waits_for_teardown=not is_of_body))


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
    only: bool = False,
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
    only: bool = False,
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
    only: bool = False,
) -> Any:
    """Check that a call was made: exactly once, unless a count says otherwise.

        verify(mailer).send("ada@example.com", arg.contains("Ada"))
        verify(lambda: users.get(7), at_least=1)
        verify(users.save, times=0)  # with any arguments

    `within` waits up to that many seconds for another thread to make the call. `after` waits that
    long and then checks. With `partial=True`, arguments that are left out match anything.
    With `only=True`, the member must have had no other call. `message` goes at the top of a
    failure.
    """
    location = _NOWHERE
    if open_scopes:
        caller = frame_at(1)
        location = (caller.f_code, caller.f_lasti)
    verb = _ONCE
    if partial or message or only or not (times is at_least is at_most is within is after is None):
        verb = Verify(count_for(times, at_least, at_most), within, after, partial, message, only)
    if issubclass(type(mock), HasHandler):
        handler = mock._mockgen
        shape = handler.shape
        if not shape.sole:
            return (shape.view_class or view_class(shape))(verb, handler, location)
    chain = named_chain(mock, "verify", partial)
    verb.take(chain.handler, chain.pattern, location, chain.uses)
    return _refuse_arguments if issubclass(type(mock), HasHandler) else None


def _refuse_arguments(*args: object, **kwargs: object) -> None:
    raise misuse.called_after("verify")
