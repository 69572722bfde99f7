"""mypy's view of the file system, which also notes everything that a result depends on."""

from __future__ import annotations

import os
import stat
import zlib
from collections.abc import Callable
from contextlib import suppress

from ..._project.modules.finder import TYPESHED
from ..._project.modules.namespaces import ProjectFiles
from ..._project.settings import Settings
from ..._project.source_files import refuse_oversized
from ..stamps import Stamps
from ..write.header import is_generated
from .adjustments import adjusted


class WatchedFiles(ProjectFiles):
    """Generated mocks do not exist here. So none is ever mocked, and a broken one is harmless."""

    def __init__(self, settings: Settings, stamps: Stamps, on_file: Callable[[], None]) -> None:
        super().__init__(settings)
        self._stamps = stamps
        self._on_file = on_file
        self._statuses: dict[str, os.stat_result | None] = {}

    def stat_or_none(self, path: str) -> os.stat_result | None:
        if path not in self._statuses:
            self._statuses[path] = self._status(path)
        return self._statuses[path]

    def read(self, path: str) -> bytes:
        source = super().read(path)
        return source if path.startswith(TYPESHED) else adjusted(source)

    def exists(self, path: str, real_only: bool = False) -> bool:
        """mypy's own parser reads a real file from the disk, so an adjusted one is not real."""
        if real_only and not path.startswith(TYPESHED):
            with suppress(OSError), open(path, "rb") as file:
                return adjusted(source := file.read()) == source
        return super().exists(path)

    def listdir(self, path: str) -> list[str]:
        if not path.startswith(TYPESHED):
            self._stamps.note_folder(os.path.abspath(path))
        return super().listdir(path)

    def _status(self, path: str) -> os.stat_result | None:
        is_bundled = path.startswith(TYPESHED)
        if not is_bundled:
            path = os.path.abspath(path)
            # A folder's own listing shows when it goes, so what lies beside a root is not watched.
            self._stamps.note_folder(path if os.path.isdir(path) else os.path.dirname(path))
        status = super().stat_or_none(path)
        if status is None:
            return None
        if not (stat.S_ISREG(status.st_mode) and path.endswith((".py", ".pyi"))):
            return status
        self._on_file()
        if is_bundled:
            return status
        refuse_oversized(path, status.st_size)
        if is_generated(path):
            return None
        # mypy trusts its cache while the size and the whole second of the last change hold, so it
        # misses a quick edit of the same length. Our own stamp, in the time's place, does not.
        fields = list(status)
        fields[stat.ST_MTIME] = zlib.crc32(repr(self._stamps.note_file(path)).encode())
        return os.stat_result(fields)
