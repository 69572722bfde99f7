"""What earlier runs found out, for as long as nothing that it came from has changed."""

from __future__ import annotations

import os
import sys
from typing import Any

from ..._project.settings import Settings
from ..._version import __version__
from ..stamps import Stamps
from .folder import load, path_for_key, store

_VARIABLES = ("PYTHONPATH", "PYTHONHOME", "PYTHONNOUSERSITE", "PYTHONUSERBASE")


class Cache:
    """`results` holds answers by module and question.

    A changed file drops those of the modules that import it, directly or not. A changed listing
    of a folder may turn any import elsewhere, so it drops them all.
    """

    def __init__(self, settings: Settings) -> None:
        self.results: dict[str, dict[str, Any]] = {}
        self.graph: dict[str, tuple[str, list[str]]] = {}  # each module's file and imports
        self.tools: list[str] = []  # the files that every answer depends on
        self.stamps = Stamps(settings.output, {}, {})
        self.is_damaged = False
        self._output = settings.output
        self._key = repr(
            [
                *(__version__, __file__, sys.executable, sys.version),
                *(settings.output, settings.paths, settings.renamed, settings.sources),
                *(settings.python, settings.python_version),
                *map(os.environ.get, _VARIABLES),
            ]
        )
        self._path = settings.cache and path_for_key(settings.cache, "index", self._key)

    def load(self) -> None:
        try:
            stored = load(self._path) if self._path else None
        except ValueError:
            self.is_damaged = True
            return
        if stored is None or stored["key"] != self._key:
            return
        stamps = Stamps(self._output, stored["files"], stored["folders"])
        changed = stamps.changed_files()
        if changed.isdisjoint(stored["tools"]) and not stamps.any_folder_changed():
            self.results, self.graph, self.tools = (
                stored["results"],
                stored["graph"],
                stored["tools"],
            )
            self.stamps = stamps
            self._forget(changed)

    def _forget(self, files: set[str]) -> None:
        if not files:
            return
        importers: dict[str, list[str]] = {}
        for module, (_, imports) in self.graph.items():
            for imported in imports:
                importers.setdefault(imported, []).append(module)
        pending = [module for module, (path, _) in self.graph.items() if path in files]
        while pending:
            module = pending.pop()
            self.results.pop(module, None)
            self.graph.pop(module, None)
            pending += importers.pop(module, ())
        for path in files:
            del self.stamps.files[path]

    def save(self) -> None:
        if self._path is None:
            return
        stored = {
            "key": self._key,
            "results": self.results,
            "graph": self.graph,
            "tools": self.tools,
            "files": self.stamps.files,
            "folders": self.stamps.folders,
        }
        store(self._path, stored)
