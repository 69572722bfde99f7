"""A test that patches one thing, beside `unittest.mock.patch`, as more modules are loaded."""

import gc
import json
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from statistics import median
from timeit import timeit
from types import ModuleType
from unittest import mock

from mockgen import patch, scope, verify, when

MODULE_COUNTS = (200, 2000)
_NAMES_IN_A_MODULE = 50
_ROUNDS, _RUNS = 15, 10

Test = Callable[[], None]


def rate(currency: str, fresh: bool = False) -> float:
    raise ConnectionError


class Radio:
    def __init__(self, port: str) -> None:
        raise OSError

    def send(self, data: bytes) -> int:
        raise OSError


def _our_function() -> None:
    with scope():
        when(patch(rate)).then_return(1.5)
        assert rate("CHF") == 1.5
        verify(lambda: rate("CHF"))


def _their_function(**options: bool) -> None:
    with mock.patch(f"{__name__}.rate", return_value=1.5, **options) as fake:
        assert rate("CHF") == 1.5
        fake.assert_called_once_with("CHF")


def _our_class() -> None:
    with scope():
        when(patch(Radio).send).then_return(1)
        assert Radio("port").send(b"a") == 1
        verify(lambda: Radio("port"))


def _their_class(**options: bool) -> None:
    with mock.patch(f"{__name__}.Radio", **options) as fake:
        fake.return_value.send.return_value = 1
        assert Radio("port").send(b"a") == 1
        fake.assert_called_once_with("port")


def _our_c_function() -> None:
    with scope():
        when(patch(time.sleep)).then_return(None)
        time.sleep(60)
        verify(lambda: time.sleep(60))


def _their_c_function(**options: bool) -> None:
    with mock.patch("time.sleep", return_value=None, **options) as fake:
        time.sleep(60)
        fake.assert_called_once_with(60)


COLUMNS = ("mockgen", "`mock.patch`", "with `autospec`")
_TESTS: dict[str, tuple[Test, Test, Test]] = {
    name: (ours, theirs, partial(theirs, autospec=True))
    for name, ours, theirs in [
        ("a function", _our_function, _their_function),
        ("a class", _our_class, _their_class),
        ("a function written in C", _our_c_function, _their_c_function),
    ]
}


def _load_modules(total: int) -> None:
    for number in range(len(sys.modules), total):
        module = sys.modules[f"filler{number}"] = ModuleType(f"filler{number}")
        module.__file__ = f"site-packages/filler{number}.py"
        vars(module).update({f"name{n}": object() for n in range(_NAMES_IN_A_MODULE)})


def _seconds(test: Test) -> float:
    return timeit(test, gc.enable, time.process_time, _RUNS) / _RUNS


def _measure_here() -> dict[str, list[float]]:
    seconds = {}
    for count in MODULE_COUNTS:
        _load_modules(count)
        for name, tests in _TESTS.items():
            rounds = [list(map(_seconds, tests)) for _ in range(_ROUNDS)]
            work = f"{name}, {len(sys.modules):,} modules"
            seconds[work] = [median(column) for column in zip(*rounds, strict=True)]
    return dict(sorted(seconds.items(), key=lambda row: row[0].partition(",")[0]))


def measure() -> dict[str, list[float]]:
    """CPU seconds for each of `COLUMNS`. It takes a process of its own, which has few modules."""
    command = [sys.executable, "-m", __name__]
    seconds: dict[str, list[float]] = json.loads(subprocess.check_output(command))
    return seconds


if __name__ == "__main__":
    print(json.dumps(_measure_here()))
