"""The import line that the generator prints works under plain pytest, in any layout."""

import re

import pytest
from project import ROOT, SERVICE

# As under the `pytest` command, the working directory is not on `sys.path`. Nor is this checkout,
# whose own tests folder would answer for the project's.
PYTEST = f"""
import sys, mockgen, pytest
sys.path[:] = (each for each in sys.path if each != {str(ROOT)!r})
sys.exit(pytest.console_main())
"""
TEST = """
import sys
{line}

def test_it(service: MockService):
    assert __name__ == {name!r}
    assert (ROOT in sys.path) == {has_root}
"""


def run(project, *arguments):
    env = {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    return project.python("-I", "-c", PYTEST, "-q", "-pmockgen._pytest.plugin", *arguments, env=env)


@pytest.fixture
def app(project):
    project.write("src/app.py", SERVICE)
    project.write("pyproject.toml", '[tool.pytest.ini_options]\npythonpath = ["src"]\n')
    return project


@pytest.mark.parametrize("mode", ["prepend", "importlib"])
@pytest.mark.parametrize("has_init", [False, True], ids=["no init", "init"])
def test_it_works_and_the_tests_are_imported_as_before(app, mode, has_init):
    line = app.generate("app").splitlines()[-1].strip()
    if has_init:
        app.write("tests/__init__.py", "")
    name = "tests.test_it" if has_init or mode == "importlib" else "test_it"
    source = TEST.format(line=line, name=name, has_root=has_init and mode == "prepend")
    app.write("tests/test_it.py", source.replace("ROOT", repr(str(app.root))))
    app.write("tests/conftest.py", line)
    outcome = run(app, f"--import-mode={mode}")
    assert "1 passed" in outcome.text, outcome.text


def test_with_an_output_that_no_config_names(app):
    line = app.generate("app", "-o", "checks/doubles").splitlines()[-1].strip()
    app.write("checks/test_it.py", f"{line}\ndef test_it(service: MockService): ...")
    assert "1 passed" in run(app).text


def test_where_another_package_is_called_tests(app):
    app.write("src/tests/__init__.py", "")
    app.run("init", "-o", "tests/mocks")
    line = "from tests.mocks.app import MockService"
    app.write("tests/test_it.py", f"{line}\ndef test_it(service: MockService): ...")
    assert "1 passed" in run(app, "--mockgen=generate", "tests").text


def test_the_members_of_a_workspace_in_one_session(project):
    project.write(
        "pyproject.toml",
        '[tool.uv.workspace]\nmembers = ["apps/*"]\n'
        '[tool.pytest.ini_options]\npythonpath = ["apps/core"]',
    )
    project.write("apps/core/pyproject.toml", "")
    project.write("apps/core/core.py", "".join(SERVICE.replace("Service", n) for n in "AB"))
    for name in "AB":
        project.add_member(f"apps/{name}", '[tool.mockgen]\nused_in = ["tests"]')
        project.write(
            f"apps/{name}/tests/test_{name}.py",
            f"import core\nfrom tests.mocks.core import Mock{name}\n"
            f"def test_it(it: Mock{name}): assert isinstance(it, core.{name})",
        )
    project.generate()
    project.edit("apps/core/core.py", "class B:", "class B:\n    def added(self): ...")
    assert "1 passed" in run(project, "--mockgen=check", "apps/A/tests").text
    stale = run(project, "--mockgen=check")
    assert (stale.code, "in apps/B:\nchanged tests/mocks/core.py" in stale.text) == (1, True)
    assert "2 passed" in run(project, "--mockgen=generate").text


@pytest.mark.parametrize("config", ["", "[tool.mockgen]\ntargets = ['app']"], ids=["none", "mocks"])
def test_a_later_member_whose_tests_are_a_package_is_still_collected(project, config):
    for name, table in (("a", "[tool.mockgen]\ntargets = ['app']"), ("b", config)):
        project.add_member(name, table)
        project.write(f"{name}/app.py", SERVICE)
    project.write("a/tests/test_a.py", "import tests.mocks.app\ndef test_it(): ...")
    project.write("b/tests/__init__.py", "")
    project.write("b/tests/test_b.py", "def test_it(): assert __name__ == 'tests.test_b'")
    outcome = run(project, "--mockgen=generate")
    assert "2 passed" in outcome.text, outcome.text


@pytest.mark.parametrize("importer", ["test_it.py", "conftest.py"])
def test_a_mock_that_is_not_there_yet_gets_advice_that_works(app, importer):
    app.run("init")
    app.write("src/app.py", SERVICE + SERVICE.replace("Service", "Later"))
    app.write("tests/test_other.py", "def test_it(): ...")
    for mock in ("MockService", "MockLater"):
        app.write(f"tests/{importer}", f"from tests.mocks.app import {mock}")
        advice = re.search(r"run `mockgen (.+?)`", run(app, "tests").text)
        assert app.run(*advice[1].split()).code == 0
    assert "1 passed" in run(app).text
    app.write(f"tests/{importer}", "import absent")
    assert "mockgen generate" not in run(app, "tests").text


def test_the_advice_after_a_class_was_renamed_works(app):
    app.run("init")
    test = "import app\nfrom tests.mocks.app import MockService\n"
    app.write("tests/test_it.py", f"{test}def test_it(): MockService(unstubbed='empty').run(1)")
    app.generate()
    app.edit("src/app.py", "Service", "Gateway")
    advice = re.search(r"Change the tests .* run `mockgen (.+?)`", run(app).text)
    app.edit("tests/test_it.py", "Service", "Gateway")
    assert app.run(*advice[1].split()).code == 0
    assert "1 passed" in run(app).text
