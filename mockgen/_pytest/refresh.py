"""`pytest --mockgen=generate|check`, and advising it to a test whose mock is not there."""

from __future__ import annotations

import importlib
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import pytest

from .._project.errors import GenerationError, shown
from .._project.import_name import import_name
from .._project.settings import Options, settings_for
from .._project.workspace import projects_at
from .importing import make_importable
from .projects import project_folder, session_projects

_RESULT = pytest.StashKey[tuple[int, str]]()  # the worst exit status, and all that was printed
_DONE_FOR = "MOCKGEN_REFRESHED"  # how the workers of pytest-xdist learn that it has been done
_ADVICE = (
    "If that mock is not generated yet, run `mockgen generate` or `pytest --mockgen=generate`."
)


@contextmanager
def before_conftests(config: pytest.Config) -> Iterator[None]:
    mode, folder = getattr(config.known_args_namespace, "mockgen", None), project_folder(config)
    projects = session_projects(config)
    is_done = "PYTEST_XDIST_WORKER" in os.environ and os.environ.get(_DONE_FOR) == folder
    if mode and not is_done:
        config.stash[_RESULT] = _generate(projects, mode == "check")
        patch = pytest.MonkeyPatch()
        patch.setenv(_DONE_FOR, folder)
        config.add_cleanup(patch.undo)
    config.add_cleanup(make_importable(projects))
    advice = _Advice(projects)
    if not mode:
        config.pluginmanager.register(advice)
    try:
        yield
    except Exception as error:
        if failure := _failure(config):  # most likely why a conftest.py could not be imported
            raise pytest.UsageError(failure) from None
        if not mode and advice.applies_to(error):
            print(f"mockgen: {_ADVICE}", file=sys.__stderr__)
        raise


class _Advice:
    """A plugin that adds to the report of a failed import from an output folder."""

    def __init__(self, projects: list[str]) -> None:
        self._projects = projects

    def pytest_exception_interact(
        self, call: pytest.CallInfo[object], report: pytest.CollectReport | pytest.TestReport
    ) -> None:
        if call.excinfo and self.applies_to(call.excinfo.value):
            report.sections.append(("mockgen", _ADVICE))

    def applies_to(self, error: BaseException) -> bool:
        cause = error.__cause__ or error  # pytest wraps what an import of a test file raises
        module = cause.name if isinstance(cause, ImportError) else None
        return any(module and _leads_to_mocks(module, each) for each in self._projects)


def _leads_to_mocks(module: str, project: str) -> bool:
    try:
        settings = settings_for(Options(project))
    except GenerationError:
        return False
    is_inside = os.path.basename(settings.output) in module.split(".")
    # Before the first generation, the packages on the way to the mocks are not found either.
    is_above = (import_name(settings) or "").startswith(f"{module}.")
    return settings.says_what_to_mock and (is_inside or is_above)


def _generate(projects: list[str], check: bool) -> tuple[int, str]:
    status, printed = 0, ""
    # A run at the top of a workspace takes its members too.
    members: set[str] = set()
    with suppress(GenerationError):  # the run will say what is wrong
        members = {member for top in projects for member in projects_at(top) if member != top}
    for project in (each for each in projects if each not in members):
        result = subprocess.run(
            [sys.executable, "-m", "mockgen", "generate", *["--check"] * check],
            cwd=project,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            check=False,
        )
        status = max(status, abs(result.returncode))
        printed += f"in {shown(project)}:\n" * (project != os.getcwd()) + result.stdout
    importlib.invalidate_caches()
    return status, printed


def _failure(config: pytest.Config) -> str | None:
    status, printed = config.stash.get(_RESULT, (0, ""))
    return f"mockgen:\n{printed.strip()}" if status else None


def stop_if_failed(config: pytest.Config) -> None:
    if failure := _failure(config):
        print(failure, file=sys.stderr)  # pytest would show a reason twice
        if config.stash[_RESULT][0] == 1:
            pytest.exit("the mocks are stale", pytest.ExitCode.TESTS_FAILED)
        pytest.exit("the mocks cannot be generated", pytest.ExitCode.USAGE_ERROR)


def report(config: pytest.Config) -> list[str]:
    lines = config.stash.get(_RESULT, (0, ""))[1].splitlines()
    return [f"mockgen: {line}" for line in lines if line]
