"""Statements: what they hold, what they assign, and which of them an attribute's type rests on."""

from __future__ import annotations

import ast
from collections.abc import Iterator

from .mentions import Dotted, Function, dotted, mentions

_SIMPLE = (ast.Assign, ast.AnnAssign, ast.AugAssign, ast.Expr)


def inner(node: ast.AST) -> list[ast.AST]:
    """Every branch counts, but one that is only for run time."""
    if isinstance(node, ast.If):
        is_negated = isinstance(node.test, ast.UnaryOp) and isinstance(node.test.op, ast.Not)
        if dotted(getattr(node.test, "operand", node.test))[-1:] == ("TYPE_CHECKING",):
            return [*(node.orelse if is_negated else node.body)]
    fields = ("body", "handlers", "cases", "orelse", "finalbody")
    return [each for field in fields for each in getattr(node, field, ())]


def flattened(node: ast.AST) -> Iterator[ast.AST]:
    yield node
    for each in inner(node):
        yield from flattened(each)


def assigned(node: ast.AST) -> list[Dotted]:
    """The names to the left of `=`, or after `for`, `as` or `type`."""
    return [path for each in _targets(node) if (path := dotted(each))]


def filled(node: ast.AST) -> list[Dotted]:
    """`rows.append(row)` and `rows[key] = row` give an empty container its type."""
    holders: list[ast.AST] = [each for each in _targets(node) if isinstance(each, ast.Subscript)]
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
        holders.append(node.value.func)
    return [path for each in holders if (path := dotted(getattr(each, "value", node)))]


def _targets(node: ast.AST) -> list[ast.AST]:
    items = (each.optional_vars for each in getattr(node, "items", ()))
    single = (getattr(node, field, None) for field in ("target", "name"))
    given = (*getattr(node, "targets", ()), *items, *single)
    found = [each for each in given if isinstance(each, ast.AST)]
    for each in found:
        found += [each.value] if isinstance(each, ast.Starred) else getattr(each, "elts", ())
    return found


def behind(attribute: Dotted, function: Function) -> set[Dotted]:
    """What a method mentions on its way to `self.x`, by assigning variables or narrowing them."""

    def variable(path: Dotted) -> Dotted:
        return path[:2] if path[0] == attribute[0] else path[:1]

    waiting = [(set(map(variable, _touched(each))), each) for each in function.body]
    found = {attribute}
    while True:
        variables = set(map(variable, found))
        relevant = [each for touched, each in waiting if touched & variables]
        if not relevant:
            return found
        waiting = [pair for pair in waiting if pair[1] not in relevant]
        found |= mentions(relevant)


def _touched(node: ast.stmt) -> list[Dotted]:
    """The variables whose type a statement may change. A block may change any that it names."""
    is_simple = isinstance(node, _SIMPLE)
    if is_simple and not any(isinstance(each, ast.NamedExpr) for each in ast.walk(node)):
        return [*assigned(node), *filled(node)]
    return [*mentions([node]), *((each.name,) for each in flattened(node) if hasattr(each, "name"))]
