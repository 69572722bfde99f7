"""`pytest --mockgen=generate|check`."""

from __future__ import annotations

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager

import pytest

_RESULT = pytest.StashKey["subprocess.CompletedProcess[str]"]()
_DONE_FOR = "MOCKGEN_REFRESHED"  # how the workers of pytest-xdist learn that it has been done


def project_folder(config: pytest.Config) -> str:
    return str(config.rootpath if config.inipath else config.invocation_params.dir)


@contextmanager
def before_conftests(config: pytest.Config) -> Iterator[None]:
    mode, folder = getattr(config.known_args_namespace, "mockgen", None), project_folder(config)
    is_done = "PYTEST_XDIST_WORKER" in os.environ and os.environ.get(_DONE_FOR) == folder
    if mode and not is_done:
        config.stash[_RESULT] = subprocess.run(
            [sys.executable, "-m", "mockgen", "generate", *["--check"] * (mode == "check")],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            check=False,
        )
        patch = pytest.MonkeyPatch()
        patch.setenv(_DONE_FOR, folder)
        config.add_cleanup(patch.undo)
    try:
        yield
    except Exception:
        if failure := _failure(config):  # most likely why a conftest.py could not be imported
            raise pytest.UsageError(failure) from None
        raise


def _failure(config: pytest.Config) -> str | None:
    result = config.stash.get(_RESULT, None)
    return f"mockgen:\n{result.stdout.strip()}" if result and result.returncode else None


def stop_if_failed(config: pytest.Config) -> None:
    if failure := _failure(config):
        is_stale = config.stash[_RESULT].returncode == 1
        pytest.exit(
            failure, pytest.ExitCode.TESTS_FAILED if is_stale else pytest.ExitCode.USAGE_ERROR
        )


def report(config: pytest.Config) -> list[str]:
    result = config.stash.get(_RESULT, None)
    lines = result.stdout.splitlines() if result else []
    return [f"mockgen: {line}" for line in lines if not line.startswith(" ")]
