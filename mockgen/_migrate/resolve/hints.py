"""What a definition or an assignment says about a value, with nothing to look up."""

from __future__ import annotations

import ast
from collections.abc import Iterable, Iterator

from ..source import (
    Def,
    functions_around,
    is_read,
    own_nodes,
    parameters_of,
    parent,
    source_of,
)
from .scopes import decorators_of, scope_of
from .values import (
    Class,
    Function,
    Instance,
    Mocked,
    Value,
)


def has_yield(function: ast.AST) -> bool:
    return any(isinstance(each, ast.Yield | ast.YieldFrom) for each in own_nodes(function))


def assigned_to_self(lineage: list[Class | None], word: str) -> Iterator[ast.AST]:
    for cls in filter(None, lineage):
        for node in source_of(cls.node).named(word):
            match node:
                case ast.Attribute(ast.Name("self" | "cls")) if not is_read(node):
                    if any(parent(each) is cls.node for each in functions_around(node)):
                        yield node


def instance_of(cls: Class) -> Value:
    return Mocked() if source_of(cls.node).module == "unittest.mock" else Instance(cls)


def agreed(values: Iterable[Value]) -> Value:
    distinct = set(values)
    return distinct.pop() if len(distinct) == 1 else None


def annotation_of(binding: ast.AST) -> ast.expr | None:
    holder = binding if isinstance(binding, ast.arg) else parent(binding)
    return getattr(holder, "annotation", None)


def value_given(binding: ast.AST) -> ast.expr | None:
    statement = parent(binding)
    match statement, parent(statement):
        case ast.Tuple(names), ast.Assign([_], ast.Tuple(values)) if len(names) == len(values):
            return next(v for name, v in zip(names, values, strict=True) if name is binding)
    is_plain = isinstance(statement, ast.Assign | ast.AnnAssign | ast.NamedExpr)
    return vars(statement)["value"] if is_plain else None


def receiver_of(parameter: ast.arg) -> Value:
    function = scope_of(parameter)
    if not isinstance(function, Def) or parameters_of(function)[:1] != [parameter]:
        return None
    owner, decorators = Function(function).owner, decorators_of(function)
    if owner is None or "staticmethod" in decorators:
        return None
    return owner if "classmethod" in decorators else Instance(owner)
