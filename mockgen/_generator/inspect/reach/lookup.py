"""From a dotted name in a module, through imports and aliases, to the modules that bind it."""

from __future__ import annotations

import ast
import enum
import os
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from ...._project.modules.finder import TYPESHED, Finder
from ..sources import SourceReader
from .bindings import STAR, Bindings, Imported, of_block
from .mentions import Dotted, dotted, in_type_comments

_LONGEST_ALIAS = 8  # parts; `node = node.parent` would lengthen a path for ever


class Need(enum.Enum):
    PLACE = enum.auto()  # only where the name leads
    TYPE = enum.auto()
    COMPARISON = enum.auto()  # for an override, which goes by the fields of a TypedDict too
    WHOLE = enum.auto()


@dataclass(eq=False)
class Scope:
    """A module, or a class in one. `package` is what a relative import starts from."""

    module: str
    package: str
    bindings: Bindings
    outer: Scope | None = None


class Lookup:
    """`modules` are all that it looked into.

    `unimported` has the submodules that each one reaches as attributes, as in `urllib3.util`.
    """

    def __init__(self, finder: Finder, reader: SourceReader) -> None:
        self.modules: dict[str, Scope] = {}
        self.unimported: dict[str, set[str]] = defaultdict(set)
        self._finder = finder
        self._reader = reader
        self._asked: set[tuple[str, Dotted, Need]] = set()
        self._pending: list[tuple[str, Dotted, Need]] = []

    def ask(self, module: str, path: Dotted, need: Need) -> None:
        if module and (module, path, need) not in self._asked:
            self._asked.add((module, path, need))
            self._pending.append((module, path, need))

    def ask_import(self, scope: Scope, imported: Imported, rest: Dotted, need: Need) -> None:
        """Each part of the path may be a name in its package, a submodule, or both."""
        module, path = imported.module, (*imported.path, *rest)
        self.ask(module, path, need)
        while path and self._finder.is_package(module):
            module, path = f"{module}.{path[0]}", path[1:]
            if not self._finder.path(module):
                break
            self.ask(module, path, need)
            if len(path) < len(rest):
                self.unimported[scope.module].add(module)

    def answers(self) -> Iterator[tuple[Scope, Dotted, Need]]:
        """Each module on the way of what was asked, with the path as it stands there."""
        while self._pending:
            module, path, need = self._pending.pop()
            scope = self._open(module)
            if path:
                self._pass_on(scope, path, need)
                yield scope, path, need

    def _pass_on(self, scope: Scope, path: Dotted, need: Need) -> None:
        name, rest = path[0], path[1:]
        for binding in scope.bindings.get(name, ()):
            if isinstance(binding, Imported):
                self.ask_import(scope, binding, rest, need)
            alias = dotted(binding.value) if isinstance(binding, ast.Assign) else ()
            if alias and len(path) < _LONGEST_ALIAS:
                self.ask(scope.module, (*alias, *rest), need)
        for star in scope.bindings.get(STAR, ()):
            assert isinstance(star, Imported)
            self.ask(star.module, path, need)

    def _open(self, module: str) -> Scope:
        if module not in self.modules:
            parent = module.rpartition(".")[0]
            self.ask(parent, (), Need.PLACE)
            scope = Scope(module, module if self._finder.is_package(module) else parent, {})
            self.modules[module] = scope
            path = self._finder.path(module) or ""
            if os.path.isfile(path) and not path.startswith(TYPESHED):
                source, tree = self._reader.parsed(path)
                scope.bindings = of_block(tree.body, scope.package)
                self.ask(module, ("__all__",), Need.PLACE)
                for commented in in_type_comments(source):
                    self.ask(module, commented, Need.TYPE)
        return self.modules[module]
