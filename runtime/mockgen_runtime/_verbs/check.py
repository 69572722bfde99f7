"""One verification, in three steps: find the calls, check their count, mark them."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from .._chains import Chain, ChainCalls, Matches, find
from .._core import Call, Count, counted, in_turn, notice, open_scopes
from .._matching import capture
from .._messages import failures
from .doubts import notice_doubts, notice_uncounted
from .selection import Selection

__tracebackhide__ = __unittest = True


class Failure(NamedTuple):
    """Why a check does not hold. The text is made only if the failure is reported."""

    text: Callable[[], str]
    is_final: bool = False  # more calls cannot mend it


Attempt = Callable[[], Failure | None]
"""Runs a check. If it holds, its calls are marked and captured; if not, nothing changes."""


def check_count(chain: Chain, count: Count) -> Failure | None:
    handler, pattern, uses = chain
    if uses:
        return _check_chain(chain, count)
    matches = find(handler.calls_near(pattern), pattern)
    if not count.low <= len(matches) <= count.high:
        return Failure(partial(wrong_count, chain, count, list(matches)), len(matches) > count.high)
    if handler.unstarted or handler.missed or not count.low:
        notice_doubts(chain, matches, count)
    accept(matches)
    return None


def accept(matches: Matches) -> None:
    """Mark the calls of a check that holds, and hand their arguments to its captors."""
    if open_scopes:
        counted(matches)
    for call, found in matches.items():
        call._verified = True
        if found:
            capture(found, call._number)


def _check_chain(chain: Chain, count: Count) -> Failure | None:
    calls = ChainCalls(chain)
    if not count.low <= len(calls.ends) <= count.high:
        text = partial(wrong_count, chain, count, list(calls.ends))
        return Failure(text, len(calls.ends) > count.high)
    fewest, most = calls.bounds()
    if fewest < count.low or most > count.high:
        notice(failures.shared_mock(chain.handler, chain.pattern))
    notice_doubts(calls.steps[-1], calls.ends, count)
    accept(with_links(calls, calls.ends))
    return None


def with_links(calls: ChainCalls, ends: Matches) -> Matches:
    """The ends of a chain, and the links that led to them, in the order of the calls."""
    for handler in calls.handlers:
        handler.is_in_checked_chain |= bool(calls.links)
    for link in calls.links:
        link._verified = link._verified or None
    last = max(map(in_turn, ends), default=-1)
    links = {c: found if c._number < last else [] for c, found in calls.links_to(ends).items()}
    both = links | ends
    return {call: both[call] for call in sorted(both, key=in_turn)}


def check_only(chain: Chain) -> Failure | None:
    """That the last member of a chain had no other call, on that mock or on a like child."""
    calls = ChainCalls(chain)
    handler, pattern, _ = last = calls.steps[-1]
    family = {chain.handler: None}
    for step, following in pairwise(calls.steps):
        key = step.pattern.member.key
        children = (child for each in family for child in Selection(each, key).children())
        family = {each: None for child in children for each in child.handlers}
        family[following.handler] = None
    named = calls.ends | calls.links
    selections = [] if last.onward() else [Selection(each, pattern.member.key) for each in family]
    if others := [*{c: None for each in selections for c in each.calls() if c not in named}]:
        return Failure(partial(failures.not_only, handler.label, pattern, others), True)
    for each in selections:
        notice_uncounted(each)
    return None


def wrong_count(chain: Chain, count: Count, found: list[Call]) -> str:
    *before, step = ChainCalls(chain).steps
    if step.onward():
        return failures.broken_chain(step.handler, step.pattern, step.onward()[0].name)
    if before and not found and find(step.handler.calls(), step.pattern):
        # The call was made, but not on what this chain's link gave.
        return failures.broken_chain(
            before[-1].handler, before[-1].pattern, step.pattern.member.name
        )
    return failures.wrong_count(step.handler, step.pattern, count, found)
