"""`verify`, in its two forms."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial as bound
from sys import _getframe
from typing import Any, TypeVar, overload

from .._core.count import ONCE, Count, count_for
from .._doubles.base import Mock
from .._errors import MisuseError
from .._matching.pattern import Pattern
from .._reflect.identity import HasHandler
from .attribute_check import AttributeCheck
from .chain import Chain
from .check import check_count
from .front import Verb
from .lambda_form import named_chain
from .order import current_order
from .waiting import require_seconds, settle, settle_after, settle_within

__tracebackhide__ = __unittest = True

View = TypeVar("View")


class Verify(Verb):
    """The class has the defaults, so that a plain `verify(mock)` has nothing to set."""

    word = "verify"
    count = ONCE
    within: float | None = None
    after: float | None = None
    message: str | None = None

    def set_timing(self, within: float | None, after: float | None) -> None:
        _require_timing(self.count, within, after)
        self.within, self.after = within, after

    def attribute(self, name: str) -> Any:
        return AttributeCheck(self, name)

    def take(self, pattern: Pattern) -> None:
        self.check(Chain(self.handler, pattern))

    def check(self, chain: Chain) -> None:
        if order := current_order.get():
            order.checks += 1
        attempt = bound(order.step if order else check_count, chain, self.count)
        if self.within is not None:
            settle_within(attempt, self.message, self.handler, self.within)
        elif self.after is not None:
            settle_after(attempt, self.message, self.after)
        else:
            settle(attempt, self.message, self.count.low > 0, order is not None)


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
    caller = _getframe(1)
    location = (caller.f_code, caller.f_lasti)
    is_whole = issubclass(type(mock), HasHandler) and not mock._mockgen.shape.sole
    named = None if is_whole else named_chain(mock, "verify", partial)
    verb = Verify(named.handler if named else mock._mockgen, location, partial)
    if not (times is at_least is at_most is None):
        verb.count = count_for(times, at_least, at_most)
    if not (within is after is None):
        verb.set_timing(within, after)
    if message:
        verb.message = message
    if named is None:
        return verb.front()
    verb.check(named)
    return None
