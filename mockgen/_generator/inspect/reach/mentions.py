"""The names that a piece of code mentions, where a checker would look them up."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterable

Dotted = tuple[str, ...]
Function = ast.FunctionDef | ast.AsyncFunctionDef
FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
UNNAMED = ""
"""Starts a path whose first part is an expression, as in `connect().cursor`."""

_NAME = re.compile(r"[^\W\d][\w.]*")
_PROSE = re.compile(r"\w +\w")
_TYPE_COMMENT = re.compile(rb"#\s*type:(?!\s*ignore)(.*)")


def dotted(node: ast.AST) -> Dotted:
    """Empty for anything but a name, with or without dots."""
    if isinstance(node, ast.Attribute):
        start = dotted(node.value)
        return start and (*start, node.attr)
    return (node.id,) if isinstance(node, ast.Name) else ()


def is_named(node: ast.AST, *names: str) -> bool:
    """Whether this is one of `typing`'s names, in quotes or under an alias like `_Final` too."""
    text = str(node.value) if isinstance(node, ast.Constant) else ".".join(dotted(node))
    return text.endswith(names)


def declared_type(node: object) -> ast.expr | None:
    """The annotation of an assignment, unless it leaves the type to the value."""
    if not isinstance(node, ast.AnnAssign):
        return None
    return None if is_named(node.annotation, "Final", "ClassVar", "TypeAlias") else node.annotation


def heading(node: ast.AST) -> list[ast.AST]:
    """What decides the type of a definition. The body of a class or a function does not."""
    parts: list[ast.AST | None] = [*getattr(node, "type_params", ())]
    if isinstance(node, ast.ClassDef):
        parts += [*node.decorator_list, *node.bases, *node.keywords]
    elif isinstance(node, FUNCTIONS):
        a = node.args
        parameters = filter(None, [*a.posonlyargs, *a.args, a.vararg, *a.kwonlyargs, a.kwarg])
        parts += [*node.decorator_list, node.returns, *(each.annotation for each in parameters)]
    else:
        parts = [declared_type(node) or node]
    return list(filter(None, parts))


def mentions(nodes: Iterable[ast.AST]) -> set[Dotted]:
    found: set[Dotted] = set()
    pending = list(nodes)
    while pending:
        node = pending.pop()
        if path := dotted(node):
            found.add(path)
        elif isinstance(node, ast.Constant):
            if isinstance(node.value, str) and not _PROSE.search(node.value):
                found |= _in_text(node.value)  # it may be a type in quotes
        elif isinstance(node, ast.Subscript) and dotted(node.value)[-1:] == ("Annotated",):
            pending += [node.value, *getattr(node.slice, "elts", [node.slice])[:1]]
        else:
            if isinstance(node, ast.Attribute):
                found.add((UNNAMED, node.attr))
            elif isinstance(node, ast.Subscript) and isinstance(node.slice, ast.Constant):
                found.add((UNNAMED, str(node.slice.value)))  # a TypedDict's key
            pending += ast.iter_child_nodes(node)
    return found


def in_type_comments(source: bytes) -> set[Dotted]:
    return _in_text(b" ".join(_TYPE_COMMENT.findall(source)).decode(errors="replace"))


def _in_text(text: str) -> set[Dotted]:
    return {tuple(filter(None, name.split("."))) for name in _NAME.findall(text)}
