"""The tests and the fixtures of a project, and which of them run together."""

import ast
import os
from collections.abc import Iterator
from functools import cache, cached_property

from ..resolve.resolver import Resolver
from ..resolve.scopes import bindings_in, class_around, own_nodes, parameters_of, scope_of
from ..resolve.values import Class, Function
from ..source import Def, Source, ancestors, parent, source_of
from . import marks
from .origins import patches_passed_to


class Suite:
    def __init__(self, resolver: Resolver, given: list[Source]) -> None:
        self._resolver = resolver
        own = resolver.project.own
        self._conftests = sorted((e for e in own if e.is_conftest), key=lambda e: -len(e.path))
        self.files = [each for each in own if each.has_tests or each in given]
        self.company = cache(self._company)
        self.conftests_of = cache(self._conftests_of)
        self._scopes_around = cache(self._read_scopes)
        self._named_around = cache(self._read_named)
        self._unasked = cache(self._read_unasked)
        self._fixtures_in = cache(self._read_fixtures)
        resolver.fixture_for = self.fixture_for

    @cached_property
    def tests(self) -> list[Def]:
        functions = (node for source in self.files for node in _functions(source.tree))
        return list(filter(marks.is_test, functions))

    def _conftests_of(self, source: Source) -> list[Source]:
        """The nearest first."""
        folders = ((each, os.path.dirname(each.path) + os.sep) for each in self._conftests)
        return [each for each, folder in folders if source.path.startswith(folder)]

    def _read_fixtures(self, scope: ast.AST) -> dict[str, Def]:
        found = {}
        for word, bindings in bindings_in(scope).items():
            function = bindings[-1]
            if isinstance(function, ast.alias) and self._imports_from_project(function):
                imported = self._resolver.bound([function])
                if isinstance(imported, Function) and marks.is_fixture(imported.node):
                    found[word] = imported.node
            elif isinstance(function, Def) and marks.is_fixture(function):
                found[marks.fixture_name(function)] = function
        return found

    def _imports_from_project(self, alias: ast.alias) -> bool:
        return any(isinstance(each, Def) for each in self._resolver.project.mentions(alias.name))

    @cached_property
    def _plugins(self) -> list[ast.AST]:
        """Other modules with fixtures, which `pytest_plugins` or an entry point may load."""
        others = (each for each in self._resolver.project.own if each.named("fixture"))
        return [each.tree for each in others if not (each.has_tests or each.is_conftest)]

    def _read_scopes(self, holder: ast.AST) -> list[ast.AST]:
        """Where a function in a class or a module gets its fixtures from."""
        source = source_of(holder)
        classes = [each for each in (holder, *ancestors(holder)) if isinstance(each, ast.ClassDef)]
        lineages = (base for each in classes for base in self._resolver.lineage(Class(each)))
        own = [e.node for e in lineages if e and self._resolver.project.is_own(source_of(e.node))]
        conftests = [each.tree for each in self.conftests_of(source)]
        return list(dict.fromkeys([*own, source.tree, *conftests, *self._plugins]))

    def fixtures_named(self, name: str, function: Def) -> list[Def]:
        """The nearest first, and then those that it overrides."""
        return self._named_around(name, parent(function))

    def _read_named(self, name: str, holder: ast.AST) -> list[Def]:
        found = (self._fixtures_in(scope).get(name) for scope in self._scopes_around(holder))
        return [each for each in found if each]

    def fixture_for(self, parameter: ast.arg, test: Def | None = None) -> Def | None:
        """The one that fills a parameter. For a fixture's own, that depends on the test."""
        function = scope_of(parameter)
        kinds = (marks.is_test, marks.is_fixture)
        if not (isinstance(function, Def) and any(each(function) for each in kinds)):
            return None
        passed = parameters_of(function)[bool(class_around(function)) :]
        is_passed = parameter in passed[: len(patches_passed_to(function))]
        if is_passed or parameter.arg in marks.parametrized(test or function):
            return None
        found = self.fixtures_named(parameter.arg, test or function)
        if function in found:
            found = found[found.index(function) + 1 :]
        return found[0] if found else None

    def _company(self, test: Def) -> list[Def]:
        """A test, its fixtures, and the methods that set it up and tear it down."""
        found = [test, *self._unasked(parent(test))]
        for function in found:
            asked = [self.fixture_for(each, test) for each in parameters_of(function)]
            for name in marks.asked_by_name(function):
                asked += self.fixtures_named(name, test)[:1]
            found += (each for each in dict.fromkeys(asked) if each and each not in found)
        return found

    def _read_unasked(self, holder: ast.AST) -> list[Def]:
        heirs = self.subclasses(holder) if isinstance(holder, ast.ClassDef) else []
        found: list[Def] = []
        for scope in (*self._scopes_around(holder), *heirs):
            fixtures = self._fixtures_in(scope).values()
            found += (each for each in fixtures if marks.fixture_option(each, "autouse"))
            around = (each for name in marks.AROUND for each in bindings_in(scope).get(name, ()))
            found += (each for each in around if isinstance(each, Def))
        return found

    def subclasses(self, cls: ast.ClassDef) -> list[ast.ClassDef]:
        found = [cls]
        for base in found:
            for node in self._resolver.project.mentions(base.name):
                heir = parent(node)
                if not isinstance(heir, ast.ClassDef) or node not in heir.bases or heir in found:
                    continue
                if self._resolver.value(node) == Class(base):
                    found.append(heir)
        return found[1:]

    def tests_of(self, function: Def) -> list[Def]:
        """Those that run a test, a fixture or a method such as `setUp`."""
        return self._tests_by_company.get(function, [])

    @cached_property
    def _tests_by_company(self) -> dict[Def, list[Def]]:
        found: dict[Def, list[Def]] = {}
        for test in self.tests:
            for function in self.company(test):
                found.setdefault(function, []).append(test)
        return found


def _functions(scope: ast.AST) -> Iterator[Def]:
    for node in own_nodes(scope):
        if isinstance(node, Def):
            yield node
        elif isinstance(node, ast.ClassDef):
            yield from _functions(node)
