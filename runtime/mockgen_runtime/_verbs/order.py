"""`in_order`: checks that must follow one another."""

from __future__ import annotations

from contextvars import ContextVar
from typing import TYPE_CHECKING, Any, NamedTuple

from .._core.count import Count
from .._errors import MisuseError
from .._matching.captor import Captor, Slot, capture, release
from .._matching.pattern import Pattern
from .._messages import failures
from .check import Failure, find
from .leftovers import counts
from .waiting import settle

if TYPE_CHECKING:
    from .._core.call import Entry
    from .._core.handler import Handler

__tracebackhide__ = __unittest = True

current_order: ContextVar[Order | None] = ContextVar("mockgen_order", default=None)


class _Step(NamedTuple):
    handler: Handler
    pattern: Pattern
    wanted: Count
    after: int  # the number of the last call that earlier steps took
    taken: list[Entry]


class Order:
    def __init__(self, exact: bool) -> None:
        self.checks = 0
        self._exact = exact
        self._steps: list[_Step] = []
        self._last: tuple[Handler, Entry] | None = None
        self._marked: list[tuple[Handler, int]] = []
        self._captured: list[tuple[Captor[Any], Slot]] = []

    def step(self, handler: Handler, pattern: Pattern, count: Count) -> Failure | None:
        """Take the earliest calls that will do, which leaves the most for the steps to come."""
        last = self._last
        after = last[1][0] if last else -1
        matches = sorted(find(handler, pattern), key=lambda match: match[0][0])
        later = [match for match in matches if match[0][0] > after]
        # An exact count takes that many and leaves the rest; "never" and `at_most` are limits.
        too_many = len(later) > count.high and (count.low < count.high or count.high == 0)
        if len(later) < count.low or too_many:
            entries = [entry for entry, _ in matches]
            return Failure(
                lambda: failures.out_of_order(handler, pattern, count, entries, last), too_many
            )
        taken = later[: count.low]
        self._mark(handler, taken)
        self._steps.append(_Step(handler, pattern, count, after, [entry for entry, _ in taken]))
        if taken:
            self._last = (handler, taken[-1][0])
        return None

    def _mark(self, handler: Handler, matches: list[Any]) -> None:
        for entry, found in matches:
            if entry[0] not in handler.verified:
                handler.verified.add(entry[0])
                self._marked.append((handler, entry[0]))
            self._captured += capture(found, entry[0])

    def _close(self) -> Failure | None:
        """Give open-ended steps the further calls that came in their turn, and look for others."""
        taken = {entry[0] for step in self._steps for entry in step.taken}
        end = float("inf")
        for step in reversed(self._steps):
            if step.wanted.low < step.wanted.high:
                further = [
                    match
                    for match in find(step.handler, step.pattern)
                    if step.after < match[0][0] < end and match[0][0] not in taken
                ]
                self._mark(step.handler, further)
                taken.update(entry[0] for entry, _ in further)
            end = step.taken[0][0] if step.taken else end
        if not self._exact:
            return None
        others = [
            (handler, entry)
            for handler in dict.fromkeys(step.handler for step in self._steps)
            for entry in handler.entries()
            if entry[0] not in taken and counts(handler, entry)
        ]
        if not others:
            return None
        self._undo()
        return Failure(lambda: failures.not_exact(others), True)

    def _undo(self) -> None:
        for handler, number in self._marked:
            handler.verified.discard(number)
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
