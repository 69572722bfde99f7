"""Running pytest in a process of its own, and reading how each test ended."""

from __future__ import annotations

import ast
import json
import os
import subprocess
import tempfile
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from typing import IO, NamedTuple

from .._project.errors import GenerationError
from .._project.settings import Settings
from .source import Def, ancestors, source_of

_RAN = (0, 1, 5)  # pytest's statuses for passed, failed and no tests
_LAST_LINES = 8


class Test(NamedTuple):
    """A function that pytest runs, once or many times, by the file that defines it."""

    path: str
    name: str


class Outcome(NamedTuple):
    word: str
    name: str  # pytest's, for one case
    message: str


Outcomes = dict[Test, list[Outcome]]


def test_of(function: Def) -> Test:
    return Test(os.path.realpath(source_of(function).path), qualified_name(function))


def qualified_name(function: Def) -> str:
    classes = [each.name for each in ancestors(function) if isinstance(each, ast.ClassDef)]
    return ".".join([*reversed(classes), function.name])


def run_tests(
    settings: Settings, files: list[str], only: list[Test] | None, count: Callable[[int], None]
) -> Outcomes:
    """A method of `only` may be run by a subclass in any of the files, and a function may not."""
    if only and all("." not in each.name for each in only):
        files = sorted({each.path for each in only})
    with tempfile.TemporaryDirectory(prefix="mockgen-") as folder:
        log, output = os.path.join(folder, "outcomes"), os.path.join(folder, "output")
        with open(os.path.join(folder, "only"), "w", encoding="utf-8") as file:
            json.dump(only, file)
        command = [settings.python, "-m", "pytest", "-p", "mockgen._pytest.outcomes"]
        command += [f"--mockgen-outcomes={folder}", "--continue-on-collection-errors"]
        command += ["--maxfail=0", *files]
        with open(output, "wb") as printed, open(log, "a+", encoding="utf-8") as lines:
            status = _wait(command, settings.root, printed, lambda: count(_length(log)))
            lines.seek(0)
            records = [json.loads(line) for line in lines]
        if status not in _RAN and not records:
            with open(output, encoding="utf-8", errors="replace") as file:
                raise CannotRun("".join(file.readlines()[-_LAST_LINES:]).strip())
    outcomes: Outcomes = defaultdict(list)
    for path, function, *outcome in records:
        outcomes[Test(path, function)].append(Outcome(*outcome))
    return dict(outcomes)


class CannotRun(GenerationError):
    def __str__(self) -> str:
        return f"--verify needs pytest and mockgen where the tests run, but got:\n{self.args[0]}"


def _length(log: str) -> int:
    with open(log, "rb") as file:
        return file.read().count(b"\n")


def _wait(command: list[str], folder: str, output: IO[bytes], tick: Callable[[], None]) -> int:
    with subprocess.Popen(
        command, cwd=folder, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.STDOUT
    ) as process:
        try:
            while True:
                with suppress(subprocess.TimeoutExpired):
                    return process.wait(0.2)
                tick()
        finally:
            process.kill()
