"""Which test was running when a call or a mock got its number."""

from __future__ import annotations

from _thread import allocate_lock
from bisect import bisect
from itertools import count

numbers = count()
"""Numbers the calls of all mocks in one order. It is atomic, so threads need no lock."""


class Test:
    __slots__ = ("has_ended", "name", "start")

    def __init__(self, name: str) -> None:
        self.name = name
        self.start = _starts[-1]
        self.has_ended = False


Stretch = tuple[Test | None, bool]
"""A test, or None where what is made is meant for several, and whether its body is running."""

# Three lists and no records, which would be thousands more objects for each garbage collection.
_starts = [-1]
_tests: list[Test | None] = [None]
_are_bodies = [False]
_lock = allocate_lock()


def begin(test: Test | None, is_body: bool = False) -> Stretch:
    """Start a stretch, which lasts until the next, and give the one that it interrupts."""
    with _lock:
        before = _tests[-1], _are_bodies[-1]
        _tests.append(test)
        _are_bodies.append(is_body)
        _starts.append(next(numbers))
    return before


def resume(stretch: Stretch) -> None:
    test, is_body = stretch
    begin(None if test and test.has_ended else test, is_body)


def is_idle_since(number: int) -> bool:
    """Whether no mock has been made or called since then: each later number began a stretch."""
    return next(numbers) - number - 1 == len(_starts) - bisect(_starts, number)


def now() -> Stretch:
    return _tests[-1], _are_bodies[-1]


def at(number: int) -> Stretch:
    index = bisect(_starts, number) - 1
    return _tests[index], _are_bodies[index]
