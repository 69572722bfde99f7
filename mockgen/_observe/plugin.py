"""The pytest plugin that `run_suite` loads, in pytest's process and in each worker of xdist."""

from __future__ import annotations

import gc
import inspect
import os
import pickle
import sys
from collections.abc import Generator
from pathlib import Path
from typing import Any

import pytest

from . import hooks
from .facts import Function, Outcome, Run
from .frames import Roles
from .log import Log
from .run import LENT

_LINES_OF_A_FAILURE = 6

sys.dont_write_bytecode = True  # a worker does not inherit Python's -B


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--mockgen-observe", help="where mockgen's own commands gather their facts")


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_load_initial_conftests(early_config: pytest.Config) -> Generator[None]:
    # This early, since a conftest.py may make mocks as it is imported.
    work = Path(early_config.known_args_namespace.mockgen_observe)
    early_config.known_args_namespace.no_cov = True  # pytest-cov would write its files
    _restore_python_path(str(work / LENT))
    early_config.pluginmanager.register(Observer(work, early_config.rootpath))
    return (yield)


def _restore_python_path(lent: str) -> None:
    """A process that a test starts has no need of the copy of mockgen that `run_suite` may lend."""
    first, _, rest = os.environ.get("PYTHONPATH", "").partition(os.pathsep)
    if first == lent and rest:
        os.environ["PYTHONPATH"] = rest
    elif first == lent:
        del os.environ["PYTHONPATH"]


class Observer:
    def __init__(self, work: Path, root: Path) -> None:
        watch, self._only, assignments = pickle.loads((work / "request").read_bytes())
        self._work = work
        # The files are opened now, since a test may leave `open` patched.
        self._ended = open(work / f"{os.getpid()}.outcomes", "ab", buffering=0)  # noqa: SIM115
        self._facts = work / f"{os.getpid()}.facts"
        self._tests: dict[str, Outcome] = {}
        self._now = Outcome("", "not run", "", Function("", ""), "", ())  # the running test's
        self._uncollected: list[str] = []
        self._has_skipped_files = False
        self._log = Log(Roles(str(root)), os.getpid() << 32, assignments)
        if watch:
            hooks.install(self._log, pytest.MonkeyPatch)

    @pytest.hookimpl(trylast=True)
    def pytest_configure(self, config: pytest.Config) -> None:
        if cache := getattr(config, "cache", None):  # `--last-failed` has read the real one by now
            cache._cachedir = self._work / "cache"

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        if report.failed:
            self._uncollected.append(report.nodeid or ".")
        self._has_skipped_files |= not report.passed

    def pytest_itemcollected(self, item: pytest.Item) -> None:
        self._note(item)

    def _note(self, item: pytest.Item) -> Outcome:
        fixtures = tuple(getattr(item, "fixturenames", ()))
        outcome = Outcome(
            item.nodeid, "not run", "", self._function(item), str(item.path), fixtures
        )
        return self._tests.setdefault(item.nodeid, outcome)

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        if self._only is not None:
            items[:] = [each for each in items if self._function(each) in self._only]

    @pytest.hookimpl(wrapper=True, tryfirst=True)
    def pytest_runtest_protocol(self, item: pytest.Item) -> Generator[None, object, object]:
        known = self._tests.get(item.nodeid) or self._note(item)
        self._write(known._replace(word="failed", message="it did not end"))
        self._log.test, self._now = item.nodeid, known._replace(word="passed")
        result = yield
        self._log.test = ""
        self._write(self._now)
        return result

    def _write(self, outcome: Outcome) -> None:
        """A line is written at once, for the progress line and in case the process is killed."""
        fields = (*outcome._replace(function=(*outcome.function,)),)  # type: ignore[arg-type]
        self._ended.write(f"{fields!a}\n".encode())

    @pytest.hookimpl(wrapper=True, trylast=True)
    def pytest_runtest_call(self) -> Generator[None]:
        self._log.misses.start()
        try:
            return (yield)
        finally:
            self._log.misses.stop(self._log.test)

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        now = self._now = self._now._replace(seconds=self._now.seconds + float(report.duration))
        if (report.failed or report.skipped) and now.word != "failed":
            crash = getattr(report.longrepr, "reprcrash", None)
            lines = crash.message.splitlines()[:_LINES_OF_A_FAILURE] if crash else []
            self._now = now._replace(word=report.outcome, message="\n".join(lines))

    @pytest.hookimpl(trylast=True)
    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        """Real code is read only now, when no patch is open and no test can notice."""
        log = self._log
        log.is_open = False
        run = Run(list(self._tests.values()), {}, [], self._whole(session.config), log.faults)
        if self._uncollected and not session.config.option.continue_on_collection_errors:
            run = run._replace(problem=f"pytest could not collect {self._uncollected[0]}.")
        if log.mocks or log.patches:
            from .describe import describe

            gc.disable()  # nothing that is made from here on is garbage
            describe(log, run)
        draft = self._facts.with_suffix(".draft")
        draft.write_bytes(pickle.dumps(run, protocol=4))
        draft.replace(self._facts)
        self._ended.close()
        gc.enable()

    def _whole(self, config: pytest.Config) -> list[str]:
        """The files and folders of which every test has been collected."""
        start, option = config.invocation_params.dir, config.option
        paths = {os.path.abspath(start / each) for each in config.args if "::" not in each}
        if getattr(option, "lf", False):
            return []
        if self._has_skipped_files or option.ignore or option.ignore_glob:
            files = {Path(each.file) for each in self._tests.values()}
            return [str(f) for f in files if paths.intersection(map(str, (f, *f.parents)))]
        return sorted(paths)

    def _function(self, item: pytest.Item) -> Function:
        """A subclass that inherits a test does not change where it is defined."""
        function: Any = inspect.unwrap(getattr(item, "function", len))
        real_path = self._log.roles.real_path
        if not inspect.isfunction(function):
            return Function(real_path(str(item.path)), item.name)
        return Function(real_path(function.__code__.co_filename), function.__qualname__)
