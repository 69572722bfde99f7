"""Time and memory of whole commands, each beside its yardstick."""

import compileall
import importlib
import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from itertools import count
from pathlib import Path
from statistics import median
from time import perf_counter, sleep
from typing import NamedTuple

from .subjects import service_source

MOCKGEN = ["-m", "mockgen", "generate", "-q"]
_edits = count()


class Pair(NamedTuple):
    work: str
    ours: float
    yardstick: str
    theirs: float


def _run(folder: Path, arguments: list[str]) -> tuple[float, int]:
    """Seconds, and peak bytes of memory."""
    start = perf_counter()
    with subprocess.Popen(
        [sys.executable, *arguments], cwd=folder, stdout=subprocess.DEVNULL
    ) as child:
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise SystemExit(f"{arguments} failed")
    return perf_counter() - start, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def medians(
    folder: Path, rounds: int, *commands: list[str], before: Callable[[], object] = lambda: None
) -> list[float]:
    times: list[list[float]] = [[] for _ in commands]
    for _ in range(rounds):
        before()
        for taken, command in zip(times, commands, strict=True):
            taken.append(_run(folder, command)[0])
    return [median(taken) for taken in times]


def clear(folder: Path) -> None:
    for name in (".mockgen_cache", ".mypy_cache", "tests"):
        shutil.rmtree(folder / name, ignore_errors=True)


def _app(folder: Path, classes: int) -> Path:
    """A configured project of modules with ten classes of 20 methods each."""
    (folder / "app").mkdir(parents=True)
    (folder / "app" / "__init__.py").touch()
    (folder / "pyproject.toml").write_text('[tool.mockgen]\ntargets = ["app"]\nrecursive = true\n')
    for module in range(classes // 10):
        source = "".join(service_source(f"Service{index}", 20) for index in range(10))
        (folder / "app" / f"part{module}.py").write_text(source)
    return folder


def compile_ahead() -> None:
    """As pip does when it installs. Without bytecode, every start would measure the compiler."""
    for name in ("click", "jinja2", "mockgen", "mockgen_runtime", "mypy"):
        compileall.compile_dir(importlib.import_module(name).__path__[0], quiet=2)


def imports(folder: Path) -> list[Pair]:
    def seconds(statement: str) -> float:
        code = f"from time import perf_counter as t; s = t(); {statement}; print(t() - s)"
        return float(subprocess.check_output([sys.executable, "-c", code], cwd=folder))

    statements = ["import mockgen", "from mockgen import arg, verify, when", "import unittest.mock"]
    rounds = [list(map(seconds, statements)) for _ in range(30)]
    *ours, theirs = map(median, zip(*rounds, strict=True))
    return [
        Pair(f"`{statements[i]}`", each, f"`{statements[-1]}`", theirs)
        for i, each in enumerate(ours)
    ]


def cold(folder: Path) -> Pair:
    folder.mkdir()
    (folder / "use.py").write_text("import httpx\n")
    commands = [*MOCKGEN, "httpx"], ["-m", "mypy", "use.py"]
    ours, theirs = medians(folder, 5, *commands, before=lambda: clear(folder))
    return Pair("cold `generate httpx`", ours, "cold mypy on `import httpx`", theirs)


def warm(folder: Path) -> list[Pair]:
    _app(folder, 100)
    mypy, click = ["-m", "mypy", "app"], ["-c", "import click"]
    medians(folder, 1, MOCKGEN, mypy)

    def edit() -> None:
        with (folder / "app" / "part0.py").open("a") as file:
            file.write(f"    def added{next(_edits)}(self) -> None: ...\n")

    edited = medians(folder, 30, MOCKGEN, mypy, before=edit)
    sleep(3)  # a file that has only just changed is read as well as looked at
    idle, check, bare = medians(folder, 30, MOCKGEN, [*MOCKGEN, "--check"], click)
    return [
        Pair("`generate` after editing one file", edited[0], "warm mypy after it", edited[1]),
        Pair("`generate`, nothing changed", idle, '`python -c "import click"`', bare),
        Pair("`generate --check`, nothing changed", check, '`python -c "import click"`', bare),
    ]


def many_tests(folder: Path) -> Pair:
    """2,000 test files in 100 folders, each of which imports two of the 100 mocks."""
    _app(folder, 100)
    (folder / "pyproject.toml").write_text('[tool.mockgen]\nused_in = ["tests"]\n')
    for index in range(2000):
        file = folder / "tests" / f"area{index // 20}" / f"test_{index}.py"
        file.parent.mkdir(parents=True, exist_ok=True)
        mocks = f"MockService{index // 10 % 10}, MockService{(index // 10 + 1) % 10}"
        tests = "".join(f"def test_{number}(): ...\n" for number in range(20))
        file.write_text(f"from tests.mocks.app.part{index % 10} import {mocks}\n{tests}")
    sleep(3)  # as in `warm`
    medians(folder, 2, MOCKGEN)
    listing = "import click, os; list(os.walk('tests'))"
    ours, theirs = medians(folder, 30, MOCKGEN, ["-c", listing])
    return Pair(
        "`generate`, 2,000 test files, nothing changed",
        ours,
        "`import click` and `os.walk`",
        theirs,
    )


def generation(folder: Path, classes: int) -> tuple[float, float]:
    """Seconds and peak bytes of a cold run."""
    return _run(_app(folder, classes), MOCKGEN)
