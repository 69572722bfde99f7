"""Parsing source files once each, with a newer Python where their syntax needs one."""

from __future__ import annotations

import ast
import json
import os
import subprocess
import sys

from ..._project.errors import GenerationError, shown
from ..._project.source_files import refuse_undecodable
from . import syntax
from .adjustments import adjusted
from .syntax import ModuleSyntax

_EMPTY = syntax.empty_module()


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
                source = adjusted(file.read())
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
                source = adjusted(file.read())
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
