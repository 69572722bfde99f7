"""The source files that findings are about."""

from __future__ import annotations

import ast
import re
import tokenize
from contextlib import suppress
from functools import cache

from .._observe import Function, Place

Definition = ast.FunctionDef | ast.AsyncFunctionDef

_IGNORE = re.compile(r"#\s*mockgen:\s*ignore\[([^]]*)\]")
_UNREADABLE = (OSError, SyntaxError, ValueError, tokenize.TokenError)


class Sources:
    """Each file is read once. One that cannot be read has no statements and no comments."""

    def __init__(self) -> None:
        self.statements_at = cache(self._statements_at)
        self._tree = cache(_tree)
        self._ignored = cache(_ignored)
        self._attributes = cache(self._attributes_by_function)

    def _statements_at(self, place: Place) -> list[ast.stmt]:
        """Those that span the line, from the outermost in. Decorators count as part of a `def`."""
        found: list[ast.stmt] = []
        nodes = [self._tree(place.file)]
        while nodes:
            for child in ast.iter_child_nodes(nodes.pop()):
                if isinstance(child, ast.stmt):
                    first = [*getattr(child, "decorator_list", ()), child][0]
                    if not first.lineno <= place.line <= (child.end_lineno or 0):
                        continue
                    found.append(child)
                nodes += [] if isinstance(child, ast.expr) else [child]
        return found

    def attributes_in(self, function: Function) -> set[str]:
        """The names that follow a dot in any function of this name in its file."""
        name = function.name.rpartition(".")[2]
        return self._attributes(function.path).get(name, set())

    def _attributes_by_function(self, file: str) -> dict[str, set[str]]:
        found: dict[str, set[str]] = {}
        for node in ast.walk(self._tree(file)):
            if isinstance(node, Definition):
                names = (each.attr for each in ast.walk(node) if isinstance(each, ast.Attribute))
                found.setdefault(node.name, set()).update(names)
        return found

    def is_ignored(self, file: str, line: int, code: str) -> bool:
        return (line, code) in self._ignored(file)


def _tree(file: str) -> ast.AST:
    with suppress(*_UNREADABLE), tokenize.open(file) as text:
        return ast.parse(text.read())
    return ast.Module([], [])


def _ignored(file: str) -> set[tuple[int, str]]:
    found: set[tuple[int, str]] = set()
    with suppress(*_UNREADABLE), tokenize.open(file) as text:
        for token in tokenize.generate_tokens(text.readline):
            for codes in _IGNORE.findall(token.string) if token.type == tokenize.COMMENT else ():
                found.update((token.start[0], code.strip()) for code in codes.split(","))
    return found
