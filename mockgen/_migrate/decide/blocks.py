"""A patch that has a start and an end: in a `with` statement, or by hand."""

from __future__ import annotations

import ast

from ..context.case import Case, require_own_line
from ..find.marks import TEAR_DOWN, is_fixture, is_test, sets_up
from ..find.origins import MOCKERS, api_name, made_by
from ..find.touches import MOCK_API
from ..find.uses import Follower, is_variable
from ..model import Code, Left, Ours
from ..resolve.scopes import block_of, class_around, functions_around
from ..resolve.values import has_yield
from ..source import Def, call_of, parent, place, source_of, statement_of, word_of
from .forms import Form, Making

_EXPECTATIONS = ("raises", "warns", "assertRaises", "assertRaisesRegex", "assertLogs", "subTest")
_INERT = (
    *(ast.Assert, ast.Expr, ast.Name, ast.Constant, ast.Load, ast.keyword, ast.UnaryOp, ast.Not),
    *(ast.Compare, ast.Eq, ast.NotEq, ast.Is, ast.IsNot, ast.List, ast.Tuple, ast.Dict),
)


class WithItem(Form):
    """It becomes a plain `patch` if the block is the rest of the test."""

    def __init__(self, case: Case, item: ast.withitem, may_last: bool) -> None:
        super().__init__(case, item.context_expr, outlasts=False)
        self._item, self._block = item, statement_of(item)
        is_held = is_fixture(case.function) and has_yield(self._block)
        is_held |= may_last and is_test(case.function) and not case.is_called
        self.lasts = is_held and _is_the_rest(case, self._block)
        if not isinstance(self._block, ast.With):
            raise Left("it is set up in the middle of an expression")
        require_own_line(self._block.body[0])

    def follow(self, follower: Follower) -> None:
        if variable := self._item.optional_vars:
            if not is_variable(variable):
                raise Left("it is kept on an object")
            follower.variable(variable)

    def replace(self, making: Making) -> None:
        edit, written = self.case.result.edit, self._item.optional_vars
        is_stubbed = making.settings and making.subject != "apart"
        variable = written if is_stubbed or self.needs(written) else None
        if self.lasts:
            edit("unwrap", self._item, *self.lines(making, variable))
            return
        if self.case.must_last:
            raise Left(self.case.must_last)
        items = vars(self._block)["items"]
        is_late = making.settings or making.block is None
        for later in items[items.index(self._item) + 1 :] if is_late else ():
            made = later.context_expr
            if not (made_by(made) or word_of(getattr(made, "func", made)) in _EXPECTATIONS):
                raise Left("other code runs in its `with` before it could be stubbed", place(made))
        if making.block is None:
            self._require_plain_block()
            edit("replace", self._item, (Ours("scope"), "()"))
            edit("begin", self._block, *self.lines(making, variable))
            return
        name: Code | None = variable
        if is_stubbed and not name:
            name = self.case.known.speller.variable(making.name, self.given)
        edit("replace", self._item, (making.block, " as ", name) if name else making.block)
        if making.settings:
            edit("begin", self._block, *(each(name or "") for each in making.settings))

    def _require_plain_block(self) -> None:
        """A scope would end what else is patched inside it, and cannot stay open for a test."""
        for node in (each for line in vars(self._block)["body"] for each in ast.walk(line)):
            made, word = call_of(node), word_of(node) or ""
            is_patch = word in ("patch", "patch_value", "start", "enterContext")
            is_lasting = is_patch and made and not isinstance(parent(made), ast.withitem)
            if is_lasting or word in (*MOCKERS, "monkeypatch") or isinstance(node, ast.Yield):
                raise Left("its block starts something that has to outlast it", place(node))


def _is_the_rest(case: Case, block: ast.stmt) -> bool:
    outer = parent(block)
    later = block_of(block)[block_of(block).index(block) + 1 :]
    if not all(made_by(each.context_expr).startswith("patch") for each in vars(block)["items"]):
        return False
    if not all(_only_checks(case, each) for each in later):
        return False
    return _is_the_rest(case, outer) if isinstance(outer, ast.With) else isinstance(outer, Def)


def _only_checks(case: Case, statement: ast.stmt) -> bool:
    """Whether it runs none of the code under test, as a property or a generator would."""
    return all(_is_inert(case, each) for each in ast.walk(statement))


def _is_inert(case: Case, node: ast.AST) -> bool:
    if isinstance(node, ast.Call):
        return word_of(node.func) in {*MOCK_API, "call"}
    if isinstance(node, ast.Attribute):
        named = case.resolver.project.mentions(node.attr)
        return not any(isinstance(each, Def) and each.decorator_list for each in named)
    return isinstance(node, _INERT)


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
    if any(_runs_code(e) for e in block_of(taker) if taker.lineno < e.lineno < start.lineno):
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
