"""Putting our lines in the place of the statement that makes a mock."""

from __future__ import annotations

import ast
from typing import Literal, NamedTuple

from ..find.uses import Follower, is_variable, reads_in_scope
from ..model import Code, Left, pieces
from ..source import (
    parent,
    statement_of,
)
from .case import Case, require_own_line
from .member import Stub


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

    def __init__(self, case: Case, given: ast.expr, outlasts: bool = True) -> None:
        self.outlasts = outlasts  # ours ends at another time than theirs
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
        variable = variable or (self.case.other_variable and self.case.other_variable.id)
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
