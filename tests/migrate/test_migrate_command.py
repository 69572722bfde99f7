"""The diff, bad input, and `--verify`."""

import os
import signal
import subprocess
import sys
import time

import pytest

SOUND = """
import app


def test_sound(mocker):
    remove = mocker.patch("os.remove")
    app.tidy("a")
    remove.assert_called_once_with("a")
"""
MORE = """

def test_result_is_dropped(mocker):
    mocker.patch("app.run")
    app.deploy(1) if False else None


def test_passes_by_luck(mocker):
    mocker.patch("time.sleep")
    run = mocker.patch("app.run", return_value=0)
    assert app.run.__class__.__name__ == "MagicMock"


def test_skipped(mocker):
    __import__("pytest").skip()
    mocker.patch("app.run")
    assert app.deploy(1)
"""


def test_without_write_it_shows_a_diff(suite):
    suite.write("test_it.py", SOUND)
    before = suite.files()
    text = suite.run("migrate", ".").text
    assert suite.files() == before
    assert "--- a/test_it.py\n+++ b/test_it.py\n" in text
    assert '+    verify(lambda: remove("a"), only=True)\n' in text
    assert "Would convert 1 of 1 patches, in 1 file.\nNext: Pass --write" in text


def test_none_of_the_users_code_runs(suite):
    suite.write("lib.py", "open('ran', 'w')\n" + suite.read("lib.py"))
    suite.converted("def test_it(mocker):\n    mocker.patch('lib.Store.save')\n")
    assert not suite.has("ran")


@pytest.mark.parametrize(
    ("content", "message"),
    [(b"def (", "test_bad.py:1: syntax error"), ("x = 1".encode("utf-16"), "saved as UTF-16")],
)
def test_a_file_that_does_not_parse_is_reported_and_skipped(suite, content, message):
    suite.write("test_bad.py", content)
    suite.write("test_it.py", SOUND)
    outcome = suite.run("migrate", "--write", ".")
    assert (outcome.code, message in outcome.text) == (2, True)
    assert "only=True" in suite.read("test_it.py")


def test_paths_that_hold_no_tests(suite):
    (suite.root / "empty").mkdir()
    assert "there is no file or folder nowhere" in suite.refused("migrate", "nowhere")
    assert "no Python file in empty" in suite.refused("migrate", "empty")
    assert "pyproject.toml is no Python file" in suite.refused("migrate", "pyproject.toml")


def test_verify_settles_doubts_and_takes_back_what_changes_an_outcome(suite):
    report = suite.migrate(SOUND + MORE, "--verify")
    assert "test_it.py:17  test_it.py::test_passes_by_luck passed before, and then failed" in report
    assert "AssertionError" in report
    assert "not all of its tests ran and passed (1)\n  test_it.py:23" in report
    kept = [line.strip() for line in suite.read("test_it.py").splitlines() if "mocker." in line]
    assert kept == ['run = mocker.patch("app.run", return_value=0)', 'mocker.patch("app.run")']
    assert "3 passed, 1 skipped" in suite.python("-m", "pytest").text


def test_verify_blames_no_conversion_for_a_test_that_passes_only_once(suite):
    report = suite.migrate(SOUND + "    open('once', 'x').close()\n", "--verify")
    assert "differs from run to run (1)\n  test_it.py::test_sound" in report
    assert "taken back" not in report


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("conftest.py", "import nowhere", "No module named 'nowhere'"),
        ("pytest.ini", "[pytest]\naddopts = -k nothing", "pytest ran no test"),
    ],
)
def test_nothing_is_verified_if_no_test_ran(suite, name, content, message):
    suite.write("test_it.py", SOUND)
    suite.write(name, content)
    assert message in suite.refused("migrate", "--verify", "--write", ".")


def test_it_says_what_to_add_where_the_plugin_is_not_loaded(suite, monkeypatch):
    suite.write("test_it.py", SOUND)
    monkeypatch.delenv("PYTEST_ADDOPTS")
    assert "Add `-p mockgen`" in suite.refused("migrate", "--write", ".")
    assert "Next: pytest does not load" in suite.run("migrate", ".").text
    suite.write("pytest.ini", "[pytest]\naddopts = -p mockgen")
    assert suite.run("migrate", "--write", ".").code == 0


def test_a_read_only_file_is_reported_and_the_others_keep_their_mode_and_owner(suite):
    suite.write("test_locked.py", SOUND).chmod(0o444)
    (path := suite.write("test_it.py", SOUND)).chmod(0o751)
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        os.chown(path, 1234, 1234)
    before = path.stat()
    assert "test_locked.py is read-only" in suite.run("migrate", "--write", ".").text
    assert suite.read("test_locked.py") == SOUND.lstrip() != suite.read("test_it.py")
    assert (path.stat().st_mode, path.stat().st_uid) == (before.st_mode, before.st_uid)


def test_all_files_change_or_none(suite, monkeypatch):
    names = ["test_a.py", "test_b.py"]
    replace = os.replace

    def all_but_one(old, new):
        if new.endswith(names[1]):
            raise OSError(18, "Invalid cross-device link")
        replace(old, new)

    for name in names:
        suite.write(name, SOUND)
    monkeypatch.setattr(os, "replace", all_but_one)
    assert suite.run("migrate", "--write", ".").code == 2
    assert [*map(suite.read, names)] == [SOUND.lstrip()] * 2


def test_a_file_that_is_saved_during_the_run_is_reported_and_kept(suite):
    saves = "if 'mockgen' in open('test_it.py').read():\n    open('test_it.py', 'a').write('# new')"
    for name, content in {"conftest.py": saves, "test_it.py": SOUND, "test_b.py": SOUND}.items():
        suite.write(name, content)
    outcome = suite.run("migrate", "--verify", ".")
    assert (outcome.code, "test_it.py was saved during the run" in outcome.text) == (2, True)
    assert suite.read("test_it.py").endswith("# new")
    assert suite.read("test_b.py") == SOUND.lstrip()


@pytest.mark.skipif(sys.platform == "win32", reason="it has no such signals")
def test_an_interrupted_run_puts_the_files_back(suite):
    hang = "import time\nif 'mockgen' in open('test_it.py').read():\n"
    suite.write("conftest.py", hang + "    open('waiting', 'w').close()\n    time.sleep(60)\n")
    suite.write("test_it.py", SOUND)
    command = [sys.executable, "-m", "mockgen", "migrate", "--verify", "--write", "test_it.py"]
    with subprocess.Popen(command) as process:
        while not suite.has("waiting") and process.poll() is None:
            time.sleep(0.05)
        os.kill(process.pid, signal.SIGTERM)
    assert process.returncode == 128 + signal.SIGTERM
    assert suite.read("test_it.py") == SOUND.lstrip()
