"""The files of a project, and the modules that they import, found as the generator finds them."""

import ast
import os
import sys
from collections.abc import Callable
from contextlib import suppress

from ..._project.errors import GenerationError
from ..._project.modules.finder import Finder
from ..._project.python_files import python_files
from ..source import Source

_BESIDE_THE_CODE = ("build", "dist", "doc", "docs", "examples", "benchmarks")


def import_root(path: str) -> str:
    """The folder that pytest puts on the path for a file."""
    folder = os.path.dirname(path)
    while os.path.isfile(os.path.join(folder, "__init__.py")) and folder != os.path.dirname(folder):
        folder = os.path.dirname(folder)
    return folder


def is_standard(module: str) -> bool:
    return module.partition(".")[0] in sys.stdlib_module_names


class Project:
    """`own` are all its files that parse, tests and code alike. `unreadable` are the rest."""

    def __init__(
        self,
        root: str,
        given: list[str],
        roots: list[str],
        finder: Finder,
        progress: Callable[[str], None],
    ) -> None:
        self._finder = finder
        self._roots = sorted(roots, key=len, reverse=True)
        self._by_path: dict[str, Source | None] = {}
        self._found: dict[str, str | None] = {}
        self._mentions: dict[str, list[ast.AST]] = {}
        self.unreadable: dict[str, GenerationError] = {}
        around = sorted(python_files(root, [os.path.join(root, each) for each in _BESIDE_THE_CODE]))
        paths = list({os.path.realpath(path): path for path in (*around, *given)}.values())
        for count, path in enumerate(paths, 1):
            progress(f"reading {count} of {len(paths)} files")
            self.at(path, self._name_of(path))
        self.own = [source for source in self._by_path.values() if source]
        self._own = set(self.own)
        self._peers = {source.module: source for source in self.own}
        for source in self.own:
            source.peers = self._peers
        self._own_packages = {source.module.partition(".")[0] for source in self.own}

    def is_own(self, source: Source) -> bool:
        return source in self._own

    def is_own_module(self, module: str) -> bool:
        top = module.partition(".")[0]
        if top not in self._own_packages or is_standard(top):
            return False
        source = self.module(module) or self.module(top)
        return source is None or self.is_own(source)

    def at(self, path: str, module: str = "") -> Source | None:
        real = os.path.realpath(path)
        if real not in self._by_path:
            self._by_path[real] = None
            try:
                self._by_path[real] = Source(path, module)
            except GenerationError as error:
                self.unreadable[path] = error
        return self._by_path[real]

    def exists(self, module: str) -> bool:
        return self._path(module) is not None

    def module(self, name: str) -> Source | None:
        path = self._path(name)
        return self.at(path, name) if path and os.path.isfile(path) else None

    def _path(self, module: str) -> str | None:
        if module not in self._found:
            path = None
            if module in self._peers and not is_standard(module):
                path = self._peers[module].path  # before an installed copy
            elif all(part.isidentifier() for part in module.split(".")):
                with suppress(GenerationError):
                    path = self._finder.path(module)
            if path and path.endswith(".pyi") and os.path.isfile(path[:-1]):
                path = path[:-1]  # only the source shows what is imported and called
            self._found[module] = path
        return self._found[module]

    def _name_of(self, path: str) -> str:
        root = import_root(path)
        inside = (each for each in self._roots if os.path.join(root, "").startswith(each + os.sep))
        name = os.path.relpath(path, next(inside, root)).removesuffix(".py")
        return name.replace(os.sep, ".").removesuffix(".__init__")

    def mentions(self, word: str) -> list[ast.AST]:
        if word not in self._mentions:
            self._mentions[word] = [node for source in self.own for node in source.named(word)]
        return self._mentions[word]
