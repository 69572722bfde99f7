"""Keeping the comments, blank lines, commas and indents that an edit would disturb."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

import libcst as cst
import libcst.matchers as matchers

Statement = cst.SimpleStatementLine | cst.BaseCompoundStatement

code_of = cst.Module([]).code_for_node


def comments_in(node: cst.CSTNode) -> list[str]:
    return [code_of(each) for each in matchers.findall(node, matchers.Comment())]


def with_lost_comments(old: cst.CSTNode, new: list[Statement]) -> list[Statement]:
    """Those from the inside of what was replaced go above it."""
    lost = Counter(comments_in(old)) - Counter(text for each in new for text in comments_in(each))
    if not (lost and new):
        return new
    lines = [cst.EmptyLine(comment=cst.Comment(text)) for text in lost.elements()]
    return [led_by(new[0], [*new[0].leading_lines, *lines]), *new[1:]]


def led_by(statement: Statement, lines: Sequence[cst.EmptyLine]) -> Statement:
    return statement.with_changes(leading_lines=lines)


def joined(gone: Sequence[cst.EmptyLine], own: Sequence[cst.EmptyLine]) -> list[cst.EmptyLine]:
    """The lines above a statement, after the one before it was dropped."""
    if any(each.comment for each in gone):
        return [*gone, *own]
    blank = next((index for index, each in enumerate(own) if each.comment), len(own))
    return [*gone[blank:], *own]


def without(items: Sequence[Any], index: int) -> list[Any]:
    """The last item has what comes before the closing bracket, so it hands that on."""
    kept = [*items[:index], *items[index + 1 :]]
    if kept and index == len(kept):
        ends = ("comma", "whitespace_after_param")
        last = {name: getattr(items[index], name) for name in ends if hasattr(items[index], name)}
        bare = {
            k: v.visit(_NoComments()) if isinstance(v, cst.CSTNode) else v for k, v in last.items()
        }
        kept[-1] = kept[-1].with_changes(**bare)
    return kept


def on_one_line(node: cst.CSTNode, text: str) -> str:
    """Unless its line breaks say something, as they do after a last comma or between strings."""
    is_meant = re.search(r"#|\\\n|\'\'\'|\"\"\"|,\s*[)\]}]", text)
    if is_meant or "\n" not in text or matchers.findall(node, matchers.ConcatenatedString()):
        return text
    return re.sub(r"\s*\n\s*", " ", re.sub(r"(?<=[(\[{])\s*\n\s*|\s*\n\s*(?=[)\]}.])", "", text))


class _NoComments(cst.CSTTransformer):
    def leave_TrailingWhitespace(
        self, original_node: cst.TrailingWhitespace, updated_node: cst.TrailingWhitespace
    ) -> cst.TrailingWhitespace:
        return cst.TrailingWhitespace(newline=updated_node.newline)


class Reindent(cst.CSTTransformer):
    """Moves the later lines of an expression. The insides of its strings stay as they are."""

    def __init__(self, old: str, new: str) -> None:
        self._old, self._new = old, new

    def _moved(self, space: cst.SimpleWhitespace) -> cst.SimpleWhitespace:
        return cst.SimpleWhitespace(self._new + space.value.removeprefix(self._old))

    def leave_ParenthesizedWhitespace(
        self, original_node: cst.ParenthesizedWhitespace, updated_node: cst.ParenthesizedWhitespace
    ) -> cst.ParenthesizedWhitespace:
        lines = [
            each.with_changes(whitespace=self._moved(each.whitespace)) if each.comment else each
            for each in updated_node.empty_lines
        ]
        last = self._moved(updated_node.last_line)
        return updated_node.with_changes(empty_lines=lines, last_line=last)


def without_parameter(function: cst.FunctionDef, name: str, width: int) -> cst.FunctionDef:
    listed = function.params
    index = [each.name.value for each in listed.params].index(name)
    has_more = isinstance(listed.star_arg, cst.CSTNode) or listed.star_kwarg
    kept = [*listed.params[:index], *listed.params[index + 1 :]]
    listed = listed.with_changes(params=kept if has_more else without(listed.params, index))
    function = function.with_changes(params=listed)
    # A comma at the end asks a formatter to keep each on its own line.
    text = code_of(listed).strip()
    if not text.endswith(",") and "\n" not in text and not comments_in(listed):
        short = function.with_changes(
            params=cst.ensure_type(
                cst.parse_statement(f"def f({text}): ..."), cst.FunctionDef
            ).params,
            whitespace_before_params=cst.SimpleWhitespace(""),
        )
        bare = short.with_changes(decorators=(), leading_lines=(), lines_after_decorators=())
        if len(code_of(bare.with_changes(body=cst.IndentedBlock([]))).splitlines()[0]) <= width:
            return short
    return function
