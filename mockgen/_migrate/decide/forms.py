"""Where a mock is made: in a statement, a `with` or a decorator."""

from __future__ import annotations

import ast
from typing import Literal, NamedTuple

from ..find.marks import is_test
from ..find.origins import has_replacement, made_by
from ..find.uses import Follower, is_variable, reads_in_scope
from ..model import Code, Left, pieces
from ..resolve.scopes import decorators_of, lookup
from ..source import (
    Def,
    block_of,
    class_around,
    parent,
    place,
    statement_of,
    word_of,
)
from .case import Case, require_own_line
from .member import Stub

_HARMLESS_DECORATORS = ("pytest.mark.", "mark.", "unittest.", "skip", "expectedFailure", "freez")
_EXPECTATIONS = ("raises", "warns", "assertRaises", "assertRaisesRegex", "assertLogs", "subTest")


class Making(NamedTuple):
    """What takes the place of the call. Each of `settings` is a line about the new mock.

    Those may have it inline, as `when(patch(f))` does, or need a name for it, or be apart from it.
    """

    lasting: Code
    block: Code
    name: str  # for a variable, if one is needed
    before: list[Code]
    settings: list[Stub]
    subject: Literal["inline", "named", "apart"] = "inline"


class Form:
    """A call in a statement, whose mock lasts until the test or the fixture ends."""

    lasts = True
    outlasts = True  # ours ends at another time than theirs

    def __init__(self, case: Case, given: ast.expr) -> None:
        self.case = case
        self.given = given

    def follow(self, follower: Follower) -> None:
        follower.value(self.given)

    def replace(self, making: Making) -> None:
        statement, edit = statement_of(self.given), self.case.result.edit
        taker = parent(self.given)
        if isinstance(taker, ast.Yield):
            taker = parent(taker)
        if taker is not statement or vars(statement).get("value") is None:
            if making.before or making.settings:
                raise Left("it is set up in the middle of an expression")
            edit("replace", self.given, making.lasting)
            return
        require_own_line(statement)
        targets = vars(statement).get("targets") or [vars(statement).get("target")]
        if parent(self.given) is statement and isinstance(statement, ast.Expr):
            lines = self.lines(making, None)
        elif len(targets) == 1 and targets[0] and is_variable(targets[0]):
            lines = self.lines(making, targets[0] if self.needs(targets[0]) else None)
        elif not making.before and not making.settings:
            edit("replace", self.given, making.lasting)
            return
        elif isinstance(statement, ast.Return | ast.Expr):
            name = self.case.known.speller.variable(making.name, self.given)
            word = "return" if isinstance(statement, ast.Return) else "yield"
            lines = [*self.lines(making, name), f"{word} {name}"]
        else:
            raise Left("it is set up in the middle of an expression")
        edit("replace", statement, *lines)

    def _fits(self, line: Code) -> bool:
        """Roughly, on one line."""
        texts = (ast.unparse(e) if isinstance(e, ast.AST) else str(e) for e in pieces(line))
        indent = statement_of(self.case.anchor).col_offset
        return indent + sum(len(each) + 1 for each in texts) <= self.case.known.width

    def needs(self, variable: ast.AST | None) -> bool:
        """Whether anything will still read it."""
        if not isinstance(variable, ast.Name | ast.arg):
            return variable is not None
        return not self.case.spare_reads.issuperset(reads_in_scope(variable))

    def lines(self, making: Making, variable: Code | None) -> list[Code]:
        if variable is None and making.subject == "apart":
            return [*making.before, making.lasting, *(each("") for each in making.settings)]
        if variable is None and len(making.settings) <= (making.subject == "inline"):
            line = next((each(making.lasting) for each in making.settings), making.lasting)
            named = [each(making.name) for each in making.settings]
            if self._fits(line) or not (named and all(map(self._fits, named))):
                return [*making.before, line]
        variable = variable or self.case.known.speller.variable(making.name, self.case.anchor)
        later = (each(variable) for each in making.settings)
        return [*making.before, (variable, " = ", making.lasting), *later]


class WithItem(Form):
    """It becomes a plain `patch` if the block is the rest of the test."""

    def __init__(self, case: Case, item: ast.withitem, may_last: bool) -> None:
        super().__init__(case, item.context_expr)
        self._item, self._block = item, statement_of(item)
        self.lasts = may_last and is_test(case.function) and _is_the_rest(self._block)
        self.outlasts = False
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
        variable = written if self.needs(written) or making.subject != "apart" else None
        if self.lasts:
            edit("unwrap", self._item, *self.lines(making, variable))
            return
        items = vars(self._block)["items"]
        for later in items[items.index(self._item) + 1 :] if making.settings else ():
            made = later.context_expr
            if not (made_by(made) or word_of(getattr(made, "func", made)) in _EXPECTATIONS):
                raise Left("other code runs in its `with` before it could be stubbed", place(made))
        name: Code | None = variable
        if making.settings and making.subject != "apart" and not variable:
            name = self.case.known.speller.variable(making.name, self.given)
        edit("replace", self._item, (making.block, " as ", name) if name else making.block)
        if making.before:
            edit("before", self._block, *making.before)
        if making.settings:
            edit("begin", self._block, *(each(name or "") for each in making.settings))


def _is_the_rest(block: ast.stmt) -> bool:
    outer = parent(block)
    later = block_of(block)[block_of(block).index(block) + 1 :]
    if not all(made_by(each.context_expr).startswith("patch") for each in vars(block)["items"]):
        return False
    if not all(map(_only_checks, later)):
        return False
    return _is_the_rest(outer) if isinstance(outer, ast.With) else isinstance(outer, Def)


def _only_checks(statement: ast.stmt) -> bool:
    calls = (each for each in ast.walk(statement) if isinstance(each, ast.Call))
    words = (word_of(each.func) or "" for each in calls)
    is_plain = isinstance(statement, ast.Assert | ast.Expr)
    return is_plain and all(each in ("call", "len") or each.startswith("assert_") for each in words)


class Decorator(Form):
    def __init__(self, case: Case, function: Def) -> None:
        super().__init__(case, case.origin.call)
        if not is_test(function):
            raise Left("it decorates a function that is no test")
        for each, word in zip(function.decorator_list, decorators_of(function), strict=True):
            if not (made_by(each) or ast.unparse(each).startswith(_HARMLESS_DECORATORS)):
                raise Left("its test has a decorator that may pass arguments too", word)
        require_own_line(function.body[0])
        passing = [each for each in reversed(function.decorator_list) if _passes_a_mock(each)]
        named = [*function.args.posonlyargs, *function.args.args][bool(class_around(function)) :]
        if len(named) < len(passing):
            raise Left("its test takes its mocks as *args")
        self._parameter = named[passing.index(self.given)] if self.given in passing else None
        self._require_same_names(function)

    def _require_same_names(self, function: Def) -> None:
        from_above = (each for each in ast.walk(self.given) if isinstance(each, ast.Name))
        for name in from_above:
            if lookup(name.id, name) != lookup(name.id, function.body[0]):
                raise Left("a name in it means something else inside the test", name.id)

    def follow(self, follower: Follower) -> None:
        if self._parameter:
            follower.variable(self._parameter)
            if self._parameter.annotation:
                follower.uses.annotations.remove(self._parameter.annotation)

    def replace(self, making: Making) -> None:
        edit = self.case.result.edit
        edit("drop", self.given)
        if self._parameter:
            edit("drop", self._parameter)
        variable = self._parameter.arg if self._parameter and self.needs(self._parameter) else None
        edit("begin", self.case.function, *self.lines(making, variable))


def _passes_a_mock(decorator: ast.expr) -> bool:
    is_patch = made_by(decorator) in ("patch", "patch.object")
    return is_patch and isinstance(decorator, ast.Call) and not has_replacement(decorator)
