"""One mypy build, and what it knows about modules."""

from __future__ import annotations

import io
import os
import re
import sys

from mypy import build
from mypy.errors import CompileError
from mypy.modulefinder import BuildSource
from mypy.nodes import MypyFile, TypeInfo
from mypy.options import Options

from ..._project.errors import GenerationError, shown
from ..._project.modules.finder import TYPESHED, Finder, search_options
from ..._project.settings import Settings
from .adjustments import is_ignored
from .files import WatchedFiles
from .sources import SourceReader
from .syntax import ClassSyntax, ModuleSyntax, empty_class

_ENTRY = "_mockgen_targets"


def options_for(settings: Settings, cache: str | None) -> Options:
    """The user's own mypy settings play no part, so that everyone gets the same bytes."""
    options = search_options(settings)
    options.cache_dir = cache or os.devnull
    options.sqlite_cache = False
    options.ignore_errors = True
    options.ignore_missing_imports = True
    options.raise_exceptions = True
    # These have other defaults in other versions of mypy.
    options.local_partial_types = False
    options.strict_bytes = True
    return options


class TooNarrow(Exception):
    """An answer may depend on a module that the build skipped."""


class Program:
    def __init__(
        self,
        modules: list[str],
        options: Options,
        files: WatchedFiles,
        finder: Finder,
        reader: SourceReader,
        sources: dict[str, str],
    ) -> None:
        self._finder = finder
        self._reader = reader
        self._roots = options.mypy_path
        self._is_narrow = options.follow_imports == "skip"
        self._own: dict[str, bool] = {}
        self._untyped: dict[str, bool] = {}
        # mypy loads a cached module only for one that it has to check, and text is never cached.
        entry = BuildSource(None, _ENTRY, "".join(f"import {module}\n" for module in modules))
        result = self._build(
            [entry, *(BuildSource(p, m) for m, p in sources.items())], options, files
        )
        states = {name: state for name, state in result.graph.items() if name != _ENTRY}
        self.trees: dict[str, MypyFile] = result.files
        self.paths = {name: os.path.abspath(state.path or "") for name, state in states.items()}
        self._written_imports = {name: state.dependencies for name, state in states.items()}
        self.imports = {
            name: sorted({*state.dependencies, *(state.ancestors or ())} & states.keys())
            for name, state in states.items()
        }

    def _build(
        self, sources: list[BuildSource], options: Options, files: WatchedFiles
    ) -> build.BuildResult:
        limit = sys.getrecursionlimit()
        sys.setrecursionlimit(max(limit, 2**14))  # as mypy's own command does
        quiet = io.StringIO()
        try:
            return build.build(
                sources, options, options.mypy_path[0], fscache=files, stdout=quiet, stderr=quiet
            )
        except CompileError as error:
            messages = error.messages
        finally:
            sys.setrecursionlimit(limit)
        raise self._refusal(messages)

    def _refusal(self, messages: list[str]) -> GenerationError:
        errors = [message for message in messages if ": note: " not in message] or messages
        for path in re.findall(r"^(?:mypy: .*? ['\"])?(.+?\.pyi?)[:'\"]", errors[0]):
            self._reader.read(os.path.abspath(path))  # Python's own words are plainer
        text = re.sub(r"  \[[\w-]+\]$", "", errors[0].replace(": error: ", ": "))
        return GenerationError(shown(text))

    def note_missing(self, module: str | None = None) -> None:
        """Called on finding that something is not there, which a narrow build may have caused."""
        if self._is_narrow and (module is None or self._finder.path(module)):
            raise TooNarrow

    def closure(self, module: str) -> set[str]:
        """A module and all that it imports, directly or not."""
        return _reached(module, self.imports)

    def seen_from(self, module: str) -> set[str]:
        """The submodules that it can reach as attributes: some import on the way must name each."""
        return _reached(module, self._written_imports)

    def syntax(self, module: str) -> ModuleSyntax:
        return self._reader.read(self.paths[module])

    def class_syntax(self, info: TypeInfo) -> ClassSyntax:
        found = self.syntax(info.module_name)["classes"].get(qualname(info))
        return found or empty_class()

    def is_rebound(self, module: str, name: str) -> bool:
        is_read = module in self.paths and not self.is_standard(module)
        return is_read and name in self.syntax(module)["rebound"]

    def is_ignored(self, module: str) -> bool:
        return not self.is_standard(module) and is_ignored(self.paths.get(module, ""))

    def is_unreadable(self, module: str) -> bool:
        return self._reader.is_unreadable(self.paths[module])

    def is_stub(self, module: str) -> bool:
        return self.paths.get(module, "").endswith(".pyi")

    def is_standard(self, module: str) -> bool:
        return self.paths.get(module, "").startswith(TYPESHED)

    def is_own(self, module: str) -> bool:
        """Whether a module is in a source root. An editable install is only linked into one."""
        path = self.paths.get(module, "")
        if path not in self._own:
            top = module.partition(".")[0]
            places = (os.path.join(os.path.realpath(root), top) for root in self._roots)
            renamed = map(os.path.realpath, self._finder.renamed)
            starts = tuple(place + end for place in (*places, *renamed) for end in (os.sep, ".py"))
            self._own[path] = os.path.realpath(path).startswith(starts)
        return self._own[path]

    def is_untyped(self, module: str) -> bool:
        if module not in self._untyped:
            self._untyped[module] = self._finder.is_untyped(self.paths.get(module, ""))
        return self._untyped[module]


def _reached(module: str, imports: dict[str, list[str]]) -> set[str]:
    found = {module}
    pending = [module]
    while pending:
        new = set(imports.get(pending.pop(), ())) - found
        found |= new
        pending += new
    return found


def qualname(info: TypeInfo) -> str:
    return info.fullname.removeprefix(f"{info.module_name}.")
