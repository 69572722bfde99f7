"""Noticing that a file or a folder has changed, at the cost of one `stat` if it has not."""

from __future__ import annotations

import os
import time
import zlib
from collections.abc import Iterable
from typing import Any

Stamp = list[Any]

# A second change this soon after the first may leave the times as they were.
_SETTLED_AFTER = 2_500_000_000
_RELEVANT = (".py", ".pyi", ".pth", ".typed", ".dist-info", ".egg-link", "-stubs")


class Stamps:
    """A stamp is what `stat` says, and then a checksum for when that is not enough."""

    def __init__(self, output: str, files: dict[str, Stamp], folders: dict[str, Stamp]) -> None:
        self.files = files
        self.folders = folders
        self._output = os.path.join(output, "")

    def note_file(self, path: str) -> Stamp:
        if path not in self.files:
            status = _status(path)
            self.files[path] = [status, _checksum(path) if _is_recent(status) else None]
        return self.files[path]

    def note_folder(self, path: str) -> None:
        """What is not there is watched through the nearest folder that is."""
        while path not in self.folders and not os.path.isdir(path):
            path = os.path.dirname(path)
        if path not in self.folders and not os.path.join(path, "").startswith(self._output):
            self.folders[path] = [settled_statuses([path])[path], self._listing(path)]

    def changed_files(self) -> set[str]:
        return {
            path
            for path, (status, checksum) in self.files.items()
            if _status(path) != status or (checksum is not None and _checksum(path) != checksum)
        }

    def any_folder_changed(self) -> bool:
        return any(
            (status is None or _status(path) != status) and self._listing(path) != listing
            for path, (status, listing) in self.folders.items()
        )

    def _listing(self, folder: str) -> int | None:
        """A checksum of the names that could matter to an import, less those that we make."""
        try:
            names = os.listdir(folder)
        except OSError:
            return None
        prefix = os.path.join(folder, "")
        ours = self._output.removeprefix(prefix).partition(os.sep)[0]
        relevant = (
            name
            for name in names
            if (name.isidentifier() or name.endswith(_RELEVANT))
            and name not in (ours, "__pycache__")
        )
        return zlib.crc32(os.fsencode("/".join(sorted(relevant))))


def settled_statuses(paths: Iterable[str]) -> dict[str, list[int] | None]:
    """What `stat` says of each, if any further change is sure to show in it."""
    latest = time.time_ns() - _SETTLED_AFTER
    return {
        path: status if (status := _status(path)) and max(status[:2]) < latest else None
        for path in paths
    }


def _status(path: str) -> list[int] | None:
    try:
        status = os.stat(path)
    except OSError:
        return None
    # Tools can set a file's time of modification back, but not its time of change.
    return [status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino]


def _is_recent(status: list[int] | None) -> bool:
    return status is not None and time.time_ns() - max(status[:2]) < _SETTLED_AFTER


def _checksum(path: str) -> int | None:
    try:
        with open(path, "rb") as file:
            return zlib.crc32(file.read())
    except OSError:
        return None
