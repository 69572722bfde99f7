"""`in_order`: checks that must follow one another."""

from __future__ import annotations

from contextvars import ContextVar
from typing import Any, NamedTuple

from .._core.call import Call, in_turn
from .._core.count import Count
from .._core.current import counted
from .._core.handler import Handler
from .._errors import MisuseError
from .._matching.captor import Captor, Slot, capture, release
from .._matching.pattern import Pattern
from .._messages import failures
from .check import Failure, Matches, find
from .leftovers import counts
from .waiting import settle

__tracebackhide__ = __unittest = True

current_order: ContextVar[Order | None] = ContextVar("mockgen_order", default=None)


class _Step(NamedTuple):
    handler: Handler
    pattern: Pattern
    wanted: Count
    after: int  # the number of the last call that earlier steps took
    taken: list[Call]


class Order:
    def __init__(self, exact: bool) -> None:
        self.checks = 0
        self._exact = exact
        self._steps: list[_Step] = []
        self._last: Call | None = None
        self._marked: list[Call] = []
        self._captured: list[tuple[Captor[Any], Slot]] = []

    def step(self, handler: Handler, pattern: Pattern, count: Count) -> Failure | None:
        """Take the earliest calls that will do, which leaves the most for the steps to come."""
        last = self._last
        after = last._number if last else -1
        matches = find(handler, pattern)
        later = sorted((call for call in matches if call._number > after), key=in_turn)
        # An exact count takes that many and leaves the rest; "never" and `at_most` are limits.
        too_many = len(later) > count.high and (count.low < count.high or count.high == 0)
        if len(later) < count.low or too_many:
            return Failure(
                lambda: failures.out_of_order(handler, pattern, count, list(matches), last),
                too_many,
            )
        taken = later[: count.low]
        self._mark({call: matches[call] for call in taken})
        self._steps.append(_Step(handler, pattern, count, after, taken))
        if taken:
            self._last = taken[-1]
        return None

    def _mark(self, matches: Matches) -> None:
        counted(matches)
        for call, found in matches.items():
            if not call._verified:
                call._verified = True
                self._marked.append(call)
            self._captured += capture(found, call._number)

    def _close(self) -> Failure | None:
        """Give open-ended steps the further calls that came in their turn, and look for others."""
        taken = {call for step in self._steps for call in step.taken}
        end = float("inf")
        for step in reversed(self._steps):
            if step.wanted.low < step.wanted.high:
                further = {
                    call: found
                    for call, found in find(step.handler, step.pattern).items()
                    if step.after < call._number < end and call not in taken
                }
                self._mark(further)
                taken.update(further)
            end = step.taken[0]._number if step.taken else end
        if not self._exact:
            return None
        others = [
            call
            for handler in dict.fromkeys(step.handler for step in self._steps)
            for call in handler.calls()
            if call not in taken and counts(handler, call)
        ]
        if not others:
            return None
        self._undo()
        return Failure(lambda: failures.not_exact(others), True)

    def _undo(self) -> None:
        for call in self._marked:
            call._verified = False
        release(self._captured)

    def __enter__(self) -> None:
        if current_order.get():
            raise MisuseError("in_order blocks do not nest. Close the first before the second.")
        self._token = current_order.set(self)

    def __exit__(self, error_class: type[BaseException] | None, *details: object) -> None:
        current_order.reset(self._token)
        if error_class:
            self._undo()
        elif not self.checks:
            raise MisuseError("This in_order block has no verify in it, so it checks nothing.")
        else:
            settle(self._close)


def in_order(*, exact: bool = False) -> Order:
    """Hold the `verify` lines of a block to the order in which they are written, across mocks.

    Other calls may lie between. With `exact=True` the named mocks had no other call at all.

        with in_order():
            verify(users).get(7)
            verify(mailer).send("ada@example.com", arg.any())
    """
    return Order(exact)
