"""The tests and the fixtures of a project, and which of them run together."""

from __future__ import annotations

import ast
import os
from collections.abc import Iterator
from functools import cache, cached_property

from ..resolve.project import is_conftest, is_test_file
from ..resolve.resolver import Resolver, has_yield
from ..resolve.scopes import bindings_in, decorators_of, scope_of
from ..resolve.values import Class, Function
from ..source import (
    Def,
    Source,
    ancestors,
    kept_on_node,
    keyword,
    literal,
    own_nodes,
    parameters_of,
    parent,
    position,
    source_of,
    word_of,
)

SET_UP = ("setUp", "asyncSetUp", "setup_method", "setup_function")
TEAR_DOWN = ("tearDown", "asyncTearDown", "teardown_method", "teardown_function")
_AROUND = (*SET_UP, *TEAR_DOWN, "setUpClass", "setup_class", "setUpModule", "setup_module")


def is_fixture(function: Def) -> bool:
    return "fixture" in decorators_of(function)


@kept_on_node
def is_test(function: Def) -> bool:
    is_visible = not any(isinstance(each, Def) for each in ancestors(function))
    return function.name.startswith("test") and is_visible and not is_fixture(function)


def fixture_option(function: Def, name: str) -> object:
    """None if it is not given, and `...` if it is no constant."""
    calls = (each for each in function.decorator_list if isinstance(each, ast.Call))
    given = (keyword(each, name) for each in calls if word_of(each.func) == "fixture")
    return next((literal(each) for each in given if each), None)


def fixture_name(function: Def) -> str:
    name = fixture_option(function, "name")
    return name if isinstance(name, str) else function.name


class Suite:
    def __init__(self, resolver: Resolver, given: list[Source]) -> None:
        self._resolver = resolver
        own = resolver.project.own
        self._conftests = sorted(filter(is_conftest, own), key=lambda each: -len(each.path))
        self.files = [each for each in own if is_test_file(each) or each in given]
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
        return list(filter(is_test, functions))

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
                if isinstance(imported, Function) and is_fixture(imported.node):
                    found[word] = imported.node
            elif isinstance(function, Def) and is_fixture(function):
                found[fixture_name(function)] = function
        return found

    def _imports_from_project(self, alias: ast.alias) -> bool:
        return any(isinstance(each, Def) for each in self._resolver.project.mentions(alias.name))

    @cached_property
    def _plugins(self) -> list[ast.AST]:
        """Other modules with fixtures, which `pytest_plugins` or an entry point may load."""
        others = (each for each in self._resolver.project.own if each.named("fixture"))
        return [each.tree for each in others if not (is_test_file(each) or is_conftest(each))]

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
        if not isinstance(function, Def) or not (is_test(function) or is_fixture(function)):
            return None
        if parameter.arg in parametrized(test or function):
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
            for name in asked_by_name(function):
                asked += self.fixtures_named(name, test)[:1]
            found += (each for each in dict.fromkeys(asked) if each and each not in found)
        return found

    def _read_unasked(self, holder: ast.AST) -> list[Def]:
        heirs = self.subclasses(holder) if isinstance(holder, ast.ClassDef) else []
        found: list[Def] = []
        for scope in (*self._scopes_around(holder), *heirs):
            fixtures = self._fixtures_in(scope).values()
            found += (each for each in fixtures if fixture_option(each, "autouse"))
            around = (each for name in _AROUND for each in bindings_in(scope).get(name, ()))
            found += (each for each in around if isinstance(each, Def))
        return found

    def subclasses(self, cls: ast.ClassDef) -> list[ast.ClassDef]:
        found = [cls]
        for base in found:
            for node in self._resolver.project.mentions(base.name):
                heir = parent(node)
                if isinstance(heir, ast.ClassDef) and node in heir.bases and heir not in found:
                    found += [heir] * (self._resolver.value(node) == Class(base))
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


def _marks(function: Def, name: str) -> list[ast.Call]:
    """On a function, its classes or its module."""
    marks = filter(None, map(_mark_call, source_of(function).named(name)))
    holders = {function, *ancestors(function)}
    return [
        mark
        for mark in marks
        if next(e for e in ancestors(mark) if isinstance(e, Def | ast.ClassDef | ast.Module))
        in holders
    ]


def _mark_call(node: ast.AST) -> ast.Call | None:
    outer = parent(node)
    return outer if isinstance(outer, ast.Call) else None


@kept_on_node
def parametrized(function: Def) -> set[str]:
    names = (mark.args[0] for mark in _marks(function, "parametrize") if mark.args)
    texts = (str(literal(each)) for written in names for each in ast.walk(written))
    return {name.strip() for text in texts for name in text.split(",")}


@kept_on_node
def asked_by_name(function: Def) -> list[str]:
    marks = [*_marks(function, "usefixtures"), *_marks(function, "getfixturevalue")]
    return [name for mark in marks for each in mark.args if isinstance(name := literal(each), str)]


@kept_on_node
def teardown_of(function: Def) -> list[ast.AST]:
    """The parts of a fixture or a method that run after the test."""
    if function.name in TEAR_DOWN:
        return [function]
    later: list[ast.AST] = [
        node
        for node in ast.walk(function)
        if isinstance(node, ast.Call) and word_of(node.func) in ("addCleanup", "addfinalizer")
    ]
    if has_yield(function):
        pause = next(e for e in own_nodes(function) if isinstance(e, ast.Yield | ast.YieldFrom))
        statements = (each for each in own_nodes(function) if isinstance(each, ast.stmt))
        later += (each for each in statements if position(each) > position(pause))
        blocks = (each for each in ancestors(pause) if isinstance(each, ast.With | ast.AsyncWith))
        later += (item.context_expr for block in blocks for item in block.items)
    return later
