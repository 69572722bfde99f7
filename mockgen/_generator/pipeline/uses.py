"""What one file takes from the output folder."""

from __future__ import annotations

import os
import zlib
from collections.abc import Sequence
from typing import Any

from ..project.imports import read_references
from ..project.suites import is_test_file
from ..write import header

_LARGEST = 10_000_000


class UseReader:
    """A thorough one also tries the syntax of the tests that do not name the output."""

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
        output = self._output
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
