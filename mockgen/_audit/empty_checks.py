"""The rule for a check on a mock that cannot fail.

The run says that a test read a member of a mock, and whether the mock made that member up. The
statement's syntax says what the test then did with it.
"""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator

from .._observe import Mock, Run, Use
from .codes import Finding
from .mocks import real_name
from .sources import Sources

COUNTS = ("called", "call_count", "await_count", "call_args", "call_args_list", "mock_calls")
_NEVER_CALLED = ("assert_not_called", "assert_not_awaited")
# A test may call a made-up member to play the code's part, so only such a name makes it a check.
_LIKE_A_CHECK = re.compile(
    r"(^|_)(called|awaited)(_|$)|has_(calls|awaits)$|any_(call|await)$|^(call|await)_count|^as+e?r+e?t"
)


def empty_checks(run: Run, sources: Sources) -> Iterator[Finding]:
    for mock in run.mocks.values():
        for use in mock.uses:
            if use.place.role == "test" and (message := _fault(run, mock, use, sources)):
                yield Finding("empty-check", message, *use.place[:2], (use.test,))


def _fault(run: Run, mock: Mock, use: Use, sources: Sources) -> str:
    is_made_up = use.kind == "get" and use.gave is not None and use.stub is None
    if not (is_made_up or use.kind == "api"):
        return ""
    for statement in sources.statements_at(use.place)[-1:]:
        if use.gave is not None and is_made_up:
            return _made_up(statement, use, mock, run.mocks[use.gave])
        return _unfinished(statement, use.name)
    return ""


def _unfinished(statement: ast.stmt, name: str) -> str:
    """For a member that every mock has."""
    dropped = statement.value if isinstance(statement, ast.Expr) else None
    if name.startswith("assert_"):
        if any(_is_member(each, name) for each in (dropped, *_asserted(statement))):
            return f"{name} is never called, so it checks nothing"
        first = (
            dropped.args[:1] if isinstance(dropped, ast.Call) and _is_call(dropped, name) else []
        )
        if name.startswith("assert_has_") and [ast.unparse(each) for each in first] == ["[]"]:
            return f"{name}([]) holds whatever the calls were"
    elif name in COUNTS:
        subject = dropped.left if isinstance(dropped, ast.Compare) else dropped
        if _is_member(subject, name):
            return f"{name} is read but not asserted, so it checks nothing"
    return ""


def _made_up(statement: ast.stmt, use: Use, mock: Mock, member: Mock) -> str:
    name = use.name
    is_left_alone = not member.stubs and all(each.place.role == "test" for each in member.uses)
    for each in _asserted(statement):
        is_true = _is_member(each, name) or (is_left_alone and _is_call(each, name))
        is_presence = any(real.source == "spec" for real in mock.reals)  # a spec can refuse a name
        is_own_answer = all(
            u.type == "mock" and not u.stub for u in member.uses if u.kind == "call"
        )
        if is_true and not is_presence and (is_own_answer or _is_member(each, name)):
            return f"{name} is something that the mock made up, so this is always true"
    if isinstance(statement, ast.Expr) and is_left_alone and _LIKE_A_CHECK.search(name):
        is_real = use.real and use.real.kind != "function" and not use.is_missing
        if not is_real and (_is_call(statement.value, name) or _is_member(statement.value, name)):
            return f"{name} is no assertion of a mock, so it checks nothing"
    checks = [
        each for each in member.uses if each.place == use.place and each.name in _NEVER_CALLED
    ]
    if use.is_missing and is_left_alone and checks:
        return f"{real_name(use.real)} has no member {name}, so {checks[0].name} cannot fail"
    return ""


def _asserted(statement: ast.stmt) -> list[ast.expr]:
    """The expressions that the statement needs to be true."""
    call = statement.value if isinstance(statement, ast.Expr) else None
    if isinstance(statement, ast.Assert):
        test = statement.test
    elif isinstance(call, ast.Call) and _is_member(call.func, "assertTrue") and call.args:
        test = call.args[0]
    else:
        return []
    return test.values if isinstance(test, ast.BoolOp) and type(test.op) is ast.And else [test]


def _is_member(node: ast.expr | None, name: str) -> bool:
    return isinstance(node, ast.Attribute) and node.attr == name


def _is_call(node: ast.expr, name: str) -> bool:
    return isinstance(node, ast.Call) and _is_member(node.func, name)
