"""Sharing calls out among the steps of an `in_order`, as a pure function of their numbers.

A step's turn lasts from the last call that the steps before it take to the first call that the
steps after it take. It has to take every call that matches it in that time. For a step that
wants at least one call, the turn is also over when a call that matches only other steps follows
the calls that it took, as when a loop goes round again.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from .._core import Count


class Sharing(NamedTuple):
    """One way in which the steps so far can hold, as the last of them sees it."""

    before: Sharing | None
    taken: range  # of the step's matching calls, by index
    total: int  # how many calls the steps took
    last: int  # the number of the last call that any step took
    limit: float  # the next call to be taken must come no later than this one, which was left over
    limiting: int  # the step that it was left over from


START = Sharing(None, range(0), 0, -1, inf, -1)


def extend(
    ways: list[Sharing], step: int, numbers: list[int], count: Count, of_all: list[int]
) -> list[Sharing]:
    """The ways that take in one more step, those that end earliest first.

    `numbers` are those of the step's calls, and `of_all` those of the calls of all steps.
    """
    best: dict[int, Sharing] = {}
    for way in _extended(ways, step, numbers, count, of_all):
        if way.last not in best or way.limit > best[way.last].limit:
            best[way.last] = way
    return [best[last] for last in sorted(best)]


def _extended(
    ways: list[Sharing], step: int, numbers: list[int], count: Count, of_all: list[int]
) -> Iterator[Sharing]:
    def number(index: int) -> float:
        return numbers[index] if index < len(numbers) else inf

    reached = 0  # a later way that ends on the same call as an earlier one offers nothing new
    for way in ways:
        start = bisect_right(numbers, way.last)
        if count.low == 0:
            limit, limiting = min((way.limit, way.limiting), (number(start), step))
            yield Sharing(way, range(0), way.total, way.last, limit, limiting)
        if number(start) <= way.limit:
            fewest, most = start + max(count.low, 1), min(start + count.high, len(numbers))
            for end in range(max(fewest, reached + 1), most + 1):
                last, left_over = numbers[end - 1], number(end)
                is_over = left_over == inf or of_all[bisect_right(of_all, last)] < left_over
                limit = inf if is_over else left_over
                yield Sharing(way, range(start, end), way.total + end - start, last, limit, step)
                reached = end


def by_step(way: Sharing) -> list[Sharing]:
    """A way as each of its steps saw it, first to last."""
    found = []
    while way.before:
        found.append(way)
        way = way.before
    return found[::-1]
