"""The Python files that may import mocks."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterator
from os.path import isfile

from .workspace import is_clutter, is_foreign


def python_files(place: str, passed: Collection[str] = (), links: bool = True) -> Iterator[str]:
    """Less those in environments, in projects of their own, and in the `passed` folders.

    Links to folders are followed, as pytest follows them, but none twice and none back up.
    """
    if not os.path.isdir(place):
        yield from filter(isfile, [place])
        return
    followed: set[str] = set()
    pending = [place]
    while pending:
        entries = _entries(folder := pending.pop())
        if folder != place and is_foreign(folder, [entry.name for entry in entries]):
            continue
        for entry in entries:
            path = entry.path
            if is_clutter(entry.name) or path in passed:
                continue
            if path.endswith(".py") and (entry.is_file(follow_symlinks=False) or isfile(path)):
                yield path
            elif entry.is_dir(follow_symlinks=False) or (
                links and entry.is_symlink() and _leads_further(path, followed)
            ):
                pending.append(path)


def _entries(folder: str) -> list[os.DirEntry[str]]:
    try:
        with os.scandir(folder) as listing:
            return list(listing)
    except OSError:
        return []


def _leads_further(link: str, followed: set[str]) -> bool:
    real, holder = (os.path.join(os.path.realpath(p), "") for p in (link, os.path.dirname(link)))
    is_new = real not in followed and not holder.startswith(real)
    followed.add(real)
    return is_new


def conftests_above(place: str, root: str) -> Iterator[str]:
    """Those that pytest loads for the tests in a place."""
    paths = (os.path.join(folder, "conftest.py") for folder in folders_above(place, root))
    return filter(isfile, paths)


def folders_above(place: str, root: str) -> Iterator[str]:
    """Up to the root, and with it."""
    while place != root and place.startswith(os.path.join(root, "")):
        yield (place := os.path.dirname(place))


def is_module(stem: str) -> bool:
    return os.path.isdir(stem) or isfile(f"{stem}.py")
