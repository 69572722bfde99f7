"""What only the source of a class tells: its declarations for type checkers, above all."""

from __future__ import annotations

import ast
import linecache
import re
import sys
import warnings
from collections.abc import Iterator
from functools import lru_cache
from types import FunctionType
from typing import Any

from .lookup import code_of

Definition = ast.FunctionDef | ast.AsyncFunctionDef


def module_text(namespace: dict[str, Any]) -> str:
    file = namespace.get("__file__")
    return _joined(file, len(linecache.getlines(file, namespace))) if isinstance(file, str) else ""


@lru_cache(maxsize=64)
def _joined(file: str, lines: int) -> str:
    return "".join(linecache.getlines(file))


def namespace_of(cls: type) -> dict[str, Any]:
    """The globals of a class's body. Libraries often change `__module__` to their public name."""
    for name, value in vars(cls).items():
        is_own = type(value) is FunctionType and code_of(value).co_name == name
        if is_own and value.__qualname__ == f"{cls.__qualname__}.{name}":
            namespace: dict[str, Any] = value.__globals__
            if namespace.get(cls.__name__) is cls:
                return namespace
    return getattr(sys.modules.get(cls.__module__), "__dict__", {})


def class_syntax(cls: type, holding: str = "") -> ast.ClassDef | None:
    """A class's statement, if there is source and that contains `holding`."""
    text = module_text(namespace_of(cls))
    if holding not in text:
        return None
    return syntax_in(text, cls.__name__, _first_line(cls), holding)


def _first_line(cls: type) -> int:
    """A line inside the class, which tells it from others of its name. 0 if none is known."""
    functions = (each for each in vars(cls).values() if type(each) is FunctionType)
    lines = (code_of(f).co_firstlineno for f in functions if code_of(f).co_name in vars(cls))
    return next(lines, 0)


def syntax_in(text: str, name: str, line: int = 0, holding: str = "") -> ast.ClassDef | None:
    """Only the class's own lines are parsed, which is several times faster than its module."""
    starts = list(re.finditer(rf"class {re.escape(name)} *[(:\[]", text))
    starts = [each for each in starts if not _indent(text, each.start()).strip()]
    if not starts:
        return None
    above = [each for each in starts if text.count("\n", 0, each.start()) < line]
    start = (above[-1] if above else starts[0]).start()
    indent = _indent(text, start)
    # A line that is indented no further ends the class, unless it is inside a string or brackets.
    ends = re.compile(rf"\n[ \t]{{0,{len(indent)}}}[^\s#)\]]|\Z").finditer(text, start)
    for end in ends:
        part = text[start : end.start()]
        if holding not in part and part.count('"""') % 2 == 0:
            return None
        if found := _parsed(f"if 1:\n{indent}{part}" if indent else part):
            return found
    return None


def _indent(text: str, position: int) -> str:
    return text[text.rfind("\n", 0, position) + 1 : position]


@lru_cache(maxsize=256)
def _parsed(text: str) -> ast.ClassDef | None:
    try:
        with warnings.catch_warnings():  # about escapes, which importing has given already
            warnings.simplefilter("ignore")
            first = ast.parse(text).body[0]
    except (SyntaxError, ValueError):
        return None
    found = first.body[0] if isinstance(first, ast.If) else first
    return found if isinstance(found, ast.ClassDef) else None


def alias_text(namespace: dict[str, Any], name: str) -> str | None:
    """The right side of a module's `type` statement."""
    node: Any
    for node in ast.walk(ast.parse(module_text(namespace))):
        if type(node).__name__ == "TypeAlias" and node.name.id == name:
            return ast.unparse(node.value)
    return None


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
