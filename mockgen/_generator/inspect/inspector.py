"""The door to this package: questions about modules, answered by as few builds as will do."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from functools import partial

from mypy.options import Options

from ..._project.errors import GenerationError
from ..._project.interpreter import version_of
from ..._project.modules.finder import TYPESHED, Finder
from ..._project.settings import Settings
from ..choices import Candidate, Choice
from ..model import MockModule
from ..stamps import Stamps
from .classes import describe
from .files import WatchedFiles
from .program import Program, TooNarrow, options_for
from .reach.lookup import Lookup
from .reach.narrowing import is_in_large_package, narrow
from .reach.trace import Trace
from .sources import SourceReader
from .survey import survey


class Inspector:
    def __init__(
        self, settings: Settings, stamps: Stamps, cache: str | None, progress: Callable[[str], None]
    ) -> None:
        version = settings.python_version or version_of(settings.python)
        self._options = partial(options_for, settings, cache)
        self._sources = dict(settings.sources)
        self._files = WatchedFiles(settings, stamps, self._count_file)
        self._reader = SourceReader(settings.python, version)
        self._progress = progress
        self._files_read = 0
        self._programs: dict[str, Program] = {}
        self._limits: dict[str, set[str]] = {}  # the classes that a narrow build is good for
        self.finder = Finder(settings, self._files)

    def _count_file(self) -> None:
        self._files_read += 1
        self._progress(f"analysing {self._files_read} files")

    def load(
        self, modules: list[str], only: Mapping[str, Collection[str]] | None = None
    ) -> dict[str, tuple[str, list[str]]]:
        """Build these modules, and give the file and the imports of all that this has read.

        `only` has the classes that will be asked about, for modules where those are known. Then
        less may be read, and the imports given are those that the answers depend on.
        """
        only = only or {}
        modules = [module for module in modules if not self._is_loaded(module, only.get(module))]
        if not modules:
            return {}
        wanted = {m: {*only[m], *self._limits.get(m, ())} for m in modules if m in only}
        is_large = (is_in_large_package(module, self.finder) for module in modules)
        if len(wanted) == len(modules) and any(is_large) and (program := self._narrow(wanted)):
            self._programs.update(dict.fromkeys(modules, program))
            self._limits.update(wanted)
        else:
            program = self._build(modules, self._options())
            for module in program.imports.keys() & program.trees.keys():
                self._programs[module] = program
                self._limits.pop(module, None)
        return {name: (program.paths[name], imports) for name, imports in program.imports.items()}

    def _is_loaded(self, module: str, classes: Collection[str] | None) -> bool:
        if module in self._limits:
            return classes is not None and self._limits[module].issuperset(classes)
        return module in self._programs

    def _build(self, modules: list[str], options: Options) -> Program:
        for path in filter(None, map(self.finder.path, modules)):
            if not path.startswith(TYPESHED):
                self._reader.read(path)  # refuses what Python would, before mypy meets it
        program = Program(modules, options, self._files, self.finder, self._reader, self._sources)
        for module in modules:
            if module not in program.trees:
                raise GenerationError(f"mypy found {module}, but would not read it.")
        return program

    def _narrow(self, classes: dict[str, set[str]]) -> Program | None:
        """A build of what these classes need. None on any sign that a full one might differ."""
        lookup = Lookup(self.finder, self._reader)
        try:
            Trace(classes, lookup).run()
        except (OSError, SyntaxError, ValueError, RecursionError, MemoryError):
            return None  # a full build knows newer syntax, and has the words for a bad file
        options = self._options()
        narrow(options, lookup.modules)
        program = self._build(list(classes), options)
        with suppress(TooNarrow):
            for module, submodules in lookup.unimported.items():
                for unseen in submodules - program.seen_from(module):
                    program.note_missing(unseen)
            for module, qualnames in classes.items():
                found = [each for each in survey(program, module, qualnames) if each.is_mockable]
                describe(program, module, [Choice(each.qualname, "", ()) for each in found])
            return program
        return None

    def survey(self, module: str, only: Collection[str] | None = None) -> list[Candidate]:
        return survey(self._programs[module], module, only)

    def describe(self, module: str, choices: list[Choice]) -> MockModule:
        self._progress(f"writing mocks of {module}")
        return describe(self._programs[module], module, choices)
