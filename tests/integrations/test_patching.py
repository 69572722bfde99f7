"""`patch` among fixtures, other patchers and the tools that run a test."""

import subprocess
import sys

import pytest

APP = """
import time
from time import sleep

def rate() -> int:
    return 1

class Radio:
    def __init__(self, port: str = "") -> None:
        self.port = port
"""

LIFETIMES = """
import app, asyncio, time, pytest_asyncio


def body(cls):  # Python 3.14 caches annotations there when they are first read
    return {name: value for name, value in vars(cls).items() if "__annotat" not in name}


BEFORE = (time.sleep, app.sleep, app.rate, app.rate.__code__, body(app.Radio))

@pytest.fixture(scope="class")
def wide():
    when(patch(app.rate)).then_return(2)
    yield
    assert app.rate() == 2

@pytest_asyncio.fixture
async def in_a_loop():
    when(patch(app.rate)).then_return(4)

@pytest.fixture
def early(monkeypatch):
    patch(time.sleep), patch(app.rate), patch(app.Radio)

@pytest.fixture(autouse=True, scope="module")
def all_is_as_it_was():
    yield
    assert (time.sleep, app.sleep, app.rate, app.rate.__code__, body(app.Radio)) == BEFORE
    assert time.sleep is app.sleep is BEFORE[0] and app.Radio("a").port == "a"

@pytest.mark.usefixtures("wide")
class TestWide:
    def test_a_newer_patch_wins(self):
        when(patch(app.rate)).then_return(3)
        assert app.rate() == 3

    def test_the_fixture_holds_on(self):
        assert app.rate() == 2

@pytest.mark.asyncio
async def test_async(in_a_loop):
    when(patch(asyncio.sleep)).then_return(None)
    await asyncio.sleep(60)
    assert await asyncio.to_thread(app.rate) == 4

@pytest.mark.xfail(strict=True)
def test_an_error_ends_it():
    patch(app.rate), patch(time.sleep)
    raise KeyError

def test_nothing_is_left():
    assert app.rate() == 1 and time.sleep is BEFORE[0]

@pytest.fixture(params=["mocker", "autospec", "monkeypatch"])
def replace(request, mocker, monkeypatch):
    def replace(name, result):
        if request.param == "monkeypatch":
            monkeypatch.setattr(name, lambda *args: result)
        else:
            mocker.patch(name, return_value=result, autospec=request.param == "autospec" or None)
    return replace

def test_ours_first(replace):
    patch(app.rate), patch(time.sleep)
    replace("app.rate", 5), replace("time.sleep", 6)
    assert (app.rate(), time.sleep(60)) == (5, 6)

def test_ours_last(replace):
    replace("app.rate", 5), replace("time.sleep", 6)
    when(patch(app.rate)).then_return(7)
    when(patch(time.sleep)).then_return(8)
    assert (app.rate(), time.sleep(60)) == (7, 8)

def test_ours_ends_first(replace, early):
    replace("app.sleep", 5), replace("app.Radio.__new__", 6), replace("app.Radio.__init__", None)
    assert (app.sleep(60), app.Radio()) == (5, 6)

class TestCase(MockTestCase):
    @classmethod
    def setUpClass(cls):
        when(patch(app.rate)).then_return(2)

    def setUp(self):
        self.radio = patch(app.Radio)

    def test_both(self):
        assert (app.rate(), app.Radio()) == (2, self.radio)
"""


@pytest.mark.parametrize("arguments", [(), ("-n", "1")], ids=["plain", "xdist"])
def test_lifetimes_and_other_patchers(suite, pytester, arguments):
    pytester.makepyfile(app=APP)
    suite(LIFETIMES, *arguments).assert_outcomes(passed=14, xfailed=1)


VALUES = """
import app, os
from unittest import mock

@pytest.fixture(autouse=True, scope="module")
def all_is_as_it_was():
    yield
    assert app.DEBUG is False and not {"MODE", "ZONE"} & os.environ.keys()

@pytest.fixture(params=["monkeypatch", "unittest"])
def earlier(request, monkeypatch):
    if request.param == "unittest":
        with mock.patch.dict(os.environ, MODE="a"), mock.patch("app.DEBUG", None):
            yield 1
    else:
        monkeypatch.setenv("MODE", "a"), monkeypatch.setattr(app, "DEBUG", True)
        yield False  # the very value that monkeypatch will put back

@pytest.fixture
def in_a_fixture(monkeypatch):
    patch_items(os.environ, {"MODE": "a"}), patch_value(app, "DEBUG", 1)

@pytest.fixture
def teardown_sees_it():
    yield
    assert (app.DEBUG, os.environ["ZONE"]) == (1, "b")

def test_until_the_fixtures_have_ended(teardown_sees_it):
    patch_items(os.environ, {"ZONE": "b"}, clear=True), patch_value(app, "DEBUG", 1)

def test_ours_last(earlier):
    patch_items(os.environ, {"ZONE": "b"}), patch_value(app, "DEBUG", earlier)

def test_ours_first(monkeypatch):
    patch_items(os.environ, {"MODE": "a"}), patch_value(app, "DEBUG", 1)
    monkeypatch.setenv("MODE", "b"), monkeypatch.setattr(app, "DEBUG", 2)

def test_ours_ends_first(in_a_fixture, monkeypatch):
    monkeypatch.setenv("MODE", "b"), monkeypatch.setattr(app, "DEBUG", 2)
"""


def test_values_beside_other_patchers(suite, pytester):
    pytester.makepyfile(app="DEBUG = False")
    suite(VALUES).assert_outcomes(passed=5)


ESSENTIALS = """
import os, pathlib, subprocess, time

@pytest.fixture(scope="session", autouse=True)
def patched():
    targets = open, os.stat, os.listdir, pathlib.Path.exists, time.sleep, time.time, print
    return [patch(each) for each in (*targets, subprocess.run, os.getcwd)]

def test_imports(patched, tmp_path):
    import app, fractions, certifi, mocks.lab
    verify_no_calls(*patched)
    assert app.rate() == 1

def test_the_code_is_patched():
    pathlib.Path("missing").read_text()

def test_a_report():
    assert {"a": [1, 2]} == {"a": [1, 3]}
"""

REPORTER = """
def pytest_runtest_logreport(report):
    with open("outcomes.txt", "a") as file:
        file.write(f"{report.outcome} ")
"""


def test_the_tools_get_the_real_functions(suite, pytester):
    pytester.makepyfile(app=APP, lab="", reporter=REPORTER)
    arguments = "--cov=app", "--color=yes", "--junitxml=report.xml", "-v", "-p", "reporter"
    result = suite(ESSENTIALS, *arguments)
    assert (pytester.path / "outcomes.txt").read_text().split().count("failed") == 2
    result.stdout.fnmatch_lines(
        [
            "*UnstubbedCallError: open was called, but it has no stub*",
            "*Differing items*",
            "app.py *",
            "*2 failed*1 passed*",
        ]
    )


def test_a_near_miss_is_shown_if_the_test_fails(suite):
    result = suite("""
        def rate(currency, fresh=False):
            return 1

        def test_fails():
            with intercept(rate):
                when(lambda: rate("CHF")).then_return(2)
                assert rate("CHF", fresh=True) == 2

        def test_passes():
            with intercept(rate):
                when(lambda: rate("CHF")).then_return(2)
                assert (rate("CHF"), rate("EUR")) == (2, 1)
    """)
    result.assert_outcomes(passed=1, failed=1)
    result.stdout.fnmatch_lines(["*matched no stub, so it ran the real*", "*True is not False"])
    result.stdout.no_fnmatch_line("*EUR*")


def test_it_needs_a_scope():
    program = "import os, mockgen; mockgen.patch(os.remove)"
    result = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert "MisuseError: patch() lasts until its test or fixture ends" in result.stderr
