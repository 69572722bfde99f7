"""The places in a project that use a function or a method, and what they do with it."""

import ast
from typing import NamedTuple

from ..source import Def, call_of, is_read, parent, source_of, word_of
from .resolver import Resolver
from .scopes import import_of, is_in_annotation, lookup, scope_of, scopes_of
from .values import Class, Data, Function, Instance, Module, Value


class Slot(NamedTuple):
    """A name in a module, which is what `unittest.mock` replaces."""

    module: str
    name: str


class Site(NamedTuple):
    """`slot` is the name that it looks up when it runs. A method's site has a `receiver`."""

    node: ast.expr
    slot: Slot | None = None
    receiver: Value = None

    @property
    def call(self) -> ast.Call | None:
        return call_of(self.node)

    @property
    def runs_at_import(self) -> bool:
        return not any(isinstance(each, Def | ast.Lambda) for each in scopes_of(self.node))

    @property
    def is_awaited(self) -> bool:
        return self.call is not None and isinstance(parent(self.call), ast.Await)

    @property
    def is_dropped(self) -> bool:
        """Whether it is a call whose result nothing takes."""
        outer = parent(self.call or self.node)
        taker = parent(outer) if isinstance(outer, ast.Await) else outer
        return self.call is not None and isinstance(taker, ast.Expr)


def sites_of_global(resolver: Resolver, value: Function | Class, name: str) -> list[Site]:
    """Of what a module defines, under every name that the project gives it."""
    words = {name, value.node.name}
    for word in list(words):
        renamed = (each for each in resolver.project.mentions(word) if isinstance(each, ast.alias))
        words.update(each.asname for each in renamed if each.asname)
    return [
        Site(node, _slot(resolver, node))
        for word in sorted(words)
        for node in resolver.project.mentions(word)
        if isinstance(node, ast.Name | ast.Attribute) and is_read(node)
        if resolver.value(node) == value and not is_in_annotation(node)
    ]


def _slot(resolver: Resolver, node: ast.Name | ast.Attribute) -> Slot | None:
    if isinstance(node, ast.Attribute):
        holder = resolver.value(node.value)
        return Slot(module_name(resolver, holder), node.attr) if type(holder) is Module else None
    bindings = lookup(node.id, node)
    if not bindings and "*" not in source_of(node).mentions:
        return Slot("builtins", node.id)
    if not bindings or isinstance(scope_of(bindings[0]), ast.Module):
        return Slot(source_of(node).module, node.id)
    if isinstance(bindings[0], ast.alias):  # a function imports it each time it runs
        module, name = import_of(bindings[0])
        return Slot(module_name(resolver, Module(module)), name or "")
    return None


def module_name(resolver: Resolver, module: Module) -> str:
    """One name for a file that two source roots lead to."""
    source = resolver.project.module(module.name)
    return source.module if source else module.name


def sites_of_member(resolver: Resolver, cls: Class, name: str) -> list[Site]:
    """Each read of that attribute, unless its receiver is known to be something else."""
    found = []
    for node in resolver.project.mentions(name):
        if isinstance(node, ast.Attribute) and is_read(node):
            receiver = resolver.value(node.value)
            if may_be(resolver, receiver, cls, word_of(node.value) in ("self", "cls")):
                found.append(Site(node, receiver=receiver))
        elif isinstance(node, ast.Name) and is_read(node):
            is_accessor = word_of(parent(node)) in ("setter", "deleter")
            if scopes_of(node)[0] is cls.node and not is_accessor:
                found.append(Site(node, receiver=cls))
    return found


def may_be(resolver: Resolver, receiver: Value, cls: Class, is_self: bool) -> bool:
    if not isinstance(receiver, Class | Instance):
        return not isinstance(receiver, Module | Data)
    other = receiver if isinstance(receiver, Class) else receiver.of
    is_related = cls in resolver.lineage(other) or other in resolver.lineage(cls)
    own = (each for each in (cls, other) if resolver.project.is_own(source_of(each.node)))
    bases = (ast.unparse(base) for each in own for base in each.node.bases)
    return is_related or (not is_self and any("Protocol" in each for each in bases))
