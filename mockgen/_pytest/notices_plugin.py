"""The summary of a run's notices, with those of xdist's workers."""

from __future__ import annotations

from collections import Counter
from functools import partial
from typing import Any

import pytest

from mockgen_runtime._core import listed, listeners

_KEY = "mockgen_notices"
_HEARD = pytest.StashKey[Counter[tuple[str, str]]]()


def pytest_configure(config: pytest.Config) -> None:
    config.stash[_HEARD] = Counter()
    listeners.append(listener := config.stash[_HEARD].update)
    config.add_cleanup(partial(listeners.remove, listener))


def pytest_sessionfinish(session: pytest.Session) -> None:
    if (output := getattr(session.config, "workeroutput", None)) is not None:
        output[_KEY] = list(session.config.stash[_HEARD].items())


@pytest.hookimpl(optionalhook=True)
def pytest_testnodedown(node: Any) -> None:
    node.config.stash[_HEARD].update(dict(getattr(node, "workeroutput", {}).get(_KEY, ())))


def pytest_terminal_summary(terminalreporter: Any, config: pytest.Config) -> None:
    if heard := config.stash[_HEARD]:
        headline, _, places = listed(dict(sorted(heard.items()))).partition("\n")
        terminalreporter.write_sep("=", f"mockgen: {headline}", yellow=True)
        terminalreporter.write_line(places)
        terminalreporter.write_line("With mockgen_strict = true, a notice fails its test.")
