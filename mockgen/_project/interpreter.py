"""The Python whose packages are read."""

from __future__ import annotations

import os
import sys

from .errors import GenerationError, shown

OLDEST = (3, 10)
_IN_ENVIRONMENT = ("bin/python", "Scripts/python.exe")


def named_interpreter(name: str, base: str) -> str:
    """From a path to an interpreter or to its environment, or a command on the PATH."""
    path = os.path.abspath(os.path.join(base, os.path.expanduser(name)))
    found = _interpreter_in(path) if os.path.isdir(path) else path if os.path.isfile(path) else None
    if found is None:
        import shutil

        found = shutil.which(name)
    if found is None:
        raise GenerationError(f"there is no Python interpreter at {name}.")
    return os.path.abspath(found)


def active_interpreter(root: str) -> str:
    """The one that runs us, unless pipx or uvx keeps us apart from the project's packages."""
    parts = sys.prefix.split(os.sep)
    is_tool = "pipx" in parts or any(part.startswith("archive-v") for part in parts)
    marks = ("pipx_metadata.json", "uv-receipt.toml")
    if is_tool or any(os.path.exists(os.path.join(sys.prefix, mark)) for mark in marks):
        for environment in (os.environ.get("VIRTUAL_ENV"), os.path.join(root, ".venv")):
            if environment and (found := _interpreter_in(environment)):
                return found
    return sys.executable


def _interpreter_in(environment: str) -> str | None:
    paths = (os.path.join(environment, each) for each in _IN_ENVIRONMENT)
    return next(filter(os.path.isfile, paths), None)


def parse_version(text: str) -> tuple[int, int] | None:
    major, _, minor = text.strip().partition(".")
    return (3, int(minor)) if major == "3" and minor.isdecimal() and len(minor) < 3 else None


def version_of(python: str) -> tuple[int, int]:
    if python == sys.executable:
        return sys.version_info[:2]
    import subprocess

    command = [python, "-I", "-c", "import sys; print('%d.%d' % sys.version_info[:2])"]
    try:
        printed = subprocess.run(command, input=b"", capture_output=True, timeout=30).stdout
    except (OSError, subprocess.TimeoutExpired):
        printed = b""
    version = parse_version(printed.decode("ascii", "replace"))
    if version is None or version < OLDEST:
        raise GenerationError(f"{shown(python)} does not run as Python 3.10 or later.")
    return version
