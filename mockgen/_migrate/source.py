"""A parsed file, and ways to move about in its tree."""

from __future__ import annotations

import ast
import os
import warnings
from codecs import BOM_UTF8
from collections import defaultdict
from collections.abc import Callable
from functools import wraps
from itertools import pairwise, takewhile
from typing import TypeVar

from .._project.errors import GenerationError, shown
from .._project.source_files import refuse_oversized, refuse_undecodable

N = TypeVar("N", bound=ast.AST)
T = TypeVar("T")
Def = ast.FunctionDef | ast.AsyncFunctionDef

_SCOPES = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef, ast.Lambda)
_WORDS = {ast.Name: "id", ast.Attribute: "attr", ast.arg: "arg"} | dict.fromkeys(
    (ast.alias, *_SCOPES[:3]), "name"
)


class Source:
    """`mentions` has each name, attribute, import and definition, under the word that it uses."""

    def __init__(self, path: str, module: str) -> None:
        self.path = path
        self.module = module
        self.is_package = os.path.basename(path).startswith("__init__.")
        self.is_stub = path.endswith(".pyi")
        self.data, self.tree = _read(path)
        self.lines = self.data.removeprefix(BOM_UTF8).splitlines()
        self.mentions: dict[str, list[ast.AST]] = defaultdict(list)
        self.peers: dict[str, Source] = {}  # the project's own modules
        self.calls: list[ast.Call] = []
        vars(self.tree)["source"] = self
        nodes: list[ast.AST] = [self.tree]
        for node in nodes:
            for child in ast.iter_child_nodes(node):
                if child._fields or isinstance(child, ast.stmt):  # the rest are shared
                    vars(child).update(parent=node, source=self)
                    nodes.append(child)
            if word := word_of(node):
                self.mentions[word].append(node)
            elif isinstance(node, ast.Call):
                self.calls.append(node)
        self.mentions = dict(self.mentions)

    def calls_at(self, line: int) -> list[ast.Call]:
        return [each for each in self.calls if each.func.end_lineno == line]

    def named(self, word: str) -> list[ast.AST]:
        return self.mentions.get(word, [])


def parsed(data: bytes | str, path: str) -> ast.Module:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about the user's escapes and the like
        return ast.parse(data, path)


def _read(path: str) -> tuple[bytes, ast.Module]:
    try:
        refuse_oversized(path, os.path.getsize(path))
        with open(path, "rb") as file:
            data = file.read()
        refuse_undecodable(path, data)
        return data, parsed(data, path)
    except OSError as error:
        raise GenerationError(f"cannot read {shown(path)}: {error.strerror}") from None
    except SyntaxError as error:
        raise GenerationError(f"{shown(path)}:{error.lineno}: syntax error: {error.msg}") from None
    except (RecursionError, MemoryError):
        raise GenerationError(f"{shown(path)} is nested too deeply for Python.") from None


def kept_on_node(work: Callable[[N], T]) -> Callable[[N], T]:
    """A cache that goes when the tree does."""
    key = f"kept {work.__name__}"

    @wraps(work)
    def cached(node: N) -> T:
        if key not in node.__dict__:
            node.__dict__[key] = work(node)
        found: T = node.__dict__[key]
        return found

    return cached


def word_of(node: ast.AST) -> str | None:
    word: str | None = node.__dict__[_WORDS[type(node)]] if type(node) in _WORDS else None
    return word


def parent(node: ast.AST) -> ast.AST:
    """That of a module is the module."""
    found: ast.AST = vars(node).get("parent", node)
    return found


def source_of(node: ast.AST) -> Source:
    found: Source = vars(node)["source"]
    return found


def ancestors(node: ast.AST) -> list[ast.AST]:
    found = []
    while "parent" in node.__dict__:
        found.append(node := node.__dict__["parent"])
    return found


def is_within(node: ast.AST, outer: ast.AST) -> bool:
    return node is outer or outer in ancestors(node)


def statement_of(node: ast.AST) -> ast.stmt:
    return next(each for each in (node, *ancestors(node)) if isinstance(each, ast.stmt))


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


def line_at(node: ast.AST) -> str:
    return source_of(node).lines[position(node)[0] - 1].decode("latin-1")


def has_own_line(statement: ast.stmt) -> bool:
    starts = [each.lineno for each in block_of(statement) if each is not statement]
    return (
        not line_at(statement)[: statement.col_offset].strip()
        and statement.end_lineno not in starts
    )


@kept_on_node
def own_nodes(scope: ast.AST) -> list[ast.AST]:
    """The nodes of a scope, without the insides of the functions and classes in it."""
    found, pending = [], [*ast.iter_child_nodes(scope)][::-1]
    while pending:
        found.append(node := pending.pop())
        if not isinstance(node, _SCOPES):
            pending += [*ast.iter_child_nodes(node)][::-1]
    return found


def parameters_of(function: Def | ast.Lambda) -> list[ast.arg]:
    return [*function.args.posonlyargs, *function.args.args, *function.args.kwonlyargs]


def call_of(node: ast.AST) -> ast.Call | None:
    """The call in which a node is what is called."""
    outer = parent(node)
    return outer if isinstance(outer, ast.Call) and outer.func is node else None


def keyword(call: ast.Call, name: str) -> ast.expr | None:
    return next((each.value for each in call.keywords if each.arg == name), None)


def literal(node: ast.AST | None) -> object:
    """The value of a constant, and `...` for anything else."""
    return node.value if isinstance(node, ast.Constant) else ...


def is_read(node: ast.AST) -> bool:
    return isinstance(getattr(node, "ctx", None), ast.Load)


def position(node: ast.AST) -> tuple[int, int]:
    return getattr(node, "lineno", 0), getattr(node, "col_offset", 0)


def place(node: ast.AST) -> str:
    return f"{shown(source_of(node).path)}:{position(node)[0]}"


def leading_imports(tree: ast.Module) -> list[ast.stmt]:
    """Those that come before any other code."""
    body = tree.body[ast.get_docstring(tree) is not None :]
    return list(takewhile(lambda each: isinstance(each, ast.Import | ast.ImportFrom), body))
