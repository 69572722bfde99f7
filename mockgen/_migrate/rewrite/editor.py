"""Making the edits in LibCST's tree, which keeps all the rest of a file as it is."""

from __future__ import annotations

import ast
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import chain
from typing import Any, cast

import libcst as cst
from libcst.metadata import CodeRange, MetadataWrapper, PositionProvider

from ..._project.errors import GenerationError, shown
from ..model import Code, Edit, pieces
from ..source import Def, Source, ancestors, parent, parsed, statement_of
from .imports import Header, is_docstring, is_import
from .names import Names
from .printer import Printer
from .spacing import Statement, joined, led_by, with_lost_comments, without, without_parameter
from .style import Style

Span = tuple[int, int, int, int]


def rewritten(source: Source, edits: list[Edit], style: Style) -> bytes:
    """Rather than harm a file that has a form which was not foreseen, it refuses that file."""
    end = b"\n" if b"\n" in source.data else b"\r"  # LibCST would lose a last lone CR
    text = source.data.replace(end, b"\n")
    with suppress(cst.ParserSyntaxError, cst.CSTValidationError, KeyError, ValueError, SyntaxError):
        module = cst.parse_module(text)
        if module.bytes == text:
            editor = _Editor(source, Names(source, edits), module, style)
            data = cst.ensure_type(module.visit(editor), cst.Module).bytes
            if not editor.waiting and parsed(data, source.path):
                return data.replace(b"\n", end)
    raise GenerationError(f"{shown(source.path)} cannot be rewritten without harm to its text.")


class _Editor(cst.CSTTransformer):
    """Edits name Python's own nodes, which are matched with LibCST's by their places."""

    def __init__(self, source: Source, names: Names, module: cst.Module, style: Style) -> None:
        self._places: Mapping[cst.CSTNode, CodeRange] = MetadataWrapper(module, True).resolve(
            PositionProvider
        )
        self._text = [each.decode(module.encoding) for each in source.data.splitlines()]
        self._printer = Printer(source, names, module, style.width)
        self._imports = names.imports()
        self._style = style
        self._items = {e.node: e for e in names.edits if isinstance(e.node, ast.withitem)}
        blocks = {each for each in map(parent, self._items) if isinstance(each, ast.With)}
        self._headers = {block: self._items_left(block) for block in blocks}
        self._unwrapped = {block for block, items in self._headers.items() if not items}
        self._inner: dict[Span, Edit] = {}
        self._at_line: dict[int, list[Edit]] = defaultdict(list)
        for edit in names.edits:
            if isinstance(edit.node, ast.expr) and edit.action == "replace":
                self._inner[self._span(edit.node)] = edit
            elif edit not in (found := self._at_line[statement_of(edit.node).lineno]):
                found.append(edit)
        self._touched = {statement_of(each.node).lineno for each in names.edits}
        used: Iterable[object] = (
            each for edit in names.edits for line in edit.lines for each in pieces(line)
        )
        used = chain(used, *(pieces(tuple(items)) for items in self._headers.values()))
        self._wanted = {self._span(each): each for each in used if isinstance(each, ast.expr)}
        self.waiting = set(self._inner)

    def _items_left(self, block: ast.With) -> list[Code]:
        items: list[Code] = []
        for item in block.items:
            edit = self._items.get(item)
            if edit is None:
                named = item.optional_vars
                items.append((item.context_expr, " as ", named) if named else item.context_expr)
            elif edit.action == "replace":
                items += cast("tuple[Code]", edit.lines)
        return items

    def _span(self, node: ast.expr) -> Span:
        """Python counts columns in bytes, and LibCST in characters."""
        first, last = node.lineno, node.end_lineno or 0
        start = self._text[first - 1].encode()[: node.col_offset]
        end = self._text[last - 1].encode()[: node.end_col_offset]
        return first, len(start.decode()), last, len(end.decode())

    def _span_of(self, node: cst.BaseExpression) -> Span:
        start = end = self._places[node]
        if isinstance(node, cst.Tuple | cst.GeneratorExp) and node.lpar:
            start, end = self._places[node.lpar[-1]], self._places[node.rpar[0]]
        return start.start.line, start.start.column, end.end.line, end.end.column

    def on_leave(self, original_node: Any, updated_node: Any) -> Any:
        if isinstance(original_node, cst.BaseExpression):
            return self._expression(self._span_of(original_node), updated_node)
        if isinstance(original_node, cst.Module):
            return self._module(original_node, updated_node)
        if isinstance(original_node, cst.IndentedBlock):
            body, rest = self._block(original_node.body, updated_node.body)
            footer = [*(each for each in rest if each.comment), *updated_node.footer]
            return updated_node.with_changes(body=body, footer=footer)
        return updated_node

    def _expression(self, span: Span, node: cst.BaseExpression) -> cst.BaseExpression:
        if edit := self._inner.get(span):
            self.waiting.discard(span)
            node = self._printer.expression(edit).with_changes(lpar=node.lpar, rpar=node.rpar)
        if span in self._wanted:
            self._printer.kept[self._wanted[span]] = node
        return node

    def _module(self, original: cst.Module, module: cst.Module) -> cst.Module:
        body, rest = self._block(original.body, module.body)
        header = Header(body, self._style)
        for need in self._imports:
            header.add(need)
        if header.body and not any(each.comment for each in header.body[0].leading_lines):
            header.body[0] = led_by(header.body[0], [])
        return module.with_changes(body=header.body, footer=[*rest, *module.footer])

    def _block(
        self, originals: Sequence[Any], statements: Sequence[Any]
    ) -> tuple[list[Statement], list[cst.EmptyLine]]:
        """Gives the statements, and the lines above dropped ones that none came to take."""
        body: list[Statement] = []
        above: list[cst.EmptyLine] | None = None
        for original, statement in zip(originals, statements, strict=True):
            line, new = self._places[original].start.line, [statement]
            if line in self._touched:
                new = with_lost_comments(original, self._statement(statement, self._at_line[line]))
            if not new:
                above = joined(above or [], statement.leading_lines)
            elif above is not None:
                own = new[0].leading_lines
                lines = joined(above, own) if body else [e for e in (*above, *own) if e.comment]
                new[0], above = led_by(new[0], lines), None
            body += new
        return body, above or []

    def _statement(self, statement: Any, edits: list[Edit]) -> list[Statement]:
        if any(each.action == "drop" and isinstance(each.node, ast.stmt) for each in edits):
            return [s for e in edits if e.action == "before" for s in self._printer.statements(e)]
        lines, before, first = statement.leading_lines, [], []
        statement = led_by(statement, [])
        node = statement_of(edits[0].node) if edits else None
        shift = -len(self._unwrapped.intersection(ancestors(node))) if node else 0
        # Decorators take effect from the last to the first.
        for edit in reversed(edits) if isinstance(node, Def | ast.ClassDef) else edits:
            if edit.action == "prune" and not statement.body.body:
                return []
            if edit.action == "drop":
                statement = self._without(statement, edit.node)
            elif edit.action == "base":
                statement = self._with_base(statement, edit)
            elif edit.action == "begin":
                first += self._printer.statements(edit, shift + 1)
            elif edit.action in ("before", "unwrap"):
                before += self._printer.statements(edit, shift)
            elif edit.action == "replace" and edit.node is node:
                *others, last = self._printer.statements(edit, shift)
                if isinstance(last, cst.SimpleStatementLine):
                    last = last.with_changes(trailing_whitespace=statement.trailing_whitespace)
                before, statement = [*before, *others], last
        if first:
            statement = _begun(statement, first)
        if isinstance(node, ast.With) and self._headers.get(node):
            header = self._printer.with_header(node, self._headers[node], shift)
            statement = header.with_changes(body=statement.body)
        new = [*before, *(statement.body.body if node in self._unwrapped else [statement])]
        if is_import(new[0]) and new[1:] and not is_import(new[1]):
            new[1] = led_by(new[1], [cst.EmptyLine(False), *new[1].leading_lines])
        return [led_by(new[0], [*lines, *new[0].leading_lines]), *new[1:]]

    def _without(self, statement: Any, node: ast.AST) -> Any:
        if isinstance(node, ast.arg):
            return without_parameter(statement, node.arg, self._printer.room_at(node))
        if isinstance(node, ast.alias):
            (line,) = statement.body
            written = [(each.evaluated_name, each.evaluated_alias) for each in line.names]
            names = without(line.names, written.index((node.name, node.asname)))
            return statement.with_changes(body=[line.with_changes(names=names)])
        # Those below it have been dropped already, so its index still holds.
        index = vars(parent(node))["decorator_list"].index(node)
        kept = [*statement.decorators[:index], *statement.decorators[index + 1 :]]
        return statement.with_changes(decorators=kept)

    def _with_base(self, cls: cst.ClassDef, edit: Edit) -> cst.ClassDef:
        new = cst.Arg(self._printer.expression(edit))
        return cls.with_changes(bases=[*cls.bases, new])


def _begun(statement: Any, lines: list[Statement]) -> Any:
    body = list(statement.body.body)
    start = int(isinstance(statement, cst.FunctionDef) and is_docstring(body[0]))
    if is_import(lines[-1]) and body[start:] and not is_import(body[start]):
        body[start] = led_by(body[start], joined([cst.EmptyLine(False)], body[start].leading_lines))
    body[start:start] = lines
    return statement.with_changes(body=statement.body.with_changes(body=body))
