"""What the tests import from the output folder. Their files are parsed, and never run."""

from __future__ import annotations

import os
import zlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

from ..._version import __version__
from ..errors import GenerationError, shown
from ..project.import_name import import_name
from ..project.settings import Settings
from ..project.stamps import settled_status
from ..project.suites import is_test_file, suite_folders
from ..project.workspace import is_clutter, is_foreign, matching
from ..write import header
from .cache_folder import load, path_for_key, prepare_cache, store

_LARGEST = 10_000_000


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
        self._word = os.fsencode(os.path.basename(settings.output))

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
        folder = self._settings.cache
        key = repr([__version__, self._settings.output, self._import_name, is_thorough])
        cache = folder and path_for_key(folder, "imports", key)
        known: dict[str, Any] = {}
        with suppress(ValueError):  # damaged, so all is read again
            known = (cache and load(cache)) or {}
        entries = {
            path: self._entry(path, known.get(path), is_thorough)
            for place in places
            for path in _python_files(place, is_top=True)
        }
        if folder and cache and entries != known and prepare_cache(folder):
            store(cache, entries)
        uses: dict[tuple[str, bool, bool], Use] = {}
        broken = []
        for path in sorted(entries):
            _, _, found, error_line = entries[path]
            for name, is_sure, is_extended, line in found:
                if (name, is_sure, is_extended) not in uses:
                    uses[name, is_sure, is_extended] = Use(name, is_sure, is_extended, path, line)
            if error_line:
                broken.append(f"{shown(path)}:{error_line}")
        return Scan(list(uses.values()), broken)

    def _entry(self, path: str, known: list[Any] | None, is_thorough: bool) -> list[Any]:
        """A file's status, its checksum, its uses, and the line at which it does not parse."""
        status = settled_status(path)
        if known and status and known[0] == status:
            return known
        try:
            with open(path, "rb") as file:
                source = file.read(_LARGEST + 1)
        except FileNotFoundError:
            return [None, None, [], None]
        except OSError:
            return [None, None, [], 1]
        checksum = zlib.crc32(source)
        if known and known[1] == checksum:
            return [status, *known[1:]]
        is_inside = path.startswith(os.path.join(self._settings.output, ""))
        may_import = is_inside or self._word in source.replace(b"\0", b"")  # as in UTF-16
        is_wanted = may_import or (is_thorough and is_test_file(os.path.basename(path)))
        if not is_wanted or header.has_mark(header.decode(source)):
            return [status, checksum, [], None]
        if len(source) > _LARGEST:
            return [status, checksum, [], 1]
        from ..project.imports import read_references

        references, error_line = read_references(source)
        return [status, checksum, self._uses(references, os.path.dirname(path)), error_line]

    def _uses(self, references: Sequence[tuple[str, int]], folder: str) -> list[list[Any]]:
        lines: dict[tuple[str, bool], int] = {}
        for dotted, line in references:
            if found := self._below_output(dotted, folder):
                lines.setdefault(found, line)
        return [
            [name, is_sure, any(other.startswith(f"{name}.") for other, _ in lines), line]
            for (name, is_sure), line in lines.items()
        ]

    def _below_output(self, dotted: str, folder: str) -> tuple[str, bool] | None:
        """Any end of the output's path may be its name, since `sys.path` is the tests' choice."""
        output = self._settings.output
        name = dotted.lstrip(".")
        if level := len(dotted) - len(name):
            path = os.path.normpath(
                os.path.join(folder, *[os.pardir] * (level - 1), *name.split("."))
            )
            below = path.removeprefix(os.path.join(output, ""))
            return (below.replace(os.sep, "."), True) if below != path else None
        parts = output.split(os.sep)
        for start in range(1, len(parts)):
            spelling = ".".join(parts[start:])
            if name.startswith(f"{spelling}."):
                return name.removeprefix(f"{spelling}."), spelling.endswith(self._import_name)
        return None

    @cached_property
    def _import_name(self) -> str:
        return import_name(self._settings) or ""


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
