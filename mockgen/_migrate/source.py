"""A parsed file, and ways to move about in its tree."""

import ast
import os
import re
import warnings
from codecs import BOM_UTF8
from collections import defaultdict
from collections.abc import Callable
from functools import wraps
from typing import TypeVar

from .._project.errors import GenerationError, shown
from .._project.source_files import refuse_oversized, refuse_undecodable

N = TypeVar("N", bound=ast.AST)
T = TypeVar("T")
Def = ast.FunctionDef | ast.AsyncFunctionDef

_WORDS = {ast.Name: "id", ast.Attribute: "attr", ast.arg: "arg"} | dict.fromkeys(
    (ast.alias, ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef), "name"
)


class Source:
    """`mentions` has each name, attribute, import and definition, under the word that it uses."""

    def __init__(self, path: str, module: str) -> None:
        self.path = path
        self.module = module
        self.is_package = os.path.basename(path).startswith("__init__.")
        self.is_conftest = os.path.basename(path) == "conftest.py"
        self.has_tests = holds_tests(path)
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

    def calls_at(self, line: int) -> list[ast.Call]:
        return [each for each in self.calls if each.func.end_lineno == line]

    def named(self, word: str) -> list[ast.AST]:
        return self.mentions.get(word, [])


def holds_tests(path: str) -> bool:
    return bool(re.fullmatch(r"test.*\.py|.*_tests?\.py", os.path.basename(path)))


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


def statement_of(node: ast.AST) -> ast.stmt:
    return next(each for each in (node, *ancestors(node)) if isinstance(each, ast.stmt))


def line_at(node: ast.AST) -> str:
    return source_of(node).lines[position(node)[0] - 1].decode("latin-1")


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
