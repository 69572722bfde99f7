"""How notices are listed, and what makes them fail a test."""

import unittest

import pytest
from mocks.lab import MockSink
from mocks.shop.services import MockUserRepo
from shop.models import User

from mockgen import MisuseError, MockTestCase, scope, verify, when

DOUBTFUL = """
import pytest
from mockgen import mock, scope, verify

class Bell:
    def ring(self) -> None: ...

@pytest.mark.parametrize("_", range(3))
def test_plain(_):
    verify(mock(Bell).ring, at_least=0)

def test_inner():
    with scope():
        verify(mock(Bell).ring, at_least=0)

@pytest.mark.mockgen(strict=False)
def test_lenient():
    verify(mock(Bell).ring, at_least=0)
"""
LEFT_OVER = """
import pytest
from mockgen import mock, when

class Rates:
    def of(self, currency: str) -> int: ...

@pytest.fixture(scope="module")
def rates():
    made = mock(Rates)
    when(lambda: made.of("EUR")).then_return(1)
    return made

def test_special(rates):
    when(rates.of).then_return(2)
    assert rates.of("EUR") == 2

def test_usual(rates):
    assert rates.of("EUR") == 1

def test_leaning_on_the_first(rates):
    assert rates.of("CHF") == 2
"""


def run(pytester, source, *options):
    pytester.makepyfile(test_it=source)
    return pytester.runpytest("-p", "no:asyncio", *options)


@pytest.mark.parametrize("options", [["-W", "error"], ["-n", "1"]], ids=["warnings", "xdist"])
def test_each_place_is_listed_once_and_nothing_fails(pytester, options):
    result = run(pytester, DOUBTFUL, *options)
    result.assert_outcomes(passed=5)
    result.stdout.fnmatch_lines(
        ["*mockgen: 3 notices*", "test_it.py:9  (3 times)", "  at_least=0*"]
    )


def test_strict_tests_fail(pytester):
    run(pytester, DOUBTFUL, "-o", "mockgen_strict=true").assert_outcomes(passed=1, failed=4)


@pytest.mark.parametrize("setting", ["mockgen_strict=perhaps", "mockgen_max_calls=0"])
def test_a_wrong_setting(pytester, setting):
    result = run(pytester, DOUBTFUL, "-o", setting)
    result.stderr.fnmatch_lines([f"ERROR: {setting.partition('=')[0]} is wrong*"])


def test_a_stub_of_an_earlier_test_yields_to_a_fixtures_or_gets_a_notice(pytester):
    result = run(pytester, LEFT_OVER)
    result.assert_outcomes(passed=3)
    result.stdout.fnmatch_lines(["test_it.py:14", "*made by test_it.py::test_special*"])
    run(pytester, LEFT_OVER, "-o", "mockgen_strict=true").assert_outcomes(passed=2, failed=1)


def test_with_no_plugin_they_go_to_standard_error(monkeypatch, capsys):
    monkeypatch.setattr("mockgen_runtime._core.notices.listeners", [])
    with scope(strict=False):
        verify(MockSink().take, at_least=0)
    assert "mockgen: 1 notice" in capsys.readouterr().err
    with pytest.raises(MisuseError, match="strict is True or False"):
        scope(strict="yes")


@pytest.mark.parametrize("is_strict", [True, False])
def test_a_test_case(is_strict, unlisted_notices):
    class Case(MockTestCase):
        mockgen_strict = is_strict

        def runTest(self):
            verify(MockSink().take, at_least=0)

    result = Case().run(unittest.TestResult())
    assert (len(result.failures), len(unlisted_notices)) == (is_strict, not is_strict)


def test_a_strict_test_that_fails_by_itself_shows_its_notices(users: MockUserRepo):
    with pytest.raises(AttributeError, match="its stub gives str"), scope():
        when(users).get(7).then_return("Ada")
        assert User(7, "Ada", users.get(7).email)
