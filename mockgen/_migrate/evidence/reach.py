"""What code a test may run. It goes by names alone, and so errs towards more."""

import ast
from collections.abc import Iterable, Iterator
from functools import cache, cached_property

from ..resolve.resolver import Resolver
from ..resolve.scopes import functions_around, lookup
from ..resolve.values import BUILT_IN_METHODS, Class, Function
from ..source import Def, ancestors, is_read, literal, parent, source_of, word_of

Units = set[ast.AST]

_INERT_BASES = {"builtins", "enum", "typing", "typing_extensions", "abc"}


def is_reached(node: ast.AST, units: Units) -> bool:
    outer = (each for each in (node, *ancestors(node)) if not isinstance(each, ast.ClassDef))
    return not units.isdisjoint(outer)


class Reach:
    def __init__(self, resolver: Resolver) -> None:
        self._resolver = resolver
        self._next = cache(lambda unit: set(self._named_by(unit)))
        self._defined = cache(lambda word: list(self._read_defined(word)))

    def directly(self, starts: Iterable[ast.AST], found: Iterable[ast.AST] = ()) -> Units:
        """What these nodes name, and so on. A `.get` or a `.pop` is taken for a dict's."""
        pending = set(starts) - (units := set(found))
        while pending:
            units.add(unit := pending.pop())
            pending |= self._next(unit) - units
        return units

    def at_most(self, starts: Iterable[ast.AST]) -> Units:
        """Also what a framework may call, such as a route or an overridden method."""
        return self.directly(starts, self._called_unnamed)

    def _named_by(self, unit: ast.AST) -> Iterator[ast.AST]:
        if isinstance(unit, ast.ClassDef):
            yield from unit.bases
            yield from (e for e in unit.body if (word_of(e) or "__").startswith("__"))
            return
        for node in ast.walk(unit):
            if is_read(node):
                bindings = lookup(node.id, node) if isinstance(node, ast.Name) else []
                aliases = [each for each in bindings if isinstance(each, ast.alias)]
                yield from self._defined(word_of(aliases[0] if aliases else node))
            elif isinstance(node, ast.Call) and word_of(node.func) == "getattr" and node.args[1:]:
                yield from self._defined(literal(node.args[1]))
                if literal(node.args[1]) is ... and word_of(node.args[0]) in ("self", "cls"):
                    yield from vars(parent(unit)).get("body", ())  # it may fetch any method

    def _read_defined(self, word: object) -> Iterator[ast.AST]:
        """What modules and classes define under a name."""
        for node in () if word in BUILT_IN_METHODS else self._resolver.project.mentions(str(word)):
            if isinstance(node, Def | ast.ClassDef) and not functions_around(node):
                yield node
            elif isinstance(node, ast.Name) and not (is_read(node) or functions_around(node)):
                yield parent(node)

    @cached_property
    def _called_unnamed(self) -> Units:
        starts: list[ast.AST] = []
        code = (e for e in self._resolver.project.own if not (e.has_tests or e.is_conftest))
        for node in (each for source in code for each in source.tree.body):
            members = node.body if isinstance(node, ast.ClassDef) else [node]
            extends = isinstance(node, ast.ClassDef) and self._extends_a_library(node)
            for each in (each for each in members if isinstance(each, Def)):
                if extends or each.name in BUILT_IN_METHODS or Function(each).unknown_decorator:
                    starts += [] if each.name.startswith("__") else [each]
        return self.directly(starts)

    def _extends_a_library(self, node: ast.ClassDef) -> bool:
        sources = [each and source_of(each.node) for each in self._resolver.lineage(Class(node))]
        is_own = self._resolver.project.is_own
        return not all(each and (is_own(each) or each.module in _INERT_BASES) for each in sources)
