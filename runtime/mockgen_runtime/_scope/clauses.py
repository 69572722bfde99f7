"""The clause that stopped an error. Python keeps no record of it, so it is found in the source."""

from __future__ import annotations

import ast
import linecache
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from types import CodeType, FrameType, ModuleType, TracebackType
from typing import Any, NamedTuple

from .._cpython import has_escaped, variable_in

_GROUPS = {"ExceptionGroup", "BaseExceptionGroup"}


class Clause(NamedTuple):
    """An `except`, or a `with`. `classes` are those that it lists, or None if they are unknown."""

    classes: tuple[type, ...] | None = None
    handler: ast.ExceptHandler | None = None


def clause_that_took(error: BaseException, traceback: TracebackType) -> Clause | None:
    """None if the error left the outermost frame too, as it does when it ends a task."""
    frame = traceback.tb_frame
    linecache.lazycache(frame.f_code.co_filename, frame.f_globals)
    unknown = None if _tree(frame.f_code) else Clause()
    for node in reversed(list(_around(frame.f_code, traceback.tb_lineno))):
        clauses = [
            Clause(_classes([each.type], frame) if each.type else (BaseException,), each)
            for each in getattr(node, "handlers", ())
        ]
        for item in reversed(getattr(node, "items", ())):
            manager = item.context_expr
            if isinstance(manager, ast.Call) and _value(manager.func, frame) is suppress:
                clauses.append(Clause(_classes(manager.args, frame)))
            else:
                unknown = Clause()
        taking = (
            each for each in clauses if each.classes is None or isinstance(error, each.classes)
        )
        if clause := next(taking, None):
            last = clause.handler.body[-1] if clause.handler else None
            if not (isinstance(last, ast.Raise) and last.exc is None):
                return clause
    return None if has_escaped(traceback) else unknown


def _classes(listed: list[ast.expr], frame: FrameType) -> tuple[type, ...] | None:
    found, pending = [], [_value(each, frame) for each in listed]
    while pending:
        if type(each := pending.pop()) in (tuple, list):
            pending += each
        elif issubclass(type(each), type):
            found.append(each)
        else:
            return None
    return tuple(found)


def _value(node: ast.expr, frame: FrameType) -> Any:
    """What a name stands for, as far as that shows without running code."""
    if isinstance(node, ast.Name):
        return variable_in(frame, node.id)
    if isinstance(node, ast.Attribute) and type(holder := _value(node.value, frame)) is ModuleType:
        return vars(holder).get(node.attr)
    if isinstance(node, ast.Tuple):
        return [_value(each, frame) for each in node.elts]
    return _value(node.value, frame) if isinstance(node, ast.Starred) else None


# The rest are guesses. They choose only between a failure and a notice.


def may_hand_on(clause: Clause, catching: CodeType, checking: CodeType) -> bool:
    """Whether a clause for any error may tell the test of it."""
    if not (handler := clause.handler):
        return False
    if catching is checking:
        return not all(isinstance(each, (ast.Pass, ast.Continue)) for each in handler.body)
    is_in_the_test = _test_of(catching) is _test_of(checking) is not None
    places = [n for n in ast.walk(handler) if is_in_the_test or isinstance(n, ast.Return)]
    return any(handler.name in _names(each) for each in places)


def may_look_for(error: BaseException, checking: CodeType) -> bool:
    """Whether the test around a check may pick its error out of a future or a group."""
    test = _test_of(checking)
    for node in ast.walk(test) if test else ():
        if isinstance(node, ast.ExceptHandler) and node.type:
            wanted, names = {type(error).__name__, *_GROUPS}, _names(node.type)
        elif isinstance(node, ast.Call):
            is_asking = "isinstance" in _names(node.func)
            wanted = {type(error).__name__, "AssertionError", *_GROUPS} if is_asking else _GROUPS
            names = _names(node)
        else:
            continue
        if names & wanted:
            return True
    return False


def is_assert(code: CodeType, line: int) -> bool:
    tree = _tree(code)
    asserts = [node for node in ast.walk(tree) if isinstance(node, ast.Assert)] if tree else []
    return any(each.lineno <= line <= (each.end_lineno or 0) for each in asserts)


def _test_of(code: CodeType) -> ast.stmt | None:
    """The outermost function around some code."""
    functions = (ast.FunctionDef, ast.AsyncFunctionDef)
    return next((each for each in _around(code, None) if isinstance(each, functions)), None)


def _names(tree: ast.AST) -> set[str]:
    return {getattr(node, "id", None) or getattr(node, "attr", "") for node in ast.walk(tree)}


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
