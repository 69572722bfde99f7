"""What the statements in a class's body declare."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from types import FunctionType
from typing import Any

Definition = ast.FunctionDef | ast.AsyncFunctionDef


def statements(body: list[ast.stmt], seen_by: str = "all") -> Iterator[tuple[ast.stmt, str]]:
    """A body's statements, out of their blocks, each with who sees it: all, checker or run time."""
    for node in body:
        if isinstance(node, ast.If):
            test = ast.unparse(node.test)
            sides = (seen_by, seen_by)
            if test.endswith("TYPE_CHECKING"):
                is_negated = test.startswith("not ")
                sides = ("run time", "checker") if is_negated else ("checker", "run time")
            yield from statements(node.body, sides[0])
            yield from statements(node.orelse, sides[1])
        elif isinstance(node, (ast.Try, ast.With)):
            handlers = [each for handler in getattr(node, "handlers", ()) for each in handler.body]
            yield from statements([*node.body, *handlers, *getattr(node, "orelse", ())], seen_by)
        else:
            yield node, seen_by


def bound_names(node: ast.stmt) -> list[str]:
    if isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)):
        return [node.name]
    targets = [node.target] if isinstance(node, ast.AnnAssign) else getattr(node, "targets", [])
    return [each.id for part in targets for each in ast.walk(part) if isinstance(each, ast.Name)]


def definitions(syntax: ast.ClassDef | None, name: str) -> list[Definition]:
    """The `def`s of a name that a checker sees."""
    return [
        node
        for node, seen_by in statements(syntax.body if syntax else [])
        if isinstance(node, Definition) and node.name == name and seen_by != "run time"
    ]


def decorator_names(node: Definition) -> set[str]:
    return {ast.unparse(each).partition("(")[0].rpartition(".")[2] for each in node.decorator_list}


def function_from(node: Definition, namespace: dict[str, Any]) -> FunctionType:
    """A function with the parameters of a `def`, and its annotations as text. Nothing is run."""
    declared = node.args
    stars = [each for each in (declared.vararg, declared.kwarg) if each]
    listed = [*declared.posonlyargs, *declared.args, *declared.kwonlyargs, *stars]

    def bare(each: Any) -> Any:
        return each and ast.arg(each.arg)

    arguments = ast.arguments(
        [bare(each) for each in declared.posonlyargs],
        [bare(each) for each in declared.args],
        bare(declared.vararg),
        [bare(each) for each in declared.kwonlyargs],
        [each and _literal(each) for each in declared.kw_defaults],
        bare(declared.kwarg),
        [_literal(each) for each in declared.defaults],
    )
    keyword = "async def" if isinstance(node, ast.AsyncFunctionDef) else "def"
    made: dict[str, FunctionType] = {}
    exec(f"{keyword} {node.name}({ast.unparse(arguments)}): raise", namespace, made)
    function = made[node.name]
    written = {each.arg: each.annotation for each in listed} | {"return": node.returns}
    function.__annotations__ = {name: ast.unparse(each) for name, each in written.items() if each}
    return function


def _literal(default: ast.expr) -> ast.expr:
    try:
        ast.literal_eval(default)
    except (ValueError, TypeError):
        return ast.Constant(...)
    return default
