"""Which test was running when a call or a mock got its number."""

from __future__ import annotations

from bisect import bisect
from operator import attrgetter
from typing import NamedTuple

from .call import next_number


class Test:
    __slots__ = ("has_ended", "name")

    def __init__(self, name: str) -> None:
        self.name = name
        self.has_ended = False


class Stretch(NamedTuple):
    """It lasts until the next. `test` is None where what is made is meant for several tests."""

    start: int
    test: Test | None
    is_body: bool


_stretches = [Stretch(-1, None, False)]


def begin(test: Test | None, is_body: bool = False) -> Stretch:
    """Start a stretch, and give the one that it interrupts."""
    before = _stretches[-1]
    _stretches.append(Stretch(next_number(), test, is_body))
    return before


def resume(stretch: Stretch) -> None:
    begin(None if stretch.test and stretch.test.has_ended else stretch.test, stretch.is_body)


def now() -> Stretch:
    return _stretches[-1]


def at(number: int) -> Stretch:
    return _stretches[bisect(_stretches, number, key=attrgetter("start")) - 1]
