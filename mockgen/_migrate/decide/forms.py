"""Putting our lines in the place of the statement that makes a mock."""

from __future__ import annotations

import ast
from contextlib import suppress
from typing import Literal, NamedTuple

from ..context.case import Case, require_own_line
from ..context.member import Stub
from ..find.uses import Follower, reads_in_scope
from ..model import Code, Left, pieces
from ..resolve.scopes import is_within
from ..source import ancestors, statement_of

_REPEATING = ast.Lambda | ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp


class Making(NamedTuple):
    """What takes the place of the call. Each of `settings` is a line about the new mock.

    Those may have it inline, as `when(patch(f))` does, or need a name for it, or be apart from it.
    """

    lasting: Code
    block: Code | None  # for a `with`, unless it needs a scope of its own
    name: str  # for a variable, if one is needed
    settings: list[Stub]
    subject: Literal["inline", "named", "apart"] = "inline"


class Form:
    """A call in a statement, whose mock lasts until the test or the fixture ends."""

    lasts = True

    def __init__(self, case: Case, given: ast.expr, outlasts: bool = True) -> None:
        self.outlasts = outlasts  # ours ends at another time than theirs
        self.case = case
        self.given = given

    def follow(self, follower: Follower) -> None:
        follower.value(self.given)

    def replace(self, making: Making) -> None:
        statement, edit = statement_of(self.given), self.case.result.edit
        targets = vars(statement).get("targets") or [vars(statement).get("target")]
        is_whole = vars(statement).get("value") is self.given
        if is_whole and isinstance(statement, ast.Expr):
            lines = self.lines(making, None)
        elif is_whole and all(isinstance(each, ast.Name | ast.Attribute) for each in targets):
            needed = [each for each in targets if self.needs(each)]
            lines = self.lines(making, *needed or [None])
        elif not making.settings:
            edit("replace", self.given, making.lasting)
            return
        else:
            self._hoist(making, statement)
            return
        require_own_line(statement)
        edit("replace", statement, *lines)

    def _hoist(self, making: Making, statement: ast.stmt) -> None:
        """It is made and set up under a name, just before the statement that uses it."""
        around = (each for each in ancestors(self.given) if is_within(each, statement))
        is_simple = isinstance(statement, ast.Assign | ast.Expr | ast.Return | ast.Assert)
        if not is_simple or any(isinstance(each, _REPEATING) for each in around):
            raise Left("it is set up in the middle of an expression")
        require_own_line(statement)
        name = self.case.known.speller.variable(making.name, self.given)
        self.case.result.edit("before", statement, *self.lines(making, name))
        self.case.result.edit("replace", self.given, name)

    def _fits(self, line: Code) -> bool:
        """Roughly, on one line."""
        texts = (ast.unparse(e) if isinstance(e, ast.AST) else str(e) for e in pieces(line))
        indent = statement_of(self.case.anchor).col_offset
        return indent + sum(len(each) + 1 for each in texts) <= self.case.known.width

    def needs(self, variable: ast.AST | None) -> bool:
        """Whether anything will still read it."""
        if not isinstance(variable, ast.Name | ast.arg):
            return variable is not None
        with suppress(Left):
            return not self.case.spare_reads.issuperset(reads_in_scope(variable))
        return True

    def lines(self, making: Making, variable: Code | None, *others: Code) -> list[Code]:
        if variable is None and making.subject == "apart":
            return [making.lasting, *(each("") for each in making.settings)]
        if variable is None and len(making.settings) <= (making.subject == "inline"):
            line = next((each(making.lasting) for each in making.settings), making.lasting)
            named = [each(making.name) for each in making.settings]
            if self._fits(line) or not (named and all(map(self._fits, named))):
                return [line]
        variable = variable or self.case.known.speller.variable(making.name, self.case.anchor)
        later = (each(variable) for each in making.settings)
        targets = tuple((each, " = ") for each in (variable, *others))
        return [(targets, making.lasting), *later]


class Assignment(Form):
    """`obj.method = Mock()`, where our patch takes the place of the last target."""

    def replace(self, making: Making) -> None:
        require_own_line(statement := statement_of(self.given))
        others = vars(statement)["targets"][:-1]
        self.case.result.edit("replace", statement, *self.lines(making, *others or [None]))
