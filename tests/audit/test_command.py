"""The options, the config, the report and the exit status of `mockgen audit`."""

import os
import re
import sys

import pytest
from project import ROOT, SHOP

APP = "def rate() -> int:\n    return 1\n\ndef price():\n    return rate(2)\n"
TESTS = """
    from unittest import mock
    import app, pytest

    @pytest.mark.parametrize("case", [1, 2, 3])
    def test_price(case):
        with mock.patch("app.rate", return_value="1"):
            app.price()
        mock.Mock()
"""


@pytest.fixture
def shop(project):
    project.write("app.py", APP)
    project.write("test_app.py", TESTS)
    return project


def test_the_report(shop, capfd):
    assert shop.run("audit") == (
        1,
        "app.py:5  refused-call  rate(2): takes 0 positional arguments but 1 was given\n"
        "    in test_app.py::test_price[1] and 2 more\n"
        "test_app.py:6  wrong-answer  rate gives int, but the mock gave str\n"
        "    in test_app.py::test_price[1] and 2 more\n"
        "\n"
        "Tests: 3 passed.\n"
        "Findings: 1 refused-call, 0 missing-member, 0 empty-check, 0 missed-patch, "
        "1 wrong-answer, 0 dead-stub.\n"
        "Mocks: 3 of 6 could not be judged (3 with no real thing to compare).\n",
    )
    assert "test_app.py ..." in capfd.readouterr().err


@pytest.mark.parametrize(
    ("config", "options", "status", "counts"),
    [
        ("", ["--select", "dead-stub,empty-check"], 0, "0 empty-check, 0 dead-stub"),
        (
            "select = ['refused-call', 'wrong-answer', 'dead-stub']\nignore = ['refused-call']",
            ["--ignore", "dead-stub"],
            1,
            "1 wrong-answer",
        ),
        ("ignore = ['refused-call']", ["--select", "refused-call"], 1, "1 refused-call"),
    ],
)
def test_choosing_codes(shop, config, options, status, counts):
    shop.write("pyproject.toml", f"[tool.mockgen.audit]\n{config}\n")
    code, text = shop.run("audit", *options, "--", "-k", "1")
    assert code == status
    assert f"Tests: 1 passed.\nFindings: {counts}.\n" in text


@pytest.mark.parametrize(
    ("config", "options", "message"),
    [
        ("", ["--select", "dead-stubs"], "Did you mean"),
        ("", ["--select", "dead-stub", "--ignore", "dead-stub"], "nothing can be found"),
        ("ignore = ['x']", [], "[tool.mockgen.audit] ignore: there is no code 'x'"),
        ("select = 'dead-stub'", [], "select must be a list of strings"),
        ("only = []", [], "has no key 'only'"),
        ("", ["--python", "nowhere/python"], "there is no Python interpreter"),
        ("", ["--python", "app.py"], "cannot be run"),
    ],
)
def test_bad_input(shop, config, options, message):
    shop.write("pyproject.toml", f"[tool.mockgen.audit]\n{config}\n")
    assert message in shop.refused("audit", *options)


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        ("import nowhere", [], "could not collect test_more.py"),
        ("", ["test_more.py"], "ran no test"),
        ("import pytest\ndef test(): pytest.skip()", ["test_more.py"], "ran no test"),
        ("import os\ndef test(): os._exit(0)", [], "was killed or crashed"),
        ("import os\ndef test(): os._exit(1)", ["--", "-p", "xdist", "-n1"], "killed or crashed"),
        ("def test(): raise KeyboardInterrupt", [], "was interrupted"),
        ("", ["nowhere"], "could not start"),
    ],
)
def test_a_suite_that_cannot_run(shop, source, options, message):
    shop.write("test_more.py", source)
    text = shop.refused("audit", *options)
    assert message in text
    assert "refused-call" not in text


def test_another_interpreter_needs_pytest_but_not_mockgen(shop, tmp_path_factory, monkeypatch):
    environment = tmp_path_factory.mktemp("environment")
    assert shop.python("-m", "venv", "--without-pip", str(environment)).code == 0
    monkeypatch.delenv("PYTHONPATH", raising=False)
    assert "It needs pytest" in shop.refused("audit", "--python", str(environment))
    # An editable mockgen is not in that folder, and its .pth file is not read from there.
    monkeypatch.setenv("PYTHONPATH", os.path.dirname(os.path.dirname(pytest.__file__)))
    shop.write(
        "test_more.py", "import os\ndef test(): assert os.pathsep not in os.environ['PYTHONPATH']"
    )
    text = shop.run("audit", "--python", str(environment), "--", "-p", "xdist", "-n1").text
    assert "Tests: 4 passed.\nFindings: 1 refused-call" in text


def test_coverage_writes_no_file(shop):
    before = shop.files()
    assert shop.run("audit", "--", "-p", "pytest_cov", "--cov=app", "--cov-report=xml").code == 1
    assert shop.files() == before


def test_nothing_of_the_project_is_imported_and_the_generator_stays_off(project):
    project.write("heavy.py", "open('imported', 'w').close()\nclass Engine: ...\n")
    project.write(
        "app.py",
        """
        from __future__ import annotations
        from typing import TYPE_CHECKING
        if TYPE_CHECKING:
            from heavy import Engine

        def start(engine: Engine) -> Engine:
            return engine.start()
        """,
    )
    project.write(
        "test_app.py",
        """
        import atexit, sys, app
        from unittest import mock

        atexit.register(lambda: "mypy" in sys.modules and open("generated", "w").close())

        def test():
            app.start(mock.Mock())
        """,
    )
    before = project.files()
    assert "1 of 1 could not be judged" in project.run("audit", "--python", sys.executable).text
    assert project.files() == before


def test_the_example_in_the_manual(project):
    page = (ROOT / "docs" / "audit.md").read_text("utf-8")
    source, report = re.findall(r"```(?:python|text)\n(.*?)```", page, re.DOTALL)
    project.copy(SHOP)
    project.write("tests/test_shop.py", source)
    assert project.run("audit", "tests") == (1, report)
