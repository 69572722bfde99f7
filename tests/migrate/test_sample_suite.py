"""The suite in tests/data/migrate, before and after, on sound code and on broken code."""

import json
import shutil

import pytest
from project import DATA, Project

SAMPLE = DATA / "migrate"
LOADED = {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTEST_ADDOPTS": "-p mockgen -p pytest_mock"}


def texts(folder):
    return {path.name: path.read_text("utf-8") for path in folder.glob("*.py")}


def kiosk(root, version):
    project = Project(root)
    project.write("pyproject.toml", "")
    project.copy(SAMPLE / "kiosk")
    project.copy(SAMPLE / version, "tests")
    return project


@pytest.fixture(autouse=True)
def plugins(monkeypatch):
    for name, value in LOADED.items():
        monkeypatch.setenv(name, value)


def test_the_result_is_the_golden_one_and_stays(tmp_path, monkeypatch):
    project = kiosk(tmp_path, "before")
    monkeypatch.chdir(tmp_path)
    report = project.run("migrate", "--write", "--verify", "tests").text
    assert texts(tmp_path / "tests") == texts(SAMPLE / "after")
    assert "Converted 14 of 15 mocks, 44 of 44 patches, 1 of 1 spies, in 6 files." in report
    assert "unless they guard against a call (1)\n  tests/test_with_mocker.py:32\n" in report
    before = project.files()
    assert "Converted 0 of 1 mocks, in 0 files." in project.run("migrate", "--write", "tests").text
    assert project.files() == before


def test_unittest_runs_the_result_too(tmp_path):
    outcome = kiosk(tmp_path, "after").python("-m", "unittest", "tests/test_with_unittest.py")
    assert outcome.code == 0, outcome.text
    assert "Ran 7 tests" in outcome.text


@pytest.fixture(scope="module")
def failures(tmp_path_factory):
    """The tests that fail under each mutant: before, after --verify, and after a plain run."""
    found = []
    for version in ("before", "after", "plain"):
        project = kiosk(tmp_path_factory.mktemp(version), version.replace("plain", "before"))
        if version == "plain":
            report = project.spawn("migrate", "--write", "tests", env=LOADED).text
            assert "37 of 44 patches" in report
        shutil.copy(SAMPLE / "mutants.py", project.root)
        outcome = project.python("-m", "pytest", "-pmutants", "--tb=no", "tests", env=LOADED)
        assert outcome.code == 0, outcome.text
        found.append(json.loads(project.read("failures.json")))
    return found


def test_all_pass_on_sound_code(failures):
    assert [each[""] for each in failures] == [[], [], []]


def test_the_result_gets_no_notice(tmp_path):
    outcome = kiosk(tmp_path, "after").python("-m", "pytest", "-omockgen_strict=true", "tests")
    assert outcome.code == 0, outcome.text


@pytest.mark.parametrize("version", [1, 2], ids=["verified", "plain"])
def test_a_converted_test_fails_wherever_the_original_did(failures, version):
    before, after = failures[0], failures[version]
    assert sum(map(bool, before.values())) > 70
    assert {text: lost for text in before if (lost := {*before[text]} - {*after[text]})} == {}
