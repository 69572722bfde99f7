"""Functions, classes and blocks, and which statements bind a name in them."""

import ast
from collections import defaultdict
from itertools import pairwise, takewhile

from ..source import Def, ancestors, kept_on_node, line_at, parent, source_of

Scope = ast.Module | ast.ClassDef | Def | ast.Lambda


def is_within(node: ast.AST, outer: ast.AST) -> bool:
    return node is outer or outer in ancestors(node)


def functions_around(node: ast.AST) -> list[Def]:
    """Those in whose body a node lies, the innermost first."""
    path = [node, *ancestors(node)]
    return [
        outer
        for inner, outer in pairwise(path)
        if isinstance(outer, Def) and isinstance(inner, ast.stmt)
    ]


def class_around(node: ast.AST) -> ast.ClassDef | None:
    return next((each for each in ancestors(node) if isinstance(each, ast.ClassDef)), None)


def block_of(statement: ast.stmt) -> list[ast.stmt]:
    blocks = (getattr(parent(statement), name, []) for name in ("body", "orelse", "finalbody"))
    return next(block for block in blocks if statement in block)


def has_own_line(statement: ast.stmt) -> bool:
    starts = [each.lineno for each in block_of(statement) if each is not statement]
    is_first = not line_at(statement)[: statement.col_offset].strip()
    return is_first and statement.end_lineno not in starts


@kept_on_node
def own_nodes(scope: ast.AST) -> list[ast.AST]:
    """The nodes of a scope, without the insides of the functions and classes in it."""
    found, pending = [], [*ast.iter_child_nodes(scope)][::-1]
    while pending:
        found.append(node := pending.pop())
        if not isinstance(node, Scope):
            pending += [*ast.iter_child_nodes(node)][::-1]
    return found


def parameters_of(function: Def | ast.Lambda) -> list[ast.arg]:
    return [*function.args.posonlyargs, *function.args.args, *function.args.kwonlyargs]


def leading_imports(tree: ast.Module) -> list[ast.stmt]:
    """Those that come before any other code."""
    body = tree.body[ast.get_docstring(tree) is not None :]
    return list(takewhile(lambda each: isinstance(each, ast.Import | ast.ImportFrom), body))


@kept_on_node
def bindings_in(scope: ast.AST) -> dict[str, list[ast.AST]]:
    """The names, parameters, imports and definitions that bind each word in a scope."""
    found: dict[str, list[ast.AST]] = defaultdict(list)
    for node in own_nodes(scope):
        if word := bound_by(node):
            found[word].append(node)
    return dict(found)


def bound_by(node: ast.AST) -> str | None:
    if isinstance(node, ast.Name):
        return None if isinstance(node.ctx, ast.Load) else node.id
    if isinstance(node, ast.alias):
        return node.asname or node.name.partition(".")[0]
    if isinstance(node, ast.arg):
        return node.arg
    is_named = isinstance(node, Def | ast.ClassDef | ast.ExceptHandler | ast.MatchAs)
    return getattr(node, "name", None) if is_named else None


@kept_on_node
def scopes_of(node: ast.AST) -> list[ast.AST]:
    """Those whose names a node sees, the innermost first."""
    found: list[ast.AST] = []
    inner = node
    for outer in ancestors(node):
        in_body = isinstance(inner, ast.stmt) or inner is getattr(outer, "body", None)
        if isinstance(outer, Scope) and in_body and not (found and type(outer) is ast.ClassDef):
            found.append(outer)
        inner = outer
    return found


def lookup(word: str, at: ast.AST) -> list[ast.AST]:
    return next((found for s in scopes_of(at) if (found := bindings_in(s).get(word))), [])


def scope_of(binding: ast.AST) -> ast.AST:
    return next(each for each in ancestors(binding) if isinstance(each, Scope))


def import_of(alias: ast.alias) -> tuple[str, str | None]:
    """The module, and the name that is taken from it, if any."""
    statement = parent(alias)
    if isinstance(statement, ast.ImportFrom):
        return imported_module(statement), alias.name
    return alias.name if alias.asname else alias.name.partition(".")[0], None


def imported_module(statement: ast.ImportFrom) -> str:
    source = source_of(statement)
    parts = source.module.split(".")
    start = parts[: len(parts) + source.is_package - statement.level] if statement.level else []
    return ".".join(filter(None, [*start, statement.module]))


def is_for_checkers(node: ast.AST) -> bool:
    """Whether it stands under `if TYPE_CHECKING`."""
    inner = node
    for outer in ancestors(node):
        is_guarded = isinstance(outer, ast.If) and inner in outer.body
        if is_guarded and ast.unparse(vars(outer)["test"]).endswith("TYPE_CHECKING"):
            return True
        inner = outer
    return False


def is_in_annotation(node: ast.AST) -> bool:
    while isinstance(outer := parent(node), ast.expr):
        node = outer
    return node in (vars(outer).get("annotation"), vars(outer).get("returns"))


def dotted_path(node: ast.AST) -> str:
    """Where an expression was imported from, as in `unittest.mock.patch.object`, or nothing."""
    if isinstance(node, ast.Attribute):
        return (start := dotted_path(node.value)) and f"{start}.{node.attr}"
    if not isinstance(node, ast.Name):
        return ""
    path, bindings, seen = "", lookup(node.id, node), []
    # A module of the project may hand it on, as in `from tests import mock`.
    while alias := next((e for e in bindings if isinstance(e, ast.alias) and e not in seen), None):
        seen.append(alias)
        module, name = import_of(alias)
        path = f"{module}.{name}" if name else module
        peer = source_of(node).peers.get(module)
        bindings = bindings_in(peer.tree).get(name, []) if peer and name else []
    return path


@kept_on_node
def decorators_of(function: Def | ast.ClassDef) -> list[str]:
    """The last word of each, as `fixture` for `@pytest.fixture(autouse=True)`."""
    heads = (each.func if isinstance(each, ast.Call) else each for each in function.decorator_list)
    return [ast.unparse(head).rpartition(".")[2] for head in heads]
