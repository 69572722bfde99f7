"""One verification, in three steps: find the calls, check their count, mark them."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from .._core.call import Call
from .._core.count import Count
from .._core.current import counted
from .._core.handler import Handler
from .._matching.captor import capture
from .._matching.matcher import Found
from .._matching.pattern import Pattern
from .._messages import failures

__tracebackhide__ = __unittest = True

Matches = dict[Call, Found]
"""The calls that match, each with what captors would take from it."""


class Failure(NamedTuple):
    """Why a check does not hold. The text is made only if the failure is reported."""

    text: Callable[[], str]
    is_final: bool = False  # more calls cannot mend it


Attempt = Callable[[], Failure | None]
"""Runs a check. If it holds, its calls are marked and captured; if not, nothing changes."""


def find(handler: Handler, pattern: Pattern) -> Matches:
    key = pattern.member.key
    matches = {}
    for call in handler.log[:]:
        if call._member.key == key and (found := pattern.match(call._values)) is not None:
            matches[call] = found
    return matches


def check_count(handler: Handler, pattern: Pattern, count: Count) -> Failure | None:
    matches = find(handler, pattern)
    if not count.low <= len(matches) <= count.high:
        text = partial(failures.wrong_count, handler, pattern, count, list(matches))
        return Failure(text, len(matches) > count.high)
    counted(matches)
    for call, found in matches.items():
        call._verified = True
        if found:
            capture(found, call._number)
    return None
