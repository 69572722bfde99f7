"""Time and memory of mocks at run time."""

import gc
import timeit
import tracemalloc
from collections.abc import Callable
from functools import partial
from statistics import median
from time import perf_counter
from typing import Any, NamedTuple

from mockgen import scope, verify, when

from .contenders import Contender

ROUNDS = 40
CALLS = 1000
_ROUND_SECONDS = 0.005


class Figures(NamedTuple):
    test: float  # seconds
    call: float  # seconds
    memory: float  # bytes for each call


def _seconds_each(work: Callable[[], object]) -> float:
    """With the garbage collector on, as it is in a test run."""
    timer = timeit.Timer(work, gc.enable)
    count = max(1, int(_ROUND_SECONDS / min(timer.repeat(3, 1))))
    return timer.timeit(count) / count


def _call(made: Any, count: int) -> float:
    start = perf_counter()
    for _ in range(count):
        made.get0(1)
    return (perf_counter() - start) / count


def _bytes(work: Callable[[], object]) -> tuple[int, int]:
    """What some work and its result keep allocated, and the peak on the way."""
    gc.collect()
    tracemalloc.start()
    result = work()
    gc.collect()
    measured = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    del result
    return measured


def measure(contenders: dict[str, Contender]) -> dict[str, Figures]:
    """The median of many rounds. Each round takes all in turn, so noise falls on all alike."""
    tests: dict[str, list[float]] = {name: [] for name in contenders}
    calls: dict[str, list[float]] = {name: [] for name in contenders}
    for _ in range(ROUNDS):
        for name, each in contenders.items():
            gc.collect()
            tests[name].append(_seconds_each(each))
            gc.collect()
            calls[name] += (_call(each(), CALLS) for _ in range(3))
    figures = {}
    for name, each in contenders.items():
        made = each()
        kept, _ = _bytes(lambda made=made: _call(made, 10 * CALLS))
        figures[name] = Figures(median(tests[name]), median(calls[name]), kept / (10 * CALLS))
    return figures


def steps(mock_class: Any) -> dict[str, float]:
    """Seconds for each step of the whole test, as what it adds to those before it."""

    def test(last: int) -> None:
        made = mock_class()
        if last > 0:
            when(made).get0(1).then_return("a")
        if last > 1:
            made.get0(1)
        if last > 2:
            verify(made).get0(1)

    def scoped() -> None:
        with scope():
            test(3)

    works = [*(partial(test, last) for last in range(4)), scoped]
    rounds = [[0.0, *map(_seconds_each, works)] for _ in range(ROUNDS)]
    names = ("create", "stub", "call", "verify", "a scope around them")
    return {name: median(r[i + 1] - r[i] for r in rounds) for i, name in enumerate(names)}


def creation(mock_class: Any) -> tuple[float, float]:
    """Seconds and bytes for one mock."""
    seconds = median(_seconds_each(mock_class) for _ in range(ROUNDS))
    return seconds, _bytes(lambda: [mock_class() for _ in range(1000)])[0] / 1000


def verification(mock_class: Any, count: int) -> tuple[float, float]:
    """Seconds and peak bytes for one check that matches every call."""
    seconds = []
    for is_traced in [False] * 20 + [True]:
        made = mock_class()
        when(made).get0(1).then_return("a")
        _call(made, count)

        def check(made: Any = made) -> None:
            verify(made, times=count).get0(1)

        if is_traced:
            peak = _bytes(check)[1]
        else:
            seconds.append(timeit.timeit(check, gc.enable, number=1))
    return median(seconds), peak
