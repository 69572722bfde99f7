"""tests/data/audit has a comment on each line that is owed a finding. All other lines are fine."""

import json
import re
import subprocess
import sys
from typing import NamedTuple

import pytest
from project import DATA, Project

from mockgen._audit import CODES

SUITE = DATA / "audit"
OWED = {
    (path.relative_to(SUITE).as_posix(), number, found[1])
    for path in SUITE.rglob("*.py")
    for number, line in enumerate(path.read_text().splitlines(), 1)
    if (found := re.search(r"# owed: (\S+)", line))
}


class Audited(NamedTuple):
    project: Project
    findings: list
    printed: str


def run(project, *arguments):
    with pytest.MonkeyPatch.context() as patcher:
        patcher.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
        patcher.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
        command = [sys.executable, "-m", *arguments, "-p", "pytest_mock", "-rA"]
        return subprocess.run(command, cwd=project.root, capture_output=True, text=True)


def audited(project, *arguments):
    result = run(project, "mockgen", "audit", "--format=json", "--", *arguments)
    assert result.returncode == 1, result.stderr
    return Audited(project, json.loads(result.stdout), result.stderr)


def copy_of_the_suite(folder):
    project = Project(folder)
    project.copy(SUITE, ".")
    return project


def places(findings):
    return {(each["file"], each["line"], each["code"]) for each in findings}


def outcomes(printed):
    return sorted(re.findall(r"^(?:PASSED|FAILED|ERROR|SKIPPED) .*?(?= - |$)", printed, re.M))


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    return audited(copy_of_the_suite(tmp_path_factory.mktemp("audit")))


@pytest.mark.parametrize("code", CODES)
def test_each_code_is_found_where_it_is_owed_and_nowhere_else(whole, code):
    owed = {each for each in OWED if each[2] == code}
    assert len(owed) > 3
    assert {each for each in places(whole.findings) if each[2] == code} == owed


def test_no_fine_test_and_no_failing_test_is_named(whole):
    named = {test for each in whole.findings for test in each["tests"]}
    named_for_their_own = [test for test in named if re.search("::test_(fine|fails)", test)]
    assert named_for_their_own == []
    assert "1 failed, 2 skipped." in whole.printed
    assert "in tests that did not pass" in whole.printed
    assert "mockgen itself" not in whole.printed


def test_findings_are_grouped_by_cause_and_ranked(whole):
    assert len(places(whole.findings)) == len(whole.findings)
    order = [(CODES[each["code"]], -len(each["tests"])) for each in whole.findings]
    assert order == sorted(order)
    assert [test.rpartition("::")[2] for test in whole.findings[0]["tests"]] == [
        "test_a_method_patched_on_an_instance",
        "test_a_patched_method",
        "test_a_spec_does_not_check_calls",
    ]


@pytest.mark.parametrize(
    "message",
    [
        "Courier.send(1, express=True): got an unexpected keyword argument 'express'",
        "distance('Bern', False): metric is keyword-only",
        "Label has no member barcode",
        "Courier has no member sned, so assert_not_called cannot fail",
        "assert_called_once is never called, so it checks nothing",
        "time.sleep was patched, but depot/orders.py:49 ran the real one",
        "Courier.track gives str, but the mock gave int",
        "tariffs gives list[float], and the mock's list does not fit",
        "no test used the return_value of Courier.sned",
    ],
)
def test_messages(whole, message):
    assert message in [each["message"] for each in whole.findings]


def test_watching_changes_no_outcome_and_writes_no_file(whole, tmp_path):
    def names(root):
        return {each.relative_to(root) for each in root.rglob("*")}

    plain = copy_of_the_suite(tmp_path)
    assert names(whole.project.root) == names(plain.root)
    expected = outcomes(run(plain, "pytest").stdout)
    assert len(expected) > 80
    assert outcomes(whole.printed) == expected


def test_xdist_gives_the_same_findings(whole):
    assert audited(whole.project, "-p", "xdist", "-n2").findings == whole.findings


@pytest.mark.parametrize(
    "part",
    [
        ["tests/test_stubs.py"],
        ["--ignore=tests/test_calls.py", "-k", "stubs"],
        ["-k", "stubs and not needs_one and not is_used"],
    ],
)
def test_a_stub_is_not_dead_for_want_of_the_tests_that_were_left_out(whole, part):
    found = places(audited(whole.project, *part).findings)
    assert found < OWED
    assert any(code == "dead-stub" for _, _, code in found)


def test_the_backport_is_watched_too(tmp_path):
    pytest.importorskip("mock")
    project = copy_of_the_suite(tmp_path)
    for name in ("tests/test_answers.py", "tests/test_members.py"):
        project.edit(name, "from unittest import mock", "import mock")
    found = places(audited(project, "tests/test_answers.py", "tests/test_members.py").findings)
    assert found == {
        each for each in OWED if each[0].endswith("answers.py") or "missing" in each[2]
    }
