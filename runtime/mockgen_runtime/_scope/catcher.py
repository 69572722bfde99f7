"""What stopped an error. Nothing leaves a mark on it, so this reads the source where it ended."""

from __future__ import annotations

import ast
import linecache
from collections.abc import Iterator
from functools import lru_cache
from opcode import opname
from types import CodeType, TracebackType
from typing import Literal, NamedTuple

ASKING = ("raises", "assertRaises", "assertRaisesRegex")
_LOOKING = ("isinstance", "RaisesGroup", "group_contains")
_GROUPS = {"ExceptionGroup", "BaseExceptionGroup"}


class Catcher(NamedTuple):
    """`names` are those of the classes that it lists, and `handler` is an `except` clause."""

    kind: Literal["raises", "subtest", "except", "with", "unknown"]
    names: frozenset[str] = frozenset()
    handler: ast.ExceptHandler | None = None

    @property
    def drops_error(self) -> bool:
        body = self.handler.body if self.handler else ()
        return all(isinstance(each, (ast.Pass, ast.Continue)) for each in body)

    @property
    def uses_error(self) -> bool:
        return self.handler is not None and self.handler.name in _names(self.handler)

    @property
    def returns_error(self) -> bool:
        return self.handler is not None and any(
            isinstance(node, ast.Return) and self.handler.name in _names(node)
            for node in ast.walk(self.handler)
        )


def catcher_of(error: BaseException, traceback: TracebackType) -> Catcher | None:
    """None if the error left the outermost frame too, as it does when it ends a task."""
    frame = traceback.tb_frame
    linecache.lazycache(frame.f_code.co_filename, frame.f_globals)
    classes = {each.__name__ for each in type(error).__mro__}
    other = Catcher("unknown") if _tree(frame.f_code) is None else None
    for node in reversed(list(_around(frame.f_code, traceback.tb_lineno))):
        if isinstance(node, (ast.With, ast.AsyncWith)):
            for item in reversed(node.items):
                function = ast.unparse(item.context_expr).partition("(")[0]
                if function.endswith(ASKING):
                    return Catcher("raises", _names(item.context_expr))
                if function.endswith(("subTest", "subtests.test")):
                    return Catcher("subtest")
                if function.endswith("suppress") and _may_take(item.context_expr, classes):
                    return Catcher("except", _names(item.context_expr))
            other = Catcher("with")
        for handler in getattr(node, "handlers", ()):
            if handler.type is None or _may_take(handler.type, classes):
                last = handler.body[-1]
                if isinstance(last, ast.Raise) and last.exc is None:
                    break
                return Catcher("except", _names(handler.type), handler)
    return None if _has_escaped(traceback) else other


def _has_escaped(traceback: TracebackType) -> bool:
    frame = traceback.tb_frame
    is_reraised = opname[frame.f_code.co_code[frame.f_lasti]] == "RERAISE"  # as by `finally`
    return is_reraised or frame.f_lasti == traceback.tb_lasti


def _test_of(code: CodeType) -> ast.stmt | None:
    """The outermost function around some code."""
    functions = (ast.FunctionDef, ast.AsyncFunctionDef)
    return next((each for each in _around(code, None) if isinstance(each, functions)), None)


def in_one_test(one: CodeType, other: CodeType) -> bool:
    return (test := _test_of(one)) is not None and test is _test_of(other)


def looks_for(name: str, code: CodeType) -> bool:
    """Whether the test that holds some code picks a class out of a future's or a group's errors."""
    test = _test_of(code)
    for node in ast.walk(test) if test else ():
        if isinstance(node, ast.ExceptHandler) and _names(node.type) & {name, *_GROUPS}:
            return True
        if isinstance(node, ast.Call):
            function, names = ast.unparse(node.func), _names(node)
            if function.endswith(_LOOKING) and names & {name, "AssertionError"}:
                return True
            if function.endswith(ASKING) and names & _GROUPS:
                return True
    return False


def _may_take(listed: ast.expr, classes: set[str]) -> bool:
    """A name that does not look like a class's may be a variable that holds any."""
    names = _names(listed) - {"contextlib", "suppress"}
    is_plain = all(name.endswith(("Error", "Exception")) for name in names)
    return bool(names & classes) or not is_plain


def _names(tree: ast.AST | None) -> frozenset[str]:
    """Of a dotted name, the last part."""
    if isinstance(tree, ast.Name):
        return frozenset([tree.id])
    if isinstance(tree, ast.Attribute):
        return frozenset([tree.attr])
    return frozenset().union(*map(_names, ast.iter_child_nodes(tree) if tree else ()))


def _around(code: CodeType, line: int | None) -> Iterator[ast.stmt]:
    """Outermost first, the blocks of this code around a line, or else those around the code."""
    tree = _tree(code)
    for node in ast.walk(tree) if tree else ():
        if not (isinstance(node, ast.stmt) and isinstance(body := getattr(node, "body", 0), list)):
            continue
        if line is None:
            if node.lineno <= code.co_firstlineno <= (node.end_lineno or 0):
                yield node
        elif code.co_firstlineno <= node.lineno <= line <= body[-1].end_lineno:
            yield node


def _tree(code: CodeType) -> ast.Module | None:
    return _parsed("".join(linecache.getlines(code.co_filename)))


@lru_cache(maxsize=4)
def _parsed(source: str) -> ast.Module | None:
    try:
        return ast.parse(source) if source else None
    except (SyntaxError, ValueError):
        return None
