"""Finding the calls that a test names. A chain follows the results that calls really gave."""

from __future__ import annotations

from collections.abc import Iterable
from math import inf
from typing import NamedTuple

from .._core import Call, Handler, in_turn
from .._errors import MisuseError
from .._matching import Found, Pattern, is_by_likeness
from .._text import show
from .chain import ENTERING, Chain
from .shared_mock import likely_made_through

__tracebackhide__ = __unittest = True

Matches = dict[Call, Found]
"""The calls that match, each with what captors would take from it."""


def find(calls: Iterable[Call], pattern: Pattern) -> Matches:
    key = pattern.member.key
    matches = {}
    for call in calls:
        if call._member.key == key and (found := pattern.match(call._values)) is not None:
            matches[call] = found
    if len(matches) > 1 and any(matches.values()):
        return {c: found for c, found in matches.items() if not is_by_likeness(found)} or matches
    return matches


class _Way(NamedTuple):
    """How a call may have been reached. `links` are the calls that gave each mock on the way."""

    is_certain: bool = True
    is_likely: bool = True
    links: tuple[Matches, ...] = ()


class ChainCalls:
    """`ends` are the last calls of a chain, and `links` are all that match the steps before."""

    def __init__(self, chain: Chain) -> None:
        self.ends: Matches = {}
        self.links: Matches = {}
        self.handlers = {chain.handler: None}
        self.steps = [chain]  # those on the way to the furthest that any call reached
        self._ways: dict[Call, _Way] = {}
        if chain.onward():
            self._follow([chain], dict.fromkeys(_own_calls(chain.handler), _Way()))
            _require_names(self.steps[-1])
        else:
            self.ends = find(chain.handler.calls_near(chain.pattern), chain.pattern)

    def bounds(self) -> tuple[int, int]:
        """How few and how many ends there may be. The two differ where links share a mock."""
        if not self._ways:
            return len(self.ends), len(self.ends)
        return sum(way.is_certain for way in self._ways.values()), len(self._ways)

    def links_to(self, ends: Iterable[Call]) -> Matches:
        """The links that led to some of the ends."""
        groups = {
            id(each): each for end in ends if end in self._ways for each in self._ways[end].links
        }
        return {call: found for group in groups.values() for call, found in group.items()}

    def _follow(self, steps: list[Chain], reached: dict[Call, _Way]) -> None:
        """`reached` are the calls to the last step's mock that the steps before may have led to."""
        step = steps[-1]
        self.handlers[step.handler] = None
        if len(step.uses) < len(self.steps[-1].uses):
            self.steps = steps
        matches = find(reached, step.pattern)
        if not step.onward():
            for call in filter(set(step.handler.calls()).__contains__, matches):
                if reached[call].is_likely:
                    self.ends[call] = matches[call]
                if call not in self._ways or self._ways[call][:2] < reached[call][:2]:
                    self._ways[call] = reached[call]
            return
        self.links |= {call: found for call, found in matches.items() if reached[call].is_likely}
        by_result: dict[int, list[Call]] = {}
        for call in _own_calls(step.handler):
            by_result.setdefault(id(call._result), []).append(call)
        # A call that raised or gave None has led nowhere.
        for call in {id(c._result): c for c in matches if c._result is not None}.values():
            following = step.through(call._result)
            if following is None:
                raise MisuseError(
                    f"{call} gave {show(call._result)}, which is no mock, so what was done with "
                    "it is unknown.\nStub the whole chain with when(lambda: ...), or end it there."
                )
            givers = by_result[id(call._result)]
            self._follow([*steps, following], _ways_on(steps, following, givers, matches, reached))


def _ways_on(
    steps: list[Chain],
    following: Chain,
    givers: list[Call],
    matches: Matches,
    reached: dict[Call, _Way],
) -> dict[Call, _Way]:
    """The calls on the next mock that may have been made on what a matching call gave.

    `givers` are all the calls that gave that mock.
    """
    wanted = [call for call in givers if call in matches]
    likely = {call: matches[call] for call in wanted if reached[call].is_likely}
    first, calls = min(wanted, key=in_turn), _own_calls(following.handler)
    is_child = any(child.result is first._result for child in steps[-1].handler.children)
    if is_child and len(likely) == len(givers):
        guessed = set(calls)
    else:
        guessed = likely_made_through(likely, givers, calls, following.pattern.member.key)
    # A call is certain until the code has got the mock in another way too.
    others = [c._number for c in givers if not (c in matches and reached[c].is_certain)]
    if first.name not in ENTERING and any(each.handler is following.handler for each in steps):
        others.append(-1)
    certain_until = min(others, default=inf)
    links = (*reached[first].links, likely)
    return {
        call: _Way(call._number <= certain_until, call in guessed, links)
        for call in calls
        if call._number > first._number or call in guessed
    }


def _own_calls(handler: Handler) -> list[Call]:
    unlogged = handler.recorder.unlogged if handler.recorder else []
    return [call for call in (*unlogged, *handler.calls()) if call._subject is handler.subject]


def _require_names(step: Chain) -> None:
    """Where no call led, the types still show a name or an argument to be wrong."""
    while step.onward():
        stubs = step.handler.stubs.get(step.pattern.member.key, ())
        stubbed = (step.through(stub.fixed_value) for stub in stubs)
        step = next(filter(None, stubbed), None) or step.by_type()[1]
