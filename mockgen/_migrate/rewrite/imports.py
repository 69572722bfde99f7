"""Adding an import where a sorter of imports would put it."""

from __future__ import annotations

import ast
from typing import NamedTuple

import libcst as cst

from ..model import Imported
from ..resolve.project import is_standard
from .spacing import Statement, code_of, comments_in, led_by
from .style import Style

_BLANK = cst.EmptyLine()


class _Rank(NamedTuple):
    section: int
    is_from: bool
    module: str
    name: tuple[int, str]


def _by_kind(name: str) -> tuple[int, str]:
    """Constants, then classes, then the rest."""
    return (0 if name.isupper() and name[1:] else 1 if name[:1].isupper() else 2), name.lower()


def _written(name: str, alias: str | None) -> str:
    return f"{name} as {alias}" if alias else name


def _parsed(statement: Statement) -> ast.stmt | None:
    return ast.parse(code_of(statement)).body[0] if is_import(statement) else None


def is_import(statement: Statement) -> bool:
    match statement:
        case cst.SimpleStatementLine(body=[cst.Import() | cst.ImportFrom()]):
            return True
    return False


def is_docstring(statement: Statement) -> bool:
    match statement:
        case cst.SimpleStatementLine(body=[cst.Expr(value=cst.BaseString())]):
            return True
    return False


class Header:
    """The imports at the top of a module, and the rest of its statements."""

    def __init__(self, body: list[Statement], style: Style) -> None:
        self.body = body
        self._style = style
        self._start = int(bool(body) and is_docstring(body[0]))
        ranks = self._ranks()
        self._parts_kinds = style.parts_kinds or any(
            one.section == other.section and one.is_from < other.is_from and line.leading_lines
            for one, other, line in zip(ranks, ranks[1:], body[self._start + 1 :], strict=False)
        )

    def _ranks(self) -> list[_Rank]:
        ranks = []
        for statement in self.body[self._start :]:
            if not isinstance(found := _parsed(statement), ast.Import | ast.ImportFrom):
                break
            ranks.append(self._rank(found))
        return ranks

    def _rank(self, statement: ast.Import | ast.ImportFrom) -> _Rank:
        name, is_from = statement.names[0].name, isinstance(statement, ast.ImportFrom)
        module = (vars(statement)["module"] or "") if is_from else name
        tests = [
            module == "__future__",
            not vars(statement).get("level") and is_standard(module),
            not vars(statement).get("level")
            and (module == "mockgen" or not self._style.is_own(module)),
            not vars(statement).get("level"),
            True,
        ]
        return _Rank(tests.index(True), is_from, module.lower(), _by_kind(name))

    def add(self, need: Imported) -> None:
        if need.name and not self._style.has_one_a_line and self._merge(need):
            return
        new = cst.parse_statement(need.statement)
        parsed = _parsed(new)
        assert isinstance(parsed, ast.Import | ast.ImportFrom)
        rank, ranks = self._rank(parsed), self._ranks()
        near = [i for i, each in enumerate(ranks) if each.section == rank.section]
        lower = [i for i in near or range(len(ranks)) if ranks[i] < rank]
        index = lower[-1] + 1 if lower else near[0] if near else 0
        place = self._start + index
        if index < len(ranks):
            following = self.body[place]
            goes_on = index > 0 and not self._are_apart(rank, ranks[index - 1])
            if not (goes_on or self._are_apart(rank, ranks[index])):
                new, following = led_by(new, following.leading_lines), led_by(following, [])
            elif not following.leading_lines and self._are_apart(rank, ranks[index]):
                following = led_by(following, [_BLANK])
            self.body[place] = following
        elif not ranks and self.body[place:] and not self.body[place].leading_lines:
            self.body[place] = led_by(self.body[place], [_BLANK, _BLANK])
        if not new.leading_lines and (self._are_apart(rank, ranks[index - 1]) if index else place):
            new = led_by(new, [_BLANK])
        self.body.insert(place, new)

    def _are_apart(self, one: _Rank, other: _Rank) -> bool:
        return one.section != other.section or (self._parts_kinds and one.is_from != other.is_from)

    def _merge(self, need: Imported) -> bool:
        for index in range(self._start, self._start + len(self._ranks())):
            line = self.body[index]
            found = _parsed(line)
            if not isinstance(found, ast.ImportFrom) or (found.module, found.level) != (
                need.module,
                0,
            ):
                continue
            if found.names[0].name == "*" or comments_in(led_by(line, [])):
                continue
            names = [_written(each.name, each.asname) for each in found.names]
            names = sorted([*names, _written(need.name or "", need.alias)], key=_by_kind)
            text = f"from {need.module} import {', '.join(names)}"
            if len(text) > self._style.width:
                rows = "".join(f"    {name},\n" for name in names)
                text = f"from {need.module} import (\n{rows})"
            self.body[index] = led_by(cst.parse_statement(text), line.leading_lines)
            return True
        return False
