"""What the tests import from the output folder. Their files are parsed, and never run."""

from __future__ import annotations

import marshal
import os
import sys
import zlib
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

from ..._version import __version__
from ..errors import GenerationError, shown
from ..project.import_name import import_name
from ..project.settings import Settings
from ..project.stamps import settled_status
from ..project.suites import suite_folders
from ..project.workspace import is_clutter, is_foreign, matching
from .cache_folder import load, path_for_key, prepare_cache, store

_Stored = dict[str, Any]


class Use(NamedTuple):
    """A dotted name below the output folder, such as `shop.services.MockMailer`."""

    name: str
    is_sure: bool  # otherwise it starts with a short spelling, which could mean another package
    is_extended: bool  # its file has a longer name that starts with this one
    path: str
    line: int

    @property
    def place(self) -> str:
        return f"{shown(self.path)}:{self.line}"


class Scan(NamedTuple):
    uses: list[Use]  # the first of each
    broken: list[str]  # the places at which files do not parse


class Usage:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._import_name = import_name(settings) or ""

    @cached_property
    def asked(self) -> Scan:
        """In `used_in`. A file that does not name the output folder need not be parsed."""
        return self._scan(self._used_in(), is_thorough=False)

    @cached_property
    def anywhere(self) -> Scan:
        """In all of the project's tests. It takes longer, so it is for when a mock might go."""
        return self._scan([*self._used_in(), *suite_folders(self._settings.root)], is_thorough=True)

    def _used_in(self) -> list[str]:
        found = []
        for entry in self._settings.used_in:
            path = os.path.abspath(os.path.join(self._settings.root, entry))
            places = [path] if os.path.exists(path) else matching(self._settings.root, entry)
            # The folder for the mocks may be still to make.
            if not places and not self._settings.output.startswith(os.path.join(path, "")):
                raise GenerationError(f"[tool.mockgen] used_in: there is no folder {shown(path)}.")
            found += places
        return found

    def _scan(self, places: list[str], is_thorough: bool) -> Scan:
        if not places:
            return Scan([], [])
        statuses = {
            path: settled_status(path) for place in places for path in _python_files(place, True)
        }
        # Loading what each of thousands of files gave takes a third as long as looking at them.
        listing = marshal.dumps(statuses, 2)
        digest = [zlib.crc32(listing), zlib.adler32(listing)]
        summary = self._load("imports", is_thorough)
        if summary.get("digest") != digest or None in statuses.values():
            fresh = {"digest": digest, **_summary(self._entries(statuses, is_thorough))}
            summary = self._store("imports", is_thorough, fresh, summary)
        broken = [f"{shown(path)}:{line}" for path, line in summary["broken"]]
        return Scan([Use(*each) for each in summary["uses"]], broken)

    def _entries(self, statuses: dict[str, list[int] | None], is_thorough: bool) -> _Stored:
        from .uses import UseReader

        reader = UseReader(self._settings.output, self._import_name, is_thorough)
        known = self._load("imports-by-file", is_thorough)
        fresh = {path: reader.entry(path, each, known.get(path)) for path, each in statuses.items()}
        return self._store("imports-by-file", is_thorough, fresh, known)

    def _load(self, kind: str, is_thorough: bool) -> _Stored:
        with suppress(ValueError):  # damaged, so all is read again
            if folder := self._settings.cache:
                return load(path_for_key(folder, kind, self._key(is_thorough))) or {}
        return {}

    def _store(self, kind: str, is_thorough: bool, fresh: _Stored, known: _Stored) -> _Stored:
        folder = self._settings.cache
        if folder and fresh != known and prepare_cache(folder):
            store(path_for_key(folder, kind, self._key(is_thorough)), fresh)
        return fresh

    def _key(self, is_thorough: bool) -> str:
        return repr(
            [__version__, sys.version, self._settings.output, self._import_name, is_thorough]
        )


def _summary(entries: _Stored) -> _Stored:
    uses: dict[tuple[str, bool, bool], list[Any]] = {}
    broken = []
    for path in sorted(entries):
        _, _, found, error_line = entries[path]
        for name, is_sure, is_extended, line in found:
            uses.setdefault((name, is_sure, is_extended), [name, is_sure, is_extended, path, line])
        if error_line:
            broken.append([path, error_line])
    return {"uses": list(uses.values()), "broken": broken}


def _python_files(place: str, is_top: bool) -> Iterator[str]:
    try:
        with os.scandir(place) as listing:
            entries = list(listing)
    except NotADirectoryError:
        yield place
        return
    except OSError:
        return
    if not is_top and is_foreign(place, [entry.name for entry in entries]):
        return
    for entry in entries:
        if entry.is_dir(follow_symlinks=False):
            if not is_clutter(entry.name):
                yield from _python_files(entry.path, is_top=False)
        elif entry.name.endswith(".py") and not entry.name.startswith(".") and entry.is_file():
            yield entry.path
