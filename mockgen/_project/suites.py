"""Where a project keeps its tests."""

from __future__ import annotations

import os
import shlex
from collections.abc import Iterator
from contextlib import suppress

from .config import PYPROJECT, ini_section, texts_at, toml_in, value_at
from .workspace import is_foreign, matching, subfolders

_NAMES = ("tests", "test", "t", "testing", "unittests", "unit_tests", "spec", "specs")
_NOT_THE_PROJECTS = ("build", "dist", "doc", "docs", "examples", "vendor", "third_party")
_INI_FILES = {
    "pytest.ini": "pytest",
    ".pytest.ini": "pytest",
    "tox.ini": "pytest",
    "setup.cfg": "tool:pytest",
}


def is_test_file(name: str) -> bool:
    stem, suffix = os.path.splitext(name)
    is_named = stem.startswith("test_") or stem.endswith("_test") or stem in ("conftest", "tests")
    return suffix == ".py" and is_named


def suite_folders(root: str) -> list[str]:
    """Those that pytest is told of, and those that hold test files. The likeliest comes first."""
    found = {*_told(root), *_holding_tests(root, root)}
    outermost = [
        folder
        for folder in found
        if not any(folder.startswith(os.path.join(other, "")) for other in found)
    ]
    return sorted(
        outermost, key=lambda f: (not is_for_tests(f), f.count(os.sep), f[-5:] != "tests", f)
    )


def is_for_tests(folder: str) -> bool:
    return os.path.basename(folder) in _NAMES


def pytest_paths(root: str) -> list[str]:
    """The folders that pytest's `pythonpath` adds."""
    return [os.path.abspath(os.path.join(root, p)) for p in pytest_setting(root, "pythonpath")]


def pytest_setting(root: str, key: str) -> list[str]:
    """A setting that is a list, from each file that holds it, since `-c` can pick any of them."""
    tables = [value_at(toml_in(root, name), "pytest") for name in ("pytest.toml", ".pytest.toml")]
    shared = value_at(toml_in(root, PYPROJECT), "tool", "pytest")
    tables += (value_at(shared, "ini_options"), shared)
    tables += (ini_section(root, name, section) for name, section in _INI_FILES.items())
    found = []
    for table in tables:
        value = value_at(table, key)
        with suppress(ValueError):  # a quote that is not closed
            found += shlex.split(value) if isinstance(value, str) else texts_at(table, key)
    return found


def _told(root: str) -> Iterator[str]:
    patterns = pytest_setting(root, "testpaths")
    for path in (path for pattern in patterns for path in matching(root, pattern)):
        if os.path.isdir(path) and os.path.basename(path) not in _NOT_THE_PROJECTS:
            yield path


def _holding_tests(folder: str, root: str) -> Iterator[str]:
    """A folder for tests counts whole. Test files that lie beside the code give their folder."""
    try:
        names = os.listdir(folder)
    except OSError:
        return
    if folder != root and is_foreign(folder, names):
        return
    if folder != root and is_for_tests(folder):
        is_plain = os.path.basename(folder) == "tests"
        if is_plain or any(any(map(is_test_file, files)) for _, _, files in os.walk(folder)):
            yield folder
        return
    # A conftest.py at the top is usual, and does not make the whole project a test folder.
    if any(is_test_file(name) and name != "conftest.py" for name in names):
        yield folder
    elif "conftest.py" in names:
        yield os.path.join(folder, "conftest.py")
    for each in subfolders(folder):
        if os.path.basename(each) not in _NOT_THE_PROJECTS:
            yield from _holding_tests(each, root)
