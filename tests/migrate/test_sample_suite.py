"""The suite in tests/data/migrate, before and after, on sound code and on broken code."""

import json
import shutil

import pytest
from project import DATA, Project

SAMPLE = DATA / "migrate"
QUIET = {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}


def texts(folder):
    return {path.name: path.read_text("utf-8") for path in folder.glob("*.py")}


def kiosk(root, version):
    project = Project(root)
    project.write("pyproject.toml", "")
    project.copy(SAMPLE / "kiosk")
    project.copy(SAMPLE / version, "tests")
    return project


def test_the_result_is_the_golden_one_and_stays(tmp_path, monkeypatch):
    project = kiosk(tmp_path, "before")
    monkeypatch.chdir(tmp_path)
    report = project.run("migrate", "--write", "tests").text
    assert texts(tmp_path / "tests") == texts(SAMPLE / "after")
    assert "Converted 6 of 7 mocks, 33 of 33 patches, 1 of 1 spies, in 5 files." in report
    before = project.files()
    assert "Converted 0 of 1 mocks, in 0 files." in project.run("migrate", "--write", "tests").text
    assert project.files() == before


def test_unittest_runs_the_result_too(tmp_path):
    outcome = kiosk(tmp_path, "after").python("-m", "unittest", "tests/test_with_unittest.py")
    assert outcome.code == 0, outcome.text
    assert "Ran 7 tests" in outcome.text


@pytest.fixture(scope="module")
def failures(tmp_path_factory):
    """For the suite before and after, the tests that fail under each mutant."""
    found = []
    for version in ("before", "after"):
        project = kiosk(tmp_path_factory.mktemp(version), version)
        shutil.copy(SAMPLE / "mutants.py", project.root)
        plugins = ["-pmutants", "-ppytest_mock", "-pmockgen._pytest.plugin"]
        outcome = project.python("-m", "pytest", *plugins, "--tb=no", "tests", env=QUIET)
        assert outcome.code == 0, outcome.text
        found.append(json.loads(project.read("failures.json")))
    return found


def test_all_pass_on_sound_code(failures):
    assert [each[""] for each in failures] == [[], []]


def test_a_converted_test_fails_wherever_the_original_did(failures):
    before, after = failures
    assert sum(map(bool, before.values())) > 70
    assert {text: lost for text in before if (lost := {*before[text]} - {*after[text]})} == {}
