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
from .names import real_name
from .sources import Sources

COUNTS = ("called", "call_count", "await_count", "call_args", "call_args_list", "mock_calls")
_NEVER_CALLED = ("assert_not_called", "assert_not_awaited")
# A test may call a made-up member to play the code's part, so only such a name makes it a check.
_LIKE_A_CHECK = re.compile(
    r"(^|_)(called|awaited)(_|$)|has_(calls|awaits)$|any_(call|await)$|^call_count|^as+e?r+e?t"
)


def empty_checks(run: Run, sources: Sources) -> Iterator[Finding]:
    for mock in run.mocks.values():
        for use in mock.uses:
            is_made_up = use.kind == "get" and use.gave is not None and use.stub is None
            if use.place.role != "test" or not (is_made_up or use.kind == "api"):
                continue
            for statement in sources.statements_at(use.place)[-1:]:
                if is_made_up and use.gave is not None:
                    message = _made_up(statement, use, mock, run.mocks[use.gave])
                else:
                    message = _unfinished(statement, use.name)
                if message:
                    yield Finding("empty-check", message, *use.place[:2], (use.test,))


def _unfinished(statement: ast.stmt, name: str) -> str:
    """For a member that every mock has."""
    dropped = _dropped(statement)
    if name in COUNTS:
        subject = dropped.left if isinstance(dropped, ast.Compare) else dropped
        return f"{name} is read but not asserted" if _is_member(subject, name) else ""
    if not name.startswith("assert_"):
        return ""
    if any(_is_member(each, name) for each in (dropped, *_asserted(statement))):
        return f"{name} is never called, so it checks nothing"
    is_empty = dropped and name.startswith("assert_has_") and ast.unparse(dropped).endswith("([])")
    return f"{name}([]) holds whatever the calls were" if is_empty else ""


def _made_up(statement: ast.stmt, use: Use, mock: Mock, member: Mock) -> str:
    name, dropped = use.name, _dropped(statement)
    is_left_alone = not member.stubs and all(each.place.role == "test" for each in member.uses)
    gives_mocks = all(each.type == "mock" for each in member.uses if each.kind == "call")
    has_spec = any(real.source == "spec" for real in mock.reals)  # which can refuse a name
    for each in () if has_spec else _asserted(statement):
        if _is_member(each, name) or (is_left_alone and gives_mocks and _is_call(each, name)):
            return f"{name} is made up by the mock, so this is always true"
    if not is_left_alone:
        return ""
    is_real = use.real and use.real.kind != "function" and not use.is_missing
    is_alone = _is_call(dropped, name) or _is_member(dropped, name)
    if is_alone and not is_real and _LIKE_A_CHECK.search(name):
        return f"{name} is no assertion of a mock, so it checks nothing"
    for check in member.uses if use.is_missing else ():
        if check.place == use.place and check.name in _NEVER_CALLED:
            return f"{real_name(use.real)} has no member {name}, so {check.name} cannot fail"
    return ""


def _dropped(statement: ast.stmt) -> ast.expr | None:
    """The expression whose value the statement throws away."""
    return statement.value if isinstance(statement, ast.Expr) else None


def _asserted(statement: ast.stmt) -> list[ast.expr]:
    """The expressions that the statement needs to be true."""
    call = _dropped(statement)
    if isinstance(statement, ast.Assert):
        test = statement.test
    elif isinstance(call, ast.Call) and _is_member(call.func, "assertTrue") and call.args:
        test = call.args[0]
    else:
        return []
    return test.values if isinstance(test, ast.BoolOp) and type(test.op) is ast.And else [test]


def _is_member(node: ast.expr | None, name: str) -> bool:
    return isinstance(node, ast.Attribute) and node.attr == name


def _is_call(node: ast.expr | None, name: str) -> bool:
    return isinstance(node, ast.Call) and _is_member(node.func, name)
