"""One name in a class or its bases, seen from the class that is being mocked."""

from __future__ import annotations

from dataclasses import dataclass

from mypy import nodes
from mypy import types as t
from mypy.expandtype import expand_type_by_instance
from mypy.maptype import map_instance_to_supertype
from mypy.subtypes import find_member
from mypy.typeops import function_type
from mypy.typevars import fill_typevars

from .syntax import FunctionSyntax

UNKNOWN = t.AnyType(t.TypeOfAny.unannotated)


def instance_of(info: nodes.TypeInfo) -> t.Instance:
    filled = fill_typevars(info)
    return filled.partial_fallback if isinstance(filled, t.TupleType) else filled


@dataclass(frozen=True)
class Declaration:
    """`definitions` are the `def` statements of that name in `owner`, in source order."""

    name: str
    node: nodes.SymbolNode
    owner: nodes.TypeInfo
    instance: t.Instance
    definitions: list[FunctionSyntax]
    is_implicit: bool = False  # assigned through `self`, and not in the class body

    @property
    def decorators(self) -> set[str]:
        return {name for each in self.definitions for name in each["decorators"]}

    def inherited(self, type_: t.Type) -> t.Type:
        """A type of the owner, with the type arguments that the mocked class gives the owner."""
        return expand_type_by_instance(type_, map_instance_to_supertype(self.instance, self.owner))

    def undecorated(self, function: nodes.FuncDef) -> t.CallableType:
        found = function_type(function, t.Instance(self.owner.mro[-1], []))
        assert isinstance(found, t.CallableType)
        if function.type is None and function.is_coroutine and not function.is_async_generator:
            return found.copy_modified(ret_type=UNKNOWN)
        return found


def function_of(node: nodes.Node | None) -> nodes.FuncDef | None:
    """The first `def` behind a node."""
    if isinstance(node, nodes.OverloadedFuncDef):
        node = node.items[0] if node.items else node.impl
    if isinstance(node, nodes.Decorator):
        node = node.func
    return node if isinstance(node, nodes.FuncDef) else None


def is_property(node: nodes.Node | None) -> bool:
    if isinstance(node, nodes.Decorator):
        return node.var.is_property
    return isinstance(node, (nodes.OverloadedFuncDef, nodes.FuncDef)) and node.is_property


def methods_of(type_: t.Type, name: str) -> list[t.CallableType] | None:
    """The overloads of a method of an instance, or None if there is no such member."""
    proper = t.get_proper_type(type_)
    if not isinstance(proper, t.Instance) or not proper.type.has_readable_member(name):
        return None
    found = t.get_proper_type(find_member(name, proper, proper))
    return list(found.items) if isinstance(found, t.FunctionLike) else []
