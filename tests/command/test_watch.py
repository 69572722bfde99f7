"""`--watch`."""

import os
import queue
import signal
import subprocess
import sys
import threading

import pytest
from project import SERVICE

COMMAND = [sys.executable, "-m", "mockgen", "generate", "app"]
CAN_INTERRUPT = sys.platform != "win32"  # where Ctrl+C goes to a whole console, pytest included


def test_watch_follows_imports_and_outlives_a_syntax_error(project):
    project.write("app.py", SERVICE)
    project.write("pyproject.toml", '[tool.mockgen]\nused_in = ["tests"]')
    lines = queue.Queue()

    def wait_for(text):
        while text not in lines.get(timeout=120):
            pass

    def restore_interrupts():  # a shell has them ignored in its background jobs
        signal.signal(signal.SIGINT, signal.default_int_handler)

    options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    if CAN_INTERRUPT:
        options["preexec_fn"] = restore_interrupts
    with subprocess.Popen([*COMMAND[:-1], "--watch"], **options) as watcher:
        reader = threading.Thread(target=lambda: list(map(lines.put, watcher.stdout)))
        reader.start()
        try:
            wait_for("watching")
            project.write("tests/test_it.py", "from tests.mocks.app import MockService")
            wait_for("wrote")
            project.write("app.py", "class (:")
            wait_for("app.py:1: syntax error")
            project.write("app.py", SERVICE.replace("run", "fly"))
            wait_for("wrote")
            if CAN_INTERRUPT:
                watcher.send_signal(signal.SIGINT)
                assert watcher.wait(60) == 0
        finally:
            watcher.kill()
            reader.join()
    assert "def fly(" in project.read("tests/mocks/app.py")


def test_a_long_run_shows_progress_on_a_terminal_alone(project):
    pty = pytest.importorskip("pty")
    project.write("app.py", SERVICE)
    ours, theirs = pty.openpty()
    try:
        subprocess.run(
            [*COMMAND, "--no-cache"], stderr=theirs, stdout=subprocess.DEVNULL, check=True
        )
        os.write(theirs, b"end")
        assert b"...\r\x1b[K" in os.read(ours, 4096)
    finally:
        os.close(ours)
        os.close(theirs)
    assert "\r" not in project.spawn("generate", "--no-cache").text
