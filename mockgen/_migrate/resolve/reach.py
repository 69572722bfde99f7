"""What code a test may run. Where a type is unknown it goes by name, and so errs towards more."""

from __future__ import annotations

import ast
from collections.abc import Iterable, Iterator
from functools import cache, cached_property

from ..source import Def, Source, ancestors, is_read, literal, parent, source_of, word_of
from .project import is_conftest, is_test_file
from .resolver import Resolver
from .scopes import decorators_of, is_in_annotation, lookup
from .sites import may_be
from .values import BUILT_IN_METHODS, Class, Function, Module

Units = set[ast.AST]

_INERT_BASES = {"builtins", "enum", "typing", "typing_extensions", "abc"}
_INERT_DECORATORS = {"fixture", "parametrize", "skipif", "patch", "object", "wraps"}


def unit_of(node: ast.AST) -> ast.AST:
    """The outermost function around a node, or else its statement in a class or a module."""
    path = [node, *ancestors(node)]
    functions = [each for each in path if isinstance(each, Def)]
    return functions[-1] if functions else next(e for e in path if isinstance(e, ast.stmt))


def is_reached(node: ast.AST, units: Units) -> bool:
    outer = (each for each in (node, *ancestors(node)) if not isinstance(each, ast.ClassDef))
    return not units.isdisjoint(outer)


class Reach:
    def __init__(self, resolver: Resolver) -> None:
        self._resolver = resolver
        self._project = resolver.project
        self._next = cache(lambda unit, is_wide: set(self._named_by(unit, is_wide)))
        self._members = cache(self._read_members)

    def directly(self, starts: Iterable[ast.AST]) -> Units:
        """What these nodes name, and so on. An untyped `.get` or `.pop` is taken for a dict's."""
        return self._closure(starts, set(), is_wide=False)

    def at_most(self, starts: Iterable[ast.AST]) -> Units:
        """Also what a framework may call, such as a route or an overridden method."""
        return self._closure(starts, set(self._called_from_outside), is_wide=True)

    def leads_to(self, starts: list[ast.AST], word: str) -> bool:
        units = self.directly(starts)
        mentions = filter(is_read, self._project.mentions(word))
        return any(is_reached(node, units) for node in mentions)

    def _closure(self, starts: Iterable[ast.AST], found: Units, is_wide: bool) -> Units:
        pending = set(starts) - found
        while pending:
            found.add(unit := pending.pop())
            pending |= self._next(unit, is_wide) - found
        return found

    def _named_by(self, unit: ast.AST, is_wide: bool) -> Iterator[ast.AST]:
        if isinstance(unit, ast.ClassDef):
            yield from unit.bases
            yield from (e for e in unit.body if (word_of(e) or "__").startswith("__"))
            return
        source = source_of(unit)
        for node in ast.walk(unit):
            found: Iterable[ast.AST] = ()
            if isinstance(node, ast.Name | ast.Attribute):
                if is_read(node) and not is_in_annotation(node):
                    found = self._meant_by(node, is_wide)
            elif isinstance(node, ast.Call) and word_of(node.func) == "getattr" and node.args[1:]:
                found = self._members(str(literal(node.args[1])))
                if literal(node.args[1]) is ... and word_of(node.args[0]) in ("self", "cls"):
                    found = vars(parent(unit_of(node)))["body"]  # it may fetch any method
            yield from (each for each in found if self._is_seen_from(source, each))

    def _meant_by(self, node: ast.Name | ast.Attribute, is_wide: bool) -> Iterable[ast.AST]:
        holder = self._resolver.value(node.value) if isinstance(node, ast.Attribute) else None
        if isinstance(node, ast.Attribute) and not isinstance(holder, Module):
            if not (holder or is_wide) and node.attr in BUILT_IN_METHODS:
                return ()
            is_self = word_of(node.value) in ("self", "cls")
            return [
                each
                for each in self._members(node.attr)
                if isinstance(owner := parent(each), ast.ClassDef)
                if may_be(self._resolver, holder, Class(owner), is_self)
            ]
        value = self._resolver.value(node)
        if isinstance(value, Function | Class):
            return [value.node]
        is_local = isinstance(node, ast.Name) and any(
            not isinstance(each, ast.alias) and isinstance(unit_of(each), Def)
            for each in lookup(node.id, node)
        )
        return [] if is_local or isinstance(value, Module) else self._members(word_of(node) or "")

    def _read_members(self, word: str) -> list[ast.AST]:
        """What modules and classes define under a name."""
        found = []
        for node in self._project.mentions(word):
            is_stored = isinstance(node, ast.Name) and not is_read(node)
            if is_stored or isinstance(node, Def | ast.ClassDef):
                unit = unit_of(node)
                if unit is node or not isinstance(unit, Def):
                    found.append(unit)
        return found

    def _is_seen_from(self, source: Source, unit: ast.AST) -> bool:
        """What a file of tests defines is for that file, and for those that import it."""
        home = source_of(unit)
        if home is source or not _is_private(home):
            return self._project.is_own(home)
        outermost = [unit, *ancestors(unit)][-2]
        return any(isinstance(each, ast.alias) for each in source.named(word_of(outermost) or ""))

    @cached_property
    def _called_from_outside(self) -> Units:
        starts: list[ast.AST] = []
        for source in self._project.own:
            for node in () if _is_private(source) else source.tree.body:
                if isinstance(node, ast.ClassDef) and self._extends_a_library(node):
                    starts += node.body
                members = node.body if isinstance(node, ast.ClassDef) else [node]
                starts += (each for each in members if _may_be_registered(each))
        return self._closure(starts, set(), is_wide=True)

    def _extends_a_library(self, node: ast.ClassDef) -> bool:
        if self._resolver.descends(Class(node), "TestCase"):
            return False  # it is run for its own tests alone
        sources = [each and source_of(each.node) for each in self._resolver.lineage(Class(node))]
        return not all(
            each and (self._project.is_own(each) or each.module in _INERT_BASES) for each in sources
        )


def _may_be_registered(node: ast.AST) -> bool:
    if not (isinstance(node, Def) and Function(node).unknown_decorator):
        return False
    return _INERT_DECORATORS.isdisjoint(decorators_of(node))


def _is_private(source: Source) -> bool:
    return is_test_file(source) or is_conftest(source)
