"""The summary of the times that a test waited for the generator."""

from __future__ import annotations

from typing import Any

import pytest

from .._on_demand import Run, runs

_KEY = "mockgen_runs"
_EARLIER = pytest.StashKey[int]()  # pytest may be run more than once in a process


def pytest_configure(config: pytest.Config) -> None:
    config.stash[_EARLIER] = len(runs)


def pytest_sessionfinish(session: pytest.Session) -> None:
    if (output := getattr(session.config, "workeroutput", None)) is not None:
        output[_KEY] = [tuple(run) for run in runs]


@pytest.hookimpl(optionalhook=True)
def pytest_testnodedown(node: Any) -> None:
    runs.extend(Run(*each) for each in getattr(node, "workeroutput", {}).get(_KEY, ()))


def pytest_terminal_summary(terminalreporter: Any, config: pytest.Config) -> None:
    ours = sorted(runs[config.stash[_EARLIER] :], key=lambda run: run.seconds)
    # Several workers may have waited for one class. The longest wait stands for them.
    for run in {(run.module, run.qualname): run for run in ours}.values():
        name = f"{run.module}.{run.qualname}"
        start = f"mockgen: a test waited {run.seconds:.1f} s for the types of {name}"
        command = f"mockgen generate {run.module}:{run.qualname}"
        end = f", in vain: {run.problem}" if run.problem else f". To commit its mock: {command}"
        terminalreporter.write_line(start + end)
