"""How the CPU time of a verb grows when its input is ten times the size."""

import gc
from collections.abc import Callable
from time import process_time

from mockgen import in_order, mock, patch, scope, verify, when

SIZES = (100, 1000)
_ROUNDS = 5

Work = Callable[[], object]


class Query:
    def where(self, key: object) -> "Query":
        return self

    def count(self) -> int:
        return 0

    def note(self, key: int) -> None: ...


def _steps(size: int) -> Work:
    made = mock(Query)
    for key in range(size):
        made.note(key)

    def work() -> None:
        with in_order():
            for key in range(size):
                verify(made).note(key)

    return work


def _alternating(size: int) -> Work:
    made = mock(Query)
    for key in range(size):
        made.note(key % 2)

    def work() -> None:
        with in_order(exact=True):
            for key in range(size):
                verify(made).note(key % 2)

    return work


def _chains(size: int) -> Work:
    made = mock(Query)
    return lambda: [when(lambda k=k: made.where(k).count()).then_return(k) for k in range(size)]


def _shared_link(size: int) -> Work:
    made = mock(Query)

    def work() -> None:
        for key in range(size):
            when(lambda key=key: made.where("all").where(key).count()).then_return(key)
        for key in range(size):
            assert made.where("all").where(key).count() == key

    return work


def _children(size: int, key: Callable[[int], object] = int) -> Work:
    made = mock(Query, unstubbed="deep")
    return lambda: [made.where(key(number)) for number in range(size)]


def _checks(size: int) -> Work:
    made = mock(Query)
    for key in range(size):
        made.note(key)
    return lambda: [verify(made).note(key) for key in range(size)]


def _patches(size: int) -> Work:
    objects = [Query() for _ in range(size)]
    return lambda: [patch(each.count) for each in objects]


WORKS: dict[str, Callable[[int], Work]] = {
    "`in_order` with n steps over n calls": _steps,
    "`in_order(exact=True)` over two alternating calls": _alternating,
    "making n chain stubs": _chains,
    "n chain stubs with a shared first link, each called": _shared_link,
    "n children of a deep mock, by an int": _children,
    "n children of a deep mock, by a dict": lambda size: _children(size, lambda n: {"id": n}),
    "n checks over n calls": _checks,
    "`patch(obj.method)` on n objects": _patches,
}


def _seconds(prepare: Callable[[int], Work], size: int) -> float:
    with scope(unused_stubs="ignore"):
        work = prepare(size)
        gc.collect()
        start = process_time()
        work()
        return process_time() - start


def measure() -> dict[str, list[float]]:
    """The least CPU time of each work, at each size."""
    return {
        name: [min(_seconds(prepare, size) for _ in range(_ROUNDS)) for size in SIZES]
        for name, prepare in WORKS.items()
    }
