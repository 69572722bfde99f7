"""Patches that are started and stopped by hand."""

from __future__ import annotations

import ast

from ..context.case import Case, require_own_line
from ..find.marks import TEAR_DOWN, is_test, sets_up
from ..find.origins import api_name, made_by
from ..find.uses import is_variable
from ..model import Left
from ..resolve.scopes import block_of, class_around, functions_around
from ..source import Def, call_of, parent, source_of, statement_of, word_of
from .forms import Form

_UNSTOPPED = "it is started and stopped by hand"


def started(case: Case) -> Form:
    """A patcher that is started at once, and stopped only when the test is over."""
    made = case.origin.call
    if not (is_test(case.function) or sets_up(case.function)):
        raise Left(_UNSTOPPED)
    stops = [e for e in source_of(made).named("stopall") if api_name(e) == "patch.stopall"]
    if any(case.evidence.may_run(each) and not _is_at_the_end(case, each) for each in stops):
        raise Left(_UNSTOPPED)
    taker = parent(made)
    if isinstance(taker, ast.Call) and ast.unparse(taker.func) == "self.enterContext":
        return Form(case, taker, outlasts=False)
    if word_of(taker) == "start" and (start := call_of(taker)):
        if not any(_is_at_the_end(case, each) for each in stops):
            raise Left(_UNSTOPPED)
        return Form(case, start)
    if not (isinstance(taker, ast.Assign) and [*map(is_variable, taker.targets)] == [True]):
        raise Left(_UNSTOPPED)
    taken = [parent(each) for each in case.follower().reads_of(taker.targets[0])]
    by_word = {word_of(each): each for each in taken}
    if len(taken) != 2 or by_word.keys() != {"start", "stop"}:
        raise Left(_UNSTOPPED)
    start, stop = call_of(by_word["start"]), by_word["stop"]
    if not (start and statement_of(start) in block_of(taker) and _is_at_the_end(case, stop)):
        raise Left(_UNSTOPPED)
    if any(
        _runs_code(each) for each in block_of(taker) if taker.lineno < each.lineno < start.lineno
    ):
        raise Left(_UNSTOPPED)
    for statement in (taker, statement_of(stop)):
        require_own_line(statement)
        case.result.edit("drop", statement)
    ending, cls = functions_around(stop)[0], class_around(stop)
    overrides_nothing = cls is None or all(word_of(each) == "TestCase" for each in cls.bases)
    if ending.name in TEAR_DOWN and overrides_nothing:
        case.result.edit("prune", ending)
    return Form(case, start, outlasts=call_of(stop) is not None)


def _runs_code(statement: ast.stmt) -> bool:
    calls = (each for each in ast.walk(statement) if isinstance(each, ast.Call))
    return not all(made_by(c) or word_of(c.func) in ("start", "addCleanup") for c in calls)


def _is_at_the_end(case: Case, stop: ast.AST) -> bool:
    statement = statement_of(stop)
    function = parent(statement)
    if not (isinstance(statement, ast.Expr) and isinstance(function, Def)):
        return False
    if not call_of(stop):
        arranger = word_of(getattr(statement.value, "func", statement))
        return function is case.function and arranger in ("addCleanup", "addfinalizer")
    if function.name in TEAR_DOWN:
        return class_around(function) is class_around(case.function)
    pauses = (each for each in ast.walk(function) if isinstance(each, ast.Yield))
    return function is case.function and any(each.lineno < statement.lineno for each in pauses)
