"""The door to this package: questions about modules, answered by as few builds as will do."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping

from ..errors import GenerationError
from ..model import MockModule
from ..project.interpreter import version_of
from ..project.settings import Settings
from ..project.stamps import Stamps
from ..records import Candidate, Choice
from .classes import describe
from .files import TYPESHED, WatchedFiles
from .finder import Finder
from .program import Program, options_for
from .sources import SourceReader
from .survey import survey


class Inspector:
    def __init__(
        self, settings: Settings, stamps: Stamps, cache: str | None, progress: Callable[[str], None]
    ) -> None:
        version = settings.python_version or version_of(settings.python)
        self._options = options_for(settings.paths, settings.python, version, cache)
        self._sources = dict(settings.sources)
        self._files = WatchedFiles(stamps, self._count_file)
        self._reader = SourceReader(settings.python, version)
        self._progress = progress
        self._files_read = 0
        self._programs: dict[str, Program] = {}
        for path in settings.paths:
            if path.endswith(("site-packages", "dist-packages")):
                raise GenerationError(
                    f"{path} holds installed packages, and is no source root. "
                    "Pass its interpreter as --python."
                )
        self.finder = Finder(self._options, self._files, self._sources)

    def _count_file(self) -> None:
        self._files_read += 1
        self._progress(f"analysing {self._files_read} files")

    def load(
        self, modules: list[str], only: Mapping[str, Collection[str]] | None = None
    ) -> dict[str, tuple[str, list[str]]]:
        """Build these modules, and give the file and the imports of all that this has read."""
        modules = [module for module in modules if module not in self._programs]
        if not modules:
            return {}
        for path in filter(None, map(self.finder.path, modules)):
            if not path.startswith(TYPESHED):
                self._reader.read(path)  # refuses what Python would, before mypy meets it
        program = Program(
            modules, self._options, self._files, self.finder, self._reader, self._sources
        )
        for module in modules:
            if module not in program.trees:
                raise GenerationError(f"mypy found {module}, but would not read it.")
        self._programs.update(dict.fromkeys(program.imports.keys() & program.trees.keys(), program))
        return {name: (program.paths[name], imports) for name, imports in program.imports.items()}

    def survey(self, module: str, only: Collection[str] | None = None) -> list[Candidate]:
        return survey(self._programs[module], module, only)

    def describe(self, module: str, choices: list[Choice]) -> MockModule:
        self._progress(f"writing mocks of {module}")
        return describe(self._programs[module], module, choices)
