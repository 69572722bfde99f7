"""`in_order`: checks that must follow one another."""

from __future__ import annotations

from contextvars import ContextVar
from functools import partial
from math import inf
from typing import Any

from .._core import Call, Count, Handler, counted, current_scope, in_turn
from .._errors import MisuseError
from .._matching import Captor, Pattern, Slot, capture, release
from .._messages import failures
from .._text import users_place
from .chain import Chain, Uses
from .check import Failure, check_count, wrong_count
from .leftovers import interactions
from .selection import Selection
from .trail import Matches, Trail
from .turns import START, Sharing, by_step, extend
from .waiting import settle

__tracebackhide__ = __unittest = True

current_order: ContextVar[Order | None] = ContextVar("mockgen_order", default=None)


class _Step:
    def __init__(self, chain: Chain, wanted: Count) -> None:
        self.chain = chain
        self.wanted = wanted
        self.matches: Matches = {}
        self.calls: list[Call] = []
        self._numbers: list[int] = []
        self._newest: list[Call] | None = None  # the log's last call, when it was read

    def look(self) -> list[int]:
        """Take in any new calls. One that has matched stays, though its arguments may change."""
        newest = self.chain.handler.log[-1:]
        if newest != self._newest or self.chain.uses:
            self._newest = newest
            self.trail = Trail(self.chain)
            self.matches |= self.trail.ends
            self.calls = sorted(self.matches, key=in_turn)
            self._numbers = [call._number for call in self.calls]
        return self._numbers


class Order:
    def __init__(self, exact: bool) -> None:
        self.checks = 0
        self.location = users_place()
        self.finished = self.is_open = False
        self._exact = exact
        self._steps: list[_Step] = []
        self._marked: list[Call] = []
        self._captured: list[tuple[Captor[Any], Slot]] = []
        if scope := current_scope():
            scope.begun.append(self)

    def lack(self) -> str:
        return "in_order() needs `with` before it, and the checks in its block"

    def step(self, handler: Handler, pattern: Pattern, uses: Uses, count: Count) -> Failure | None:
        """Whether the step has too many calls shows only once its turn is over."""
        if not self.is_open:  # this is a task that was started in the block, and has outlived it
            return check_count(handler, pattern, uses, count)
        steps = [*self._steps, _Step(Chain(handler, pattern, uses), count)]
        ways = _ways(steps)
        if isinstance(ways, Failure):
            return ways
        self._steps = steps
        self._mark(ways[0])
        return None

    def _close(self) -> Failure | None:
        ways = _ways(self._steps)
        if isinstance(ways, Failure):
            return self._failed(ways)
        way = max(ways, key=lambda way: (way.limit, sum(len(w.taken) for w in by_step(way))))
        if way.limit < inf:
            return self._failed(_too_many(self._steps, way, inf))
        taken = self._mark(way)
        counted(taken)
        handlers = {handler: None for step in self._steps for handler in step.trail.handlers}
        others = {
            call: None
            for handler in (handlers if self._exact else ())
            for call in interactions(Selection(handler, None))
            if call not in taken
        }
        if others:
            return self._failed(Failure(lambda: failures.not_exact(list(others)), True))
        return None

    def _failed(self, failure: Failure) -> Failure:
        self._undo()
        return failure

    def _mark(self, way: Sharing) -> Matches:
        self._undo()
        taken: Matches = {}
        for step, own in zip(self._steps, by_step(way), strict=True):
            taken |= step.trail.links
            taken |= {step.calls[i]: step.matches[step.calls[i]] for i in own.taken}
        for call, found in taken.items():
            if not call._verified:
                call._verified = True
                self._marked.append(call)
            self._captured += capture(found, call._number)
        return taken

    def _undo(self) -> None:
        for call in self._marked:
            call._verified = False
        release(self._captured)
        self._marked, self._captured = [], []

    def __enter__(self) -> None:
        self.finished = True
        if (outer := current_order.get()) and outer.is_open:
            raise MisuseError("in_order blocks do not nest. Close the first before the second.")
        self.is_open = True
        self._token = current_order.set(self)

    def __exit__(self, error_class: type[BaseException] | None, *details: object) -> None:
        self.is_open = False
        current_order.reset(self._token)
        if error_class:
            self._undo()
        elif not self.checks:
            raise MisuseError("This in_order block has no verify in it, so it checks nothing.")
        else:
            settle(self._close)


def _ways(steps: list[_Step]) -> list[Sharing] | Failure:
    ways = [START]
    for index, step in enumerate(steps):
        before, ways = ways, extend(ways, index, step.look(), step.wanted)
        if ways:
            continue
        for way in reversed(before):
            later = [call for call in step.calls if call._number > way.last]
            if len(later) >= step.wanted.low:  # it has its calls, but an earlier step has more
                return _too_many(steps, way, later[0]._number)
        return Failure(partial(_out_of_order, steps, index, before[0], inf))
    return ways


def _too_many(steps: list[_Step], way: Sharing, end: float) -> Failure:
    before = by_step(way)[way.limiting].before
    assert before
    return Failure(partial(_out_of_order, steps, way.limiting, before, end), True)


def _out_of_order(steps: list[_Step], index: int, before: Sharing, end: float) -> str:
    step = steps[index]
    found = [call for call in step.calls if call._number < end]
    last = next((c for each in steps for c in each.calls if c._number == before.last), None)
    chain = step.trail.furthest
    if chain.onward():
        return wrong_count(step.chain, step.wanted, found)
    return failures.out_of_order(chain.handler, chain.pattern, step.wanted, found, last)


def in_order(*, exact: bool = False) -> Order:
    """Hold the `verify` lines of a block to the order in which they are written, across mocks.

    A count holds for all matching calls between the step before and the step after. Other calls
    may lie between. With `exact=True` the named mocks had no other call at all.

        with in_order():
            verify(users).get(7)
            verify(mailer).send("ada@example.com", arg.any())
    """
    return Order(exact)
