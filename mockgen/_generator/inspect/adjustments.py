"""Changes to the text that mypy is given, where it would not see the classes that Python does.

No line moves, so places in messages still hold.
"""

from __future__ import annotations

import ast
import os
import platform
import re
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from . import syntax

# mypy takes a whole module for empty if this comment comes before its first statement.
_IGNORED = re.compile(
    rb"(?:\xef\xbb\xbf)?(?:[ \t]*(?:#[^\r\n]*)?\r?\n)*?[ \t]*#[ \t]*(type):[ \t]*ignore"
)
_LONGEST_LEAD = 8192
_ON_THE_SYSTEM = re.compile(rb"os\.name|platform\.system\(|= \(?sys\.platform|sys\.platform in")


def adjusted(source: bytes) -> bytes:
    while found := _IGNORED.match(source):
        source = source[: found.start(1)] + source[found.end(1) :]
    if (b"os.name" in source or b"platform" in source) and _ON_THE_SYSTEM.search(source):
        with suppress(SyntaxError, ValueError, RecursionError, MemoryError):  # for mypy to report
            return _for_this_system(source)
    return source


def is_ignored(path: str) -> bool:
    """Whether the user's own mypy sees nothing in a module."""
    with suppress(OSError), open(path, "rb") as file:
        return bool(_IGNORED.match(file.read(_LONGEST_LEAD)))
    return False


def _for_this_system(source: bytes) -> bytes:
    """mypy knows no `os.name`, and takes a name from the first branch that binds it.

    So a test that chooses between two classes or methods becomes one on TYPE_CHECKING, which mypy
    does know. Other tests stay, so that what only another system has can still be generated.
    """
    body = syntax.parse(source, "<source>").body
    lines = source.splitlines(keepends=True)
    classes = [each.body for each in syntax.statements(body, {}) if isinstance(each, ast.ClassDef)]
    scopes = [(body, _class_names), *((each, _method_names) for each in classes)]
    for scope, names_in, node, truth in [(s, n, *d) for s, n in scopes for d in _decided(s)]:
        everywhere, elsewhere = names_in(scope), names_in(node.orelse if truth else node.body)
        test = node.test
        first, last = test.lineno - 1, (test.end_lineno or test.lineno) - 1
        # Offsets count the bytes of UTF-8, which the file need not be in.
        is_plain = lines[first].isascii() and lines[last].isascii()
        if is_plain and any(everywhere[name] > count for name, count in elsewhere.items()):
            start, end = lines[first][: test.col_offset], lines[last][test.end_col_offset :]
            lines[first : last + 1] = [b"\n"] * (last - first) + [b")" + end]
            lines[first] = start + b"(" + b"not " * (not truth) + b"TYPE_CHECKING" + lines[first]
    return b"".join(lines)


def _decided(body: list[ast.stmt]) -> Iterator[tuple[ast.If, bool]]:
    """The tests on the system, which may go through a flag such as `WINDOWS = os.name == "nt"`."""
    known: dict[str, object] = {
        "os.name": os.name,
        "sys.platform": sys.platform,
        "platform.system()": platform.system(),
        "platform.system().lower()": platform.system().lower(),
    }
    statements = list(syntax.statements(body, {}))
    counts = Counter(name for each in statements for name in syntax.bound_by(each))
    for node in statements:
        if isinstance(node, ast.If) and (truth := syntax.truth(node.test, known)) is not None:
            yield node, truth
        elif isinstance(node, (ast.Assign, ast.AnnAssign)) and node.value:
            value = known.get(ast.unparse(node.value), syntax.truth(node.value, known))
            names = (name for name in syntax.bound_by(node) if counts[name] == 1)
            known |= dict.fromkeys(names, value) if value is not None else {}


def _class_names(body: list[ast.stmt]) -> Counter[str]:
    """How often each name is bound to what may be a class."""
    return Counter(
        name
        for node in syntax.statements(body, {})
        if isinstance(node, (ast.ClassDef, ast.ImportFrom))
        or isinstance(getattr(node, "value", None), (ast.Name, ast.Attribute))
        for name in syntax.bound_by(node)
    )


def _method_names(body: list[ast.stmt]) -> Counter[str]:
    kinds = (ast.FunctionDef, ast.AsyncFunctionDef)
    return Counter(node.name for node in syntax.statements(body, {}) if isinstance(node, kinds))
