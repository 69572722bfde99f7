"""One verification, in three steps: find the calls, check their count, mark them."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from .._core import Call, Count, Handler, counted, open_scopes
from .._matching import Pattern, capture
from .._messages import failures
from .chain import Chain, Uses
from .trail import Trail, find

__tracebackhide__ = __unittest = True


class Failure(NamedTuple):
    """Why a check does not hold. The text is made only if the failure is reported."""

    text: Callable[[], str]
    is_final: bool = False  # more calls cannot mend it


Attempt = Callable[[], Failure | None]
"""Runs a check. If it holds, its calls are marked and captured; if not, nothing changes."""


def check_count(handler: Handler, pattern: Pattern, uses: Uses, count: Count) -> Failure | None:
    trail = Trail(Chain(handler, pattern, uses)) if uses else None
    matches = trail.ends if trail else find(handler.log[:], pattern)
    if not count.low <= len(matches) <= count.high:
        text = partial(wrong_count, Chain(handler, pattern, uses), count, list(matches))
        return Failure(text, len(matches) > count.high)
    if open_scopes:
        counted(matches)
    # The links led to the calls, so they are accounted for too.
    for call, found in (trail.links | matches if trail else matches).items():
        call._verified = True
        if found:
            capture(found, call._number)
    return None


def wrong_count(chain: Chain, count: Count, found: list[Call]) -> str:
    step = Trail(chain).furthest
    if not step.onward():
        return failures.wrong_count(step.handler, step.pattern, count, found)
    return failures.broken_chain(step.handler, step.pattern, step.onward()[0].name)
