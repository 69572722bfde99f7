"""A whole pytest run, with its doubles made the usual way in each library."""

import os
import resource
import subprocess
import sys
from pathlib import Path
from statistics import median
from textwrap import indent
from typing import NamedTuple

TESTS, FILES = 1500, 15
FAKES = "hand-written fakes in fixtures"
_NAMES = ("users", "mailer", "payments")


class Style(NamedTuple):
    """`use` stubs, calls and verifies the double `it`. A style with no `make` has no fixtures."""

    plugin: str
    header: str
    make: str
    use: str
    rounds: int = 9


_FAKE = """
class Fake:
    def __init__(self):
        self.calls, self.answers = [], {}

    def get0(self, key, *, deep=False):
        self.calls.append(("get0", key, deep))
        return self.answers[key, deep]
"""
_UNITTEST = "it.get0.return_value = 'a'\n{call}\nit.get0.assert_called_once_with(1)"
_WITH_FAKES = "it.answers[1, False] = 'a'\n{call}\nassert it.calls == [CALL]"
STYLES = {
    FAKES: Style("", _FAKE, "Fake()", _WITH_FAKES),
    "the same, with mockgen's plugin loaded": Style(
        "mockgen._pytest.plugin", _FAKE, "Fake()", _WITH_FAKES
    ),
    "mockgen": Style(
        "mockgen._pytest.plugin",
        "from mockgen import verify, when\nfrom subject_mocks.subject import MockService",
        "",
        "when(it).get0(1).then_return('a')\n{call}\nverify(it).get0(1)",
    ),
    "unittest.mock, Mock(spec=)": Style(
        "", "from unittest.mock import Mock", "Mock(spec=Service)", _UNITTEST, 3
    ),
    "unittest.mock, create_autospec": Style(
        "",
        "from unittest.mock import create_autospec",
        "create_autospec(Service, instance=True)",
        _UNITTEST,
        1,
    ),
    "decoy": Style(
        "decoy.pytest_plugin",
        "",
        "decoy.mock(cls=Service)",
        "decoy.when(it.get0(1)).then_return('a')\n{call}\ndecoy.verify(it.get0(1), times=1)",
        3,
    ),
}


def _source(style: Style) -> str:
    extra = ["decoy"] * style.make.startswith("decoy")
    parts = [f"import pytest\nfrom subject import Service\n{style.header}\nCALL = 'get0', 1, False"]
    parts += (
        f"@pytest.fixture\ndef {name}({''.join(extra)}):\n    return {style.make}"
        for name in _NAMES
        if style.make
    )
    parameters = [name if style.make else f"{name}: MockService" for name in _NAMES]
    use = style.use.format(call="assert it.get0(1) == 'a'")
    body = f"    for it in {', '.join(_NAMES)}:\n{indent(use, ' ' * 8)}"
    parts += (
        f"def test_{index}({', '.join(parameters + extra)}):\n{body}"
        for index in range(TESTS // FILES)
    )
    return "\n\n".join(parts)


def _cpu_seconds(folder: Path, style: Style, *arguments: str) -> float:
    """Each run loads only its own library's plugin, so the fakes do not pay for ours."""
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", "-W", "ignore"]
    command += ["-p", style.plugin] * bool(style.plugin)
    environment = {**os.environ, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run(
        [*command, *arguments], cwd=folder, env=environment, stdout=subprocess.DEVNULL, check=True
    )
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def measure(folder: Path) -> dict[str, float]:
    """The median CPU time of each style, over runs that take the styles in turn.

    `folder` holds the subjects and their mocks.
    """
    places = {name: f"suite{index}" for index, name in enumerate(STYLES)}
    for name, style in STYLES.items():
        (folder / places[name]).mkdir()
        for index in range(FILES):
            (folder / places[name] / f"test_{index}.py").write_text(_source(style))
        _cpu_seconds(folder, style, places[name], "--collect-only")  # writes the bytecode
    times: dict[str, list[float]] = {name: [] for name in STYLES}
    for turn in range(max(style.rounds for style in STYLES.values())):
        for name, style in STYLES.items():
            if turn < style.rounds:
                times[name].append(_cpu_seconds(folder, style, places[name]))
    return {name: median(each) for name, each in times.items()}
