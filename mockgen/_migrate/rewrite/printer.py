"""From the code of an edit to text: on one line if it fits, or as the usual formatters would."""

from __future__ import annotations

import ast
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

from ..model import Block, Brackets, Code, Imported, Line, Ours, Quoted
from ..source import parsed, statement_of
from .names import Names
from .text import HELD, Splice, Text, on_one_line, spliced

Kept = Callable[[str], str]
"""A piece of the user's code. It may have several lines, so it is asked for by its indent."""


@dataclass
class _Group:
    items: list[list[Atom]]


Atom = str | Kept | _Group


@dataclass
class _Layout:
    """`width` is what the indent of the statement leaves of a line. `step` is one more indent."""

    width: int
    step: str

    def text(self, atoms: list[Atom], indent: str = "", beside: int = 0) -> str:
        """`beside` is the room that other text takes on the line."""
        flat = _flat(atoms, indent)
        groups = [i for i, each in enumerate(atoms) if isinstance(each, _Group) and each.items]
        if not groups or self._fits(flat, indent, beside):
            return flat
        fitting = [i for i in groups if self._fits(_flat(atoms[:i], indent), indent, beside + 1)]
        index = fitting[-1] if fitting else groups[0]
        group = atoms[index]
        assert isinstance(group, _Group)
        head, body = _flat(atoms[:index], indent), self._body(group, indent + self.step)
        return f"{head}(\n{body}\n{indent}{self.text([')', *atoms[index + 1 :]], indent)}"

    def _body(self, group: _Group, indent: str) -> str:
        joined = ", ".join(_flat(each, indent) for each in group.items)
        if self._fits(joined, indent, 0):
            return indent + joined
        if len(group.items) == 1:
            return indent + self.text(group.items[0], indent)
        return "\n".join(f"{indent}{self.text(each, indent, 1)}," for each in group.items)

    def _fits(self, text: str, indent: str, beside: int) -> bool:
        is_one_line = "\n" not in text and HELD not in text
        return is_one_line and len(indent.expandtabs(4)) + len(text) + beside <= self.width


def _flat(atoms: list[Atom], indent: str) -> str:
    texts = []
    for atom in atoms:
        if isinstance(atom, _Group):
            texts.append(f"({', '.join(_flat(each, indent) for each in atom.items)})")
        else:
            texts.append(atom if isinstance(atom, str) else atom(indent))
    return "".join(texts)


class Printer:
    def __init__(self, text: Text, names: Names, width: int) -> None:
        self._text = text
        self._names = names
        self._width = width
        self._quote = "'" if text.code.count("'") > text.code.count('"') else '"'
        replaced = (each for each in names.edits if each.action == "replace")
        self._inner: dict[ast.AST, Line] = {
            e.node: e.lines[0] for e in replaced if isinstance(e.node, ast.expr)
        }

    def room(self, indent: str) -> int:
        return self._width - len(indent.expandtabs(4))

    def lines(self, lines: Iterable[Line], indent: str, gained: int = 0) -> str:
        """`gained` is the room that comes of the blocks around them that go."""
        layout, step, texts = (
            _Layout(self.room(indent) + gained, self._text.step),
            self._text.step,
            [],
        )
        for line in lines:
            code = layout.text(self._atoms(line.head if isinstance(line, Block) else line))
            texts.append(f"{indent}{code}".replace("\n", f"\n{indent}") + "\n")
            texts.append(self.lines(getattr(line, "lines", ()), indent + step, gained))
        return "".join(texts)

    def with_header(self, items: list[Code], indent: str, gained: int) -> str:
        joined = tuple((", " * bool(index), each) for index, each in enumerate(items))
        text = self.lines([("with ", joined, ":")], indent, gained)
        if items[1:] and (text.count("\n") > 1 or len(text) > self._width + gained + 1):
            rows = self.lines([(each, ",") for each in items], indent + self._text.step, gained)
            return f"{indent}with (\n{rows}{indent}):\n"
        return text

    def splices_in(self, node: ast.AST) -> list[Splice]:
        """New code stays on its line, since the code around it may not allow a break."""
        if isinstance(code := self._inner.get(node), Block) or code is None:
            return [each for child in ast.iter_child_nodes(node) for each in self.splices_in(child)]
        new = _Layout(10_000, self._text.step).text(self._atoms(code), self._text.indent(node))
        return [Splice(*self._text.span(node), new)]

    def _atoms(self, code: Code, in_brackets: bool = False) -> list[Atom]:
        if isinstance(code, tuple):
            return [atom for each in code for atom in self._atoms(each)]
        if isinstance(code, Brackets):
            return [_Group([self._atoms(each, True) for each in code.items])]
        if isinstance(code, Ours):
            return [self._names.spelling(code)]
        if isinstance(code, str | Imported):
            return [code.replace('"', self._quote) if isinstance(code, Quoted) else str(code)]
        return [partial(self._kept_text, code, in_brackets)]

    def _kept_text(self, node: ast.expr, in_brackets: bool, indent: str) -> str:
        code = spliced(self._text.code, self.splices_in(node), *self._text.span(node))
        code = re.sub(f"\n(?!\n)(?:{self._text.indent(node)})?", f"\n{indent}", code)
        room = self.room(self._text.indent(statement_of(node)))
        code = short if len(indent + (short := on_one_line(code))) <= room else code
        is_bare = isinstance(node, ast.NamedExpr | ast.Yield)
        is_bare |= isinstance(node, ast.Tuple) and not _parses(f"f(a={code}, b=0)")
        is_broken = "\n" in code and not (in_brackets or _parses(code))
        return f"({code})" if is_bare or is_broken else code


def _parses(code: str) -> bool:
    try:
        return len(parsed(code.replace(HELD, "\n"), "").body) == 1
    except SyntaxError:
        return False
