"""Reading source files, and saying in plain words why one cannot be read."""

from __future__ import annotations

import ast
import codecs
import io
import json
import os
import subprocess
import sys
import tokenize

from ..._project.errors import GenerationError, shown
from . import syntax
from .syntax import ModuleSyntax

LARGEST_SOURCE = 10_000_000
_EMPTY = syntax.empty_module()


def refuse_oversized(path: str, size: int) -> None:
    if size > LARGEST_SOURCE:
        raise GenerationError(
            f"{shown(path)} is {size / 1e6:.0f} MB. "
            f"The limit for a source file is {LARGEST_SOURCE // 1_000_000} MB."
        )


def refuse_undecodable(path: str, source: bytes) -> None:
    advice = "Save it as UTF-8, or declare its encoding in a coding line."
    if source.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)):
        raise GenerationError(f"{shown(path)} is saved as UTF-16 or UTF-32. Save it as UTF-8.")
    if b"\0" in source:
        raise GenerationError(f"{shown(path)} has null bytes, as UTF-16 does. Save it as UTF-8.")
    try:
        source.decode(tokenize.detect_encoding(io.BytesIO(source).readline)[0])
    except UnicodeDecodeError as error:
        line = source.count(b"\n", 0, error.start) + 1
        raise GenerationError(
            f"{shown(path)}:{line}: this is not valid {error.encoding.upper()}. {advice}"
        ) from None
    except (SyntaxError, LookupError) as error:
        raise GenerationError(f"{shown(path)}: {error}. {advice}") from None


class SourceReader:
    def __init__(self, python: str, version: tuple[int, int]) -> None:
        self._python = python
        self._version = version
        self._known: dict[str, ModuleSyntax | None] = {}
        self._trees: dict[str, tuple[bytes, ast.Module]] = {}

    def parsed(self, path: str) -> tuple[bytes, ast.Module]:
        """A file's text and tree, which `read` then uses too. Python's own errors come through."""
        if path not in self._trees:
            with open(path, "rb") as file:
                source = file.read()
            self._trees[path] = (source, syntax.parse(source, path))
        return self._trees[path]

    def read(self, path: str) -> ModuleSyntax:
        """A file whose syntax no interpreter at hand knows reads as empty."""
        if path not in self._known:
            self._known[path] = self._parse(path) if os.path.isfile(path) else _EMPTY
        return self._known[path] or _EMPTY

    def is_unreadable(self, path: str) -> bool:
        return self._known.get(path, _EMPTY) is None

    def _parse(self, path: str) -> ModuleSyntax | None:
        if path in self._trees:
            return syntax.read(*self._trees[path], self._version)
        try:
            with open(path, "rb") as file:
                source = file.read()
        except OSError as error:
            raise GenerationError(f"cannot read {shown(path)}: {error.strerror}") from None
        refuse_undecodable(path, source)
        try:
            return syntax.read(source, syntax.parse(source, path), self._version)
        except (RecursionError, MemoryError):
            raise GenerationError(f"{shown(path)} is nested too deeply for Python.") from None
        except SyntaxError as error:
            is_newer = self._version > sys.version_info[:2] or path.endswith(".pyi")
            if is_newer and not error.msg.startswith("too many"):
                return self._parse_elsewhere(path, source)
            raise GenerationError(
                f"{shown(path)}:{error.lineno}: syntax error: {error.msg}"
            ) from None

    def _parse_elsewhere(self, path: str, source: bytes) -> ModuleSyntax | None:
        command = [self._python, "-I", syntax.__file__, path, *map(str, self._version)]
        result = subprocess.run(command, input=source, capture_output=True, check=False)
        return None if result.returncode else json.loads(result.stdout)
