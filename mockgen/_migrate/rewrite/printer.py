"""From the code of an edit to LibCST's nodes."""

from __future__ import annotations

import ast
from functools import partial
from typing import cast

import libcst as cst

from ..model import Block, Brackets, Code, Edit, Imported, Line, Ours
from ..source import Source, position, statement_of
from .layout import Atom, Group, Kept, Layout
from .names import Names
from .spacing import Reindent, Statement, code_of, on_one_line

_NEED_BRACKETS = (cst.Tuple, cst.GeneratorExp, cst.NamedExpr, cst.Yield)


class Printer:
    """`kept` has the user's expressions that edits use, with the edits inside them made."""

    def __init__(self, source: Source, names: Names, module: cst.Module, width: int) -> None:
        self.kept: dict[ast.AST, cst.BaseExpression] = {}
        self._names = names
        self._lines = [each.decode("latin-1") for each in source.data.splitlines()]
        self._step = module.default_indent
        self._config = cst.PartialParserConfig(default_indent=self._step, default_newline="\n")
        self._width = width
        self._quote = "'" if source.data.count(b"'") > source.data.count(b'"') else '"'

    def _indent_of(self, node: ast.AST) -> str:
        line = self._lines[position(node)[0] - 1]
        return line[: len(line) - len(line.lstrip(" \t"))]

    def room_at(self, node: ast.AST) -> int:
        return self._width - len(self._indent_of(statement_of(node)).expandtabs(4))

    def statements(self, edit: Edit, shift: int = 0) -> list[Statement]:
        layout = self._layout(edit.node, shift)
        text = "".join(self._line(line, edit, layout) for line in edit.lines)
        return list(cst.parse_module(text, self._config).body)

    def _line(self, line: Line, edit: Edit, layout: Layout, indent: str = "") -> str:
        if isinstance(line, Block):
            body = (self._line(each, edit, layout, self._step) for each in line.lines)
            return self._line(line.head, edit, layout) + "".join(body)
        return f"{indent}{layout.text(self._atoms(line, edit.node), indent)}\n"

    def expression(self, edit: Edit) -> cst.BaseExpression:
        """It stays on its line, since the code around it may not allow a break."""
        (code,) = edit.lines
        assert not isinstance(code, Block)
        atoms = self._atoms(code, edit.node)
        text = Layout(10_000, self._step).text(atoms, self._own_indent(edit.node))
        return cst.parse_expression(text, self._config)

    def with_header(self, block: ast.With, items: list[Code], shift: int) -> cst.With:
        listed = [self._atoms(each, block) for each in items]
        layout = self._layout(block, shift)
        text = layout.text(["with ", *listed[0], ":"])
        if listed[1:]:
            text = f"with {', '.join(layout.text(each) for each in listed)}:"
        if listed[1:] and ("\n" in text or len(text) > layout.width):
            rows = (f"{self._step}{layout.text(each, self._step, 1)},\n" for each in listed)
            text = f"with (\n{''.join(rows)}):"
        return cst.ensure_type(cst.parse_statement(f"{text} ...", self._config), cst.With)

    def _layout(self, node: ast.AST, shift: int) -> Layout:
        """`shift` is how many steps further in its statement stands than it did."""
        return Layout(self.room_at(node) - shift * len(self._step.expandtabs(4)), self._step)

    def _own_indent(self, node: ast.AST) -> str:
        """Of the line on which it starts, beyond that of its statement."""
        return self._indent_of(node).removeprefix(self._indent_of(statement_of(node)))

    def _atoms(self, code: Code, at: ast.AST, in_brackets: bool = False) -> list[Atom]:
        if isinstance(code, tuple):
            return [atom for each in code for atom in self._atoms(each, at)]
        if isinstance(code, Brackets):
            return [Group([self._atoms(each, at, True) for each in code.items])]
        if isinstance(code, Ours):
            return [self._names.spelling(code, at)]
        if isinstance(code, str) and code.startswith("unstubbed="):
            return [code.replace('"', self._quote)]
        if isinstance(code, str | Imported):
            return [str(code)]
        return [Kept(partial(self._kept_text, code, in_brackets))]

    def _kept_text(self, node: ast.expr, in_brackets: bool, indent: str) -> str:
        kept = self.kept[node]
        if in_brackets and not isinstance(kept, _NEED_BRACKETS):
            kept = kept.with_changes(lpar=(), rpar=())
        text = code_of(cast(cst.CSTNode, kept.visit(Reindent(self._own_indent(node), indent))))
        if len(indent + (short := on_one_line(kept, text))) <= self.room_at(node):
            text = short
        is_bare = isinstance(kept, _NEED_BRACKETS) and not kept.lpar
        return f"({text})" if is_bare or not (in_brackets or _stands_alone(text)) else text


def _stands_alone(text: str) -> bool:
    """It does not if it has line breaks that only the brackets around it allowed."""
    try:
        return "\n" not in text or bool(cst.parse_expression(text))
    except cst.ParserSyntaxError:
        return False
