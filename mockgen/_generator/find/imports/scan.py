"""What the tests import from the output folder. Their files are parsed, and never run."""

from __future__ import annotations

import marshal
import os
import sys
import zlib
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

from ...._project.errors import GenerationError, shown
from ...._project.import_name import import_name, required_import_name
from ...._project.python_files import conftests_above, is_module, python_files
from ...._project.settings import Settings
from ...._project.suites import suite_folders
from ...._project.workspace import COPIES, matching
from ...._version import __version__
from ...cache.folder import load, path_for_key, prepare_cache, store
from ...stamps import settled_statuses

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


class ScanResult(NamedTuple):
    uses: list[Use]  # the first of each
    broken: list[str]  # the places at which files do not parse


class ImportScan:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._import_name = import_name(settings) or ""

    @cached_property
    def asked(self) -> ScanResult:
        """In `used_in`. A file that does not name the output folder need not be parsed."""
        if self._settings.used_in:
            required_import_name(self._settings)
        return self._scan(self._tests_in(self._used_in()), is_thorough=False)

    @cached_property
    def anywhere(self) -> ScanResult:
        """In all of the project. It takes longer, so it is for when a mock might go."""
        root = self._settings.root
        tests = self._tests_in([*self._used_in(), *suite_folders(root)])
        others = python_files(root, [os.path.join(root, each) for each in COPIES], links=False)
        uses, broken = self._scan([*tests, *others], is_thorough=True)
        # A template or an old script that never parses must not stop pruning for good.
        names = set(map(shown, tests))
        return ScanResult(uses, [each for each in broken if each.rpartition(":")[0] in names])

    def _used_in(self) -> list[str]:
        found = []
        for entry in self._settings.used_in:
            path = os.path.abspath(os.path.join(self._settings.root, entry))
            places = [path] if os.path.exists(path) else matching(self._settings.root, entry)
            # The folder for the mocks may be still to make.
            if not places and not self._settings.output.startswith(os.path.join(path, "")):
                raise GenerationError(f"[tool.mockgen] used_in: there is no folder {shown(path)}.")
            found += places or [path]
        return found

    def _tests_in(self, places: list[str]) -> list[str]:
        found: list[str] = []
        for place in places:
            found += python_files(place)
        for place in {os.path.dirname(each): each for each in places}.values():
            found += conftests_above(place, self._settings.root)
        return found

    def _scan(self, files: Iterable[str], is_thorough: bool) -> ScanResult:
        statuses = settled_statuses(files)
        if not statuses:
            return ScanResult([], [])
        # Loading what each of thousands of files gave takes a third as long as looking at them.
        listing = marshal.dumps(statuses, 2)
        digest = [zlib.crc32(listing), zlib.adler32(listing)]
        summary = self._load("imports", is_thorough)
        if (
            summary.get("digest") != digest
            or None in statuses.values()
            or any(is_module(path) != was for path, was in summary["rivals"].items())
        ):
            from .per_file import summary_of

            entries = self._entries(statuses, is_thorough)
            fresh = {"digest": digest, **summary_of(entries, self._settings)}
            summary = self._store("imports", is_thorough, fresh, summary)
        broken = [f"{shown(path)}:{line}" for path, line in summary["broken"]]
        return ScanResult([Use(*each) for each in summary["uses"]], broken)

    def _entries(self, statuses: dict[str, list[int] | None], is_thorough: bool) -> _Stored:
        from .per_file import UseReader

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
        places = [self._settings.output, self._import_name, self._settings.paths]
        return repr([__version__, sys.version, places, is_thorough])
