"""The text of a file, and where its nodes lie in it."""

import ast
import io
import re
import tokenize
from collections.abc import Iterable
from itertools import accumulate
from typing import NamedTuple

from ..source import Source, parent

HELD = "\0"
"""Stands for a line break inside a string, so that no indenting touches it. No source has it."""

_TOKENS = re.compile(r"#[^\r\n]*|('''|\"\"\"|'|\")(?:\\.|[^\\])*?\1", re.DOTALL)


class Splice(NamedTuple):
    start: int
    end: int
    text: str


def spliced(text: str, splices: Iterable[Splice], start: int, end: int) -> str:
    """One that lies inside another is left out. Those at one place keep their order."""
    parts: list[str] = []
    for each in sorted(splices, key=lambda e: (e.start, e.start < e.end, -e.end)):
        if start <= each.start and each.end <= end:
            parts += text[start : each.start], each.text
            start = each.end
    return "".join([*parts, text[start:end]])


def comments_in(code: str) -> list[str]:
    return [each[0] for each in _TOKENS.finditer(code) if not each[1]]


def on_one_line(code: str) -> str:
    """Unless its line breaks say something, as they do after a last comma or between strings."""
    if re.search(r"#|\\\n|\0|,\s*[)\]}]|['\"]\s*\n\s*\w*['\"]", code):
        return code
    return re.sub(r"\s*\n\s*", " ", re.sub(r"(?<=[(\[{])\s*\n\s*|\s*\n\s*(?=[)\]}.])", "", code))


class Text:
    """`code` has the line ends of Unix, and one at its end. `bare` has blanks for comments."""

    def __init__(self, source: Source) -> None:
        ends = set(re.findall(rb"\r\n|\r|\n", source.data))
        self._line_end = ends.pop().decode() if len(ends) == 1 else "\n"
        data = source.data.replace(self._line_end.encode(), b"\n")
        self._encoding = tokenize.detect_encoding(io.BytesIO(data).readline)[0]
        self._is_ended = data.endswith(b"\n")
        code = data.decode(self._encoding).removesuffix("\n") + "\n"
        self._lines = ["", *code.split("\n")]
        self._starts = [0, *accumulate((len(each) + 1 for each in self._lines[1:]), initial=0)]
        self.code = _TOKENS.sub(lambda each: each[0].replace("\n", HELD), code)
        self.bare = _TOKENS.sub(lambda e: e[0] if e[1] else " " * len(e[0]), self.code)
        blocks = (e for e in source.tree.body if hasattr(e, "body"))
        self.step = next(filter(None, (self.indent(vars(e)["body"][0]) for e in blocks)), "    ")

    def encoded(self, code: str) -> bytes:
        code = code if self._is_ended else code.removesuffix("\n")
        return code.replace("\n", self._line_end).encode(self._encoding)

    def span(self, node: ast.AST) -> tuple[int, int]:
        """Python counts columns in bytes."""
        at = vars(node)
        ends = (at["lineno"], at["col_offset"]), (at["end_lineno"], at["end_col_offset"])
        start, end = (self._starts[n] + len(self._lines[n].encode()[:c].decode()) for n, c in ends)
        return start, end

    def line_start(self, offset: int) -> int:
        return self.code.rfind("\n", 0, offset) + 1

    def line_end(self, offset: int) -> int:
        return self.code.index("\n", offset) + 1

    def lines_of(self, node: ast.AST) -> tuple[int, int]:
        """The whole lines of a statement with its decorators, or of one decorator."""
        start, end = self.span(node)
        if decorators := getattr(node, "decorator_list", ()):
            start = self.span(decorators[0])[0]
        if decorators or node in getattr(parent(node), "decorator_list", ()):
            start = self.bare.rindex("@", 0, start)
        return self.line_start(start), self.line_end(end)

    def body_start(self, block: ast.AST) -> int:
        """Of the line after its colon, and so above the comments of its first statement."""
        return self.line_end(self.bare.rindex(":", 0, self.lines_of(vars(block)["body"][0])[0]))

    def indent(self, node: ast.AST) -> str:
        line = self.code[self.line_start(start := self.span(node)[0]) : start]
        return line[: len(line) - len(line.lstrip(" \t"))]
