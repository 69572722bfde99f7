"""A plugin that `mockgen migrate --verify` loads, to hear how each test ends."""

from __future__ import annotations

import inspect
import json
import os
from collections.abc import Generator

import pytest

_WORST = pytest.StashKey[tuple[str, str]]()


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--mockgen-outcomes", help="the folder of a run of `mockgen migrate --verify`")


def _file(config: pytest.Config, name: str) -> str:
    return os.path.join(config.getoption("mockgen_outcomes"), name)


def _function(item: pytest.Item) -> list[str]:
    """The file and the name under which it is defined, which a subclass does not change."""
    function = inspect.unwrap(getattr(item, "function", _function))
    if not hasattr(function, "__code__"):
        return [os.path.realpath(item.path), item.name]
    return [os.path.realpath(function.__code__.co_filename), function.__qualname__]


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    with open(_file(config, "only"), encoding="utf-8") as file:
        only = json.load(file)
    if only is not None:
        items[:] = [each for each in items if _function(each) in only]


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport(
    item: pytest.Item, call: pytest.CallInfo[None]
) -> Generator[None, pytest.TestReport, pytest.TestReport]:
    report = yield
    if not report.passed and item.stash.get(_WORST, ("",))[0] != "failed":
        text = call.excinfo.exconly() if call.excinfo else ""
        item.stash[_WORST] = report.outcome, text.partition("\n")[0]
    if call.when == "teardown":
        word, message = item.stash.get(_WORST, ("passed", ""))
        with open(_file(item.config, "outcomes"), "a", encoding="utf-8") as file:
            file.write(json.dumps([*_function(item), word, item.nodeid, message]) + "\n")
    return report
