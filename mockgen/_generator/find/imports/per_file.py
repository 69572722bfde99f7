"""What each file takes from the output folder, and what they take together."""

from __future__ import annotations

import os
import zlib
from collections.abc import Iterator, Sequence
from typing import Any

from ...._project.python_files import folders_above, is_module
from ...._project.settings import Settings
from ...._project.suites import is_test_file
from ...write import header
from .references import read_references

_LARGEST = 10_000_000


class UseReader:
    """A thorough one takes a hint for a use, and tries the syntax of every test."""

    def __init__(self, output: str, import_name: str, is_thorough: bool) -> None:
        self._output = output
        self._import_name = import_name
        self._is_thorough = is_thorough
        self._word = os.fsencode(os.path.basename(output))

    def entry(self, path: str, status: list[int] | None, known: list[Any] | None) -> list[Any]:
        """A file's status, its checksum, its uses, and the line at which it does not parse."""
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
        is_inside = path.startswith(os.path.join(self._output, ""))
        may_import = is_inside or self._word in source.replace(b"\0", b"")  # as in UTF-16
        is_wanted = may_import or (self._is_thorough and is_test_file(os.path.basename(path)))
        if not is_wanted or header.has_mark(header.decode(source)):
            return [status, checksum, [], None]
        if len(source) > _LARGEST:
            return [status, checksum, [], 1]
        references, error_line = read_references(
            source, with_hints=self._is_thorough and may_import
        )
        return [status, checksum, self._uses(references, os.path.dirname(path)), error_line]

    def _uses(self, references: Sequence[tuple[str, int]], folder: str) -> list[list[Any]]:
        lines: dict[tuple[str, str], int] = {}
        for dotted, line in references:
            if found := self._below_output(dotted, folder):
                lines.setdefault(found, line)
        return [
            [name, short, any(other.startswith(f"{name}.") for other, _ in lines), line]
            for (name, short), line in lines.items()
        ]

    def _below_output(self, dotted: str, folder: str) -> tuple[str, str] | None:
        """The rest of the name, and the output's spelling if that is shorter than the full one.

        Any end of the output's path may be its name, since `sys.path` is the tests' choice.
        """
        output = self._output
        name = dotted.lstrip(".")
        if level := len(dotted) - len(name):
            path = os.path.normpath(
                os.path.join(folder, *[os.pardir] * (level - 1), *name.split("."))
            )
            below = path.removeprefix(os.path.join(output, ""))
            return (below.replace(os.sep, "."), "") if below != path else None
        parts = output.split(os.sep)
        for start in range(1, len(parts)):
            spelling = ".".join(parts[start:])
            if name.startswith(f"{spelling}."):
                is_full = spelling.endswith(self._import_name)
                return name.removeprefix(f"{spelling}."), "" if is_full else spelling
        return None


def summary_of(entries: dict[str, Any], settings: Settings) -> dict[str, Any]:
    """The first of each use, and the files that do not parse.

    `rivals` are the other places that a short spelling could mean, and whether each is there.
    """
    uses: dict[tuple[str, bool, bool], list[Any]] = {}
    rivals: dict[str, bool] = {}

    def has_rival(dotted: str, path: str) -> bool:
        stems = list(_other_meanings(dotted, path, settings))
        rivals.update({stem: is_module(stem) for stem in stems if stem not in rivals})
        return any(rivals[stem] for stem in stems)

    broken = []
    for path in sorted(entries):
        _, _, found, error_line = entries[path]
        for name, short, is_extended, line in found:
            if not (short and has_rival(f"{short}.{name.partition('.')[0]}", path)):
                use = (name, not short, is_extended)
                uses.setdefault(use, [*use, path, line])
        if error_line:
            broken.append([path, error_line])
    return {"uses": list(uses.values()), "broken": broken, "rivals": rivals}


def _other_meanings(dotted: str, importer: str, settings: Settings) -> Iterator[str]:
    """In a source root, or in a folder above the importer, which pytest may put on the path."""
    for folder in (*settings.paths, *folders_above(importer, settings.root)):
        stem = os.path.join(folder, *dotted.split("."))
        if os.path.dirname(stem) != settings.output:
            yield stem
