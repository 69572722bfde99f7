"""One verification, in three steps: find the calls, check their count, mark them."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from .._core.count import Count
from .._matching.captor import capture
from .._matching.matcher import Found
from .._matching.pattern import Pattern
from .._messages import failures

if TYPE_CHECKING:
    from .._core.call import Entry
    from .._core.handler import Handler

__tracebackhide__ = __unittest = True

Match = tuple["Entry", Found]


class Failure(NamedTuple):
    """Why a check does not hold. The text is made only if the failure is reported."""

    text: Callable[[], str]
    is_final: bool = False  # more calls cannot mend it


Attempt = Callable[[], Failure | None]
"""Runs a check. If it holds, its calls are marked and captured; if not, nothing changes."""


def find(handler: Handler, pattern: Pattern) -> list[Match]:
    key, match = pattern.member.key, pattern.match
    log = handler.entries()
    return [
        (each, found) for each in log if each[1] == key and (found := match(each[2])) is not None
    ]


def check_count(handler: Handler, pattern: Pattern, count: Count) -> Failure | None:
    matches = find(handler, pattern)
    if not count.low <= len(matches) <= count.high:
        entries = [entry for entry, _ in matches]
        return Failure(
            lambda: failures.wrong_count(handler, pattern, count, entries),
            len(matches) > count.high,
        )
    for entry, found in matches:
        handler.verified.add(entry[0])
        if found:
            capture(found, entry[0])
    return None
