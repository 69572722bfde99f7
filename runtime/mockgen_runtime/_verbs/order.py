"""`in_order`: checks that must follow one another."""

from __future__ import annotations

from bisect import bisect_right
from contextvars import ContextVar
from functools import partial
from math import inf
from typing import Any, NamedTuple

from .._chains import Chain, ChainCalls, Matches
from .._core import Call, Count, counted, current_scope, in_turn, notice
from .._cpython import users_place
from .._errors import MisuseError
from .._matching import SCALARS, Captor, Slot, capture, release
from .._messages import failures
from .check import Failure, with_links, wrong_count
from .doubts import notice_doubts, notice_uncounted
from .leftovers import interactions
from .order_sharing import START, Sharing, by_step, extend
from .selection import Selection
from .waiting import settle

__tracebackhide__ = __unittest = True

current_order: ContextVar[Order | None] = ContextVar("mockgen_order", default=None)


class _Named:
    """The calls that a line names. Steps that name the same share one."""

    def __init__(self, chain: Chain) -> None:
        self.chain = chain
        self.matches: Matches = {}
        self.calls: list[Call] = []
        self.numbers: list[int] = []
        self._newest: list[Call] | None = None  # the log's last call, when it was read

    def look(self) -> None:
        """Take in any new calls. One that has matched stays, though its arguments may change."""
        newest = self.chain.handler.log[-1:]
        if newest != self._newest or self.chain.uses:
            self._newest = newest
            self.search = ChainCalls(self.chain)
            self.matches |= self.search.ends
            self.calls = sorted(self.matches, key=in_turn)
            self.numbers = [call._number for call in self.calls]

    def taking(self, calls: list[Call]) -> Matches:
        ends = {call: self.matches[call] for call in calls}
        return with_links(self.search, ends) if self.chain.uses else ends


class _Step(NamedTuple):
    named: _Named
    wanted: Count


class Order:
    """A step fails at once if it lacks calls. Whether it has too many shows as the block closes."""

    def __init__(self, exact: bool) -> None:
        self.checks = 0
        self.location = users_place()
        self.finished = self.is_open = False
        self.is_exact = exact
        self._steps: list[_Step] = []
        self._named: dict[object, _Named] = {}
        self._last: Call | None = None  # that the steps need, if each takes as few as it can
        self._marked: list[Call] = []
        self._captured: list[tuple[Captor[Any], Slot]] = []
        self._spare: list[tuple[Captor[Any], Slot]] = []  # of calls that a later step may need
        if scope := current_scope():
            scope.begun.append(self)

    def lack(self) -> str:
        return "in_order() needs `with` before it, and the checks in its block"

    def step(self, chain: Chain, count: Count) -> Failure | None:
        named = self._named.setdefault(_identity(chain), _Named(chain))
        named.look()
        if len(set(named.search.bounds())) > 1:
            notice(failures.shared_mock(chain.handler, chain.pattern))
        start = bisect_right(named.numbers, self._last._number if self._last else -1)
        if len(named.calls) - start < count.low:
            return Failure(partial(_out_of_order, _Step(named, count), self._last, inf))
        self._steps.append(_Step(named, count))
        notice_doubts(named.search.steps[-1], named.matches, count)
        # The block may read a captor before the next step shows which calls are this one's.
        if needed := named.calls[start : start + count.low]:
            release([each for each in self._spare if each[1][0] >= needed[0]._number])
            self._last, self._spare = needed[-1], []
        self._mark(named.taking(needed))
        self._spare += self._mark(named.taking(named.calls[start + count.low : start + count.high]))
        return None

    def _close(self) -> Failure | None:
        self._undo()
        for named in self._named.values():
            named.look()
        way = _best_way(self._steps)
        if isinstance(way, Failure):
            return way
        taken: Matches = {}
        for (named, _), own in zip(self._steps, by_step(way), strict=True):
            self._mark(its := named.taking(named.calls[own.taken.start : own.taken.stop]))
            taken |= its
        counted(taken)
        for named in self._named.values() if self.is_exact else ():
            notice_uncounted(Selection(named.chain.handler, None))
        searches = [named.search for named in self._named.values()] if self.is_exact else []
        taken |= {link: [] for search in searches for link in search.links}
        others = {
            call: None
            for handler in {handler: None for search in searches for handler in search.handlers}
            for call in interactions(Selection(handler, None))
            if call not in taken
        }
        if others:
            self._undo()
            return Failure(lambda: failures.not_exact(list(others)), True)
        return None

    def _mark(self, matches: Matches) -> list[tuple[Captor[Any], Slot]]:
        captured = []
        for call, found in matches.items():
            if not call._verified:
                call._verified = True
                self._marked.append(call)
            captured += capture(found, call._number)
        self._captured += captured
        return captured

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


def _identity(chain: Chain) -> object:
    """The same for two lines that plainly name the same calls."""
    handler, pattern, uses = chain
    values = tuple(each if type(each) in SCALARS else (id(each),) for each in pattern.values)
    return object() if uses else (handler, pattern.member.key, values)


def _best_way(steps: list[_Step]) -> Sharing | Failure:
    named = {step.named: None for step in steps}
    all_numbers = sorted({number for each in named for number in each.numbers})
    ways = [START]
    for index, (each, wanted) in enumerate(steps):
        before, ways = ways, extend(ways, index, each.numbers, wanted, all_numbers)
        if not ways:  # the step has its calls, but an earlier one has too many before them
            starts = [(way, bisect_right(each.numbers, way.last)) for way in reversed(before)]
            fitting = [(w, start) for w, start in starts if start + wanted.low <= len(each.numbers)]
            if not fitting:
                return Failure(partial(_out_of_order, steps[index], None, inf), True)
            return _too_many(steps, fitting[0][0], each.numbers[fitting[0][1]])
    way = max(ways, key=lambda way: (way.limit, way.total))
    return _too_many(steps, way, inf) if way.limit < inf else way


def _too_many(steps: list[_Step], way: Sharing, end: float) -> Failure:
    before = by_step(way)[way.limiting].before
    assert before
    last = next((c for step in steps for c in step.named.calls if c._number == before.last), None)
    return Failure(partial(_out_of_order, steps[way.limiting], last, end), True)


def _out_of_order(step: _Step, last: Call | None, end: float) -> str:
    found = [call for call in step.named.calls if call._number < end]
    chain = step.named.search.steps[-1]
    if chain.onward():
        return wrong_count(step.named.chain, step.wanted, found)
    return failures.out_of_order(chain.handler, chain.pattern, step.wanted, found, last)


def in_order(*, exact: bool = False) -> Order:
    """Hold the `verify` lines of a block to the order in which they are written, across mocks.

    A count holds from the step before up to the next call that matches another step. Other calls
    may lie between. With `exact=True` the named mocks had no other call at all.

        with in_order():
            verify(users).get(7)
            verify(mailer).send("ada@example.com", arg.any())
    """
    return Order(exact)
