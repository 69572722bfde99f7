"""What a Python file takes from other modules, read from its syntax."""

from __future__ import annotations

import ast
import re
import warnings
from collections.abc import Iterator
from contextlib import suppress

from ...._project.targets import is_dotted_name

Reference = tuple[str, int]
"""A dotted name and its line. A relative one starts with dots, and a star import ends in `*`."""

_Bindings = dict[str, set[str]]
_SCOPES = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda, ast.ClassDef)
_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
_FROM_IMPORT = re.compile(r"^[ \t]*(from [\w. ]+ import *(?:\([^()]*\)|(?:.*\\\n)*.*))", re.M)
_UNREADABLE = (SyntaxError, ValueError, RecursionError, MemoryError)


def read_references(source: bytes, with_hints: bool) -> tuple[list[Reference], int | None]:
    """Each imported name, each attribute that is read from one, and the line of a syntax error.

    A file with an error still gives those of its `from` imports that are whole. Hints are what
    may stand for a use: a doctest's import, a dotted name in quotes, a module that is handed on.
    """
    try:
        tree = _parse(source)
        references = list(_in_scope([tree], {}))
    except _UNREADABLE as error:
        text = source.decode("utf-8-sig", "replace").replace("\r\n", "\n")
        return list(_from_imports(text)), getattr(error, "lineno", None) or 1
    return [*references, *(_hints(tree) if with_hints else ())], None


def _parse(source: str | bytes) -> ast.Module:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about the user's escapes
        return ast.parse(source)


def _hints(tree: ast.Module) -> Iterator[Reference]:
    nodes = list(ast.walk(tree))
    meanings = {local: meaning for node in nodes for local, meaning, _ in _imported(node)}
    owners = {node.value for node in nodes if isinstance(node, ast.Attribute)}
    for node in nodes:
        if isinstance(node, ast.Name) and node.id in meanings and node not in owners:
            yield f"{meanings[node.id]}.*", node.lineno
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            if is_dotted_name(node.value):
                yield f"{node.value}.*", node.lineno
            elif ">>>" in node.value:
                code = re.sub(r"(?m)^[ \t]*(>>>|\.\.\.) ", "", node.value)
                yield from ((name, node.lineno) for name, _ in _from_imports(code))


def _from_imports(text: str) -> Iterator[Reference]:
    for found in _FROM_IMPORT.finditer(text):
        before = text.count("\n", 0, found.start())
        with suppress(*_UNREADABLE):
            yield from ((name, before + line) for name, line in _in_scope([_parse(found[1])], {}))


def _in_scope(body: list[ast.AST], outer: _Bindings) -> Iterator[Reference]:
    nodes = list(_own_nodes(body))
    own: _Bindings = {}
    for node in nodes:
        for local, meaning, reference in _imported(node):
            own.setdefault(local, set()).add(meaning)
            yield reference
    hidden = set(map(_assigned, nodes))
    bindings = {name: outer[name] for name in outer.keys() - hidden} | own
    for node in nodes:
        if isinstance(node, ast.Attribute) and (dotted := _dotted(node)):
            local, _, rest = dotted.partition(".")
            yield from ((f"{each}.{rest}", node.lineno) for each in sorted(bindings.get(local, ())))
        elif isinstance(node, (*_SCOPES, *_COMPREHENSIONS)):
            yield from _in_scope(_parts(node)[1], bindings)


def _own_nodes(body: list[ast.AST]) -> Iterator[ast.AST]:
    """All that is evaluated in this scope, in the order of the source."""
    pending = body[::-1]
    while pending:
        yield (node := pending.pop())
        pending += reversed(_parts(node)[0])


def _parts(node: ast.AST) -> tuple[list[ast.AST], list[ast.AST]]:
    """The children that belong to the scope around a node, and those of the scope that it opens."""
    children = list(ast.iter_child_nodes(node))
    if isinstance(node, _COMPREHENSIONS):
        return [], children
    if isinstance(node, ast.Attribute) and _dotted(node):
        return [], []
    children += _quoted(getattr(node, "annotation", None) or getattr(node, "returns", None))
    if not isinstance(node, _SCOPES):
        return children, []
    inner: list[ast.AST] = [node.body] if isinstance(node, ast.Lambda) else [*node.body]
    in_body = set(inner)
    if not isinstance(node, ast.ClassDef):
        parameters = (each for each in ast.iter_child_nodes(node.args) if isinstance(each, ast.arg))
        inner += (ast.Name(each.arg, ast.Store()) for each in parameters)
    return [child for child in children if child not in in_body], inner


def _quoted(annotation: ast.AST | None) -> Iterator[ast.AST]:
    for node in ast.walk(annotation) if annotation else ():
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            with suppress(*_UNREADABLE):
                yield ast.increment_lineno(_parse(node.value), node.lineno - 1)


def _imported(node: ast.AST) -> Iterator[tuple[str, str, Reference]]:
    """The local name that an import binds, what that name means, and what is imported."""
    if isinstance(node, ast.Import):
        for each in node.names:
            meaning = each.name if each.asname else each.name.partition(".")[0]
            yield each.asname or meaning, meaning, (each.name, each.lineno)
    elif isinstance(node, ast.ImportFrom):
        module = "." * node.level + (f"{node.module}." if node.module else "")
        for each in node.names:
            yield each.asname or each.name, module + each.name, (module + each.name, each.lineno)


def _assigned(node: ast.AST) -> str | None:
    if isinstance(node, ast.Name):
        return node.id if isinstance(node.ctx, ast.Store) else None
    return node.name if isinstance(node, (ast.FunctionDef, ast.ClassDef)) else None


def _dotted(node: ast.Attribute) -> str | None:
    """`a.b.c`, unless it starts with a call or the like, or ends in what every module has."""
    parts = []
    value: ast.expr = node
    while isinstance(value, ast.Attribute):
        parts.append(value.attr)
        value = value.value
    if not isinstance(value, ast.Name) or node.attr.startswith("__"):
        return None
    return ".".join([value.id, *reversed(parts)])
