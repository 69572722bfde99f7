"""Turning each edit into a change to a stretch of the text."""

import ast
import re
from collections import Counter, defaultdict
from collections.abc import Iterable

from ..._project.errors import GenerationError, shown
from ..model import Block, Edit, Line
from ..resolve.scopes import block_of
from ..source import Def, Source, ancestors, parent, parsed, position, statement_of
from .imports import with_imports
from .names import Names
from .printer import Printer
from .style import Style
from .text import HELD, Splice, Text, comments_in, on_one_line, spliced

# Lines that mark, until all splices are made, where a statement was, and a block that goes.
_GONE, _OPEN, _CLOSE = f"{HELD}-\n", f"{HELD}>", f"{HELD}<\n"
_ORDER = ("end", "begin", "method", "before", "base", "prune", "drop", "replace", "unwrap")


def rewritten(source: Source, edits: list[Edit], style: Style) -> bytes:
    """Rather than harm a file that has a form which was not foreseen, it refuses that file."""
    text, names = Text(source), Names(source, edits)
    try:
        code = _Editor(text, names, style).result(source.tree).replace(HELD, "\n")
        data = text.encoded(code := with_imports(code, names.imports(), style))
        parsed(data, source.path)
        if not Counter(comments_in(text.code)) - Counter(comments_in(code)):
            return data
    except (SyntaxError, ValueError):
        pass
    raise GenerationError(f"{shown(source.path)} cannot be rewritten without harm to its text.")


class _Editor:
    def __init__(self, text: Text, names: Names, style: Style) -> None:
        self._text = text
        self._printer = Printer(text, names, style.width)
        self._splices: list[Splice] = []
        self._edits: dict[tuple[str, ast.AST], list[Line]] = defaultdict(list)
        for action, node, lines in sorted(names.edits, key=lambda e: _ORDER.index(e.action)):
            own = self._edits[action, node]
            # Decorators take effect from the last to the first.
            index = 0 if isinstance(node, Def | ast.ClassDef) else len(own)
            own[index:index] = lines
        self._dropped = {node for action, node in self._edits if action == "drop"}
        items = (node for _, node in self._edits if isinstance(node, ast.withitem))
        self._headers = {block: self._items_left(block) for block in map(parent, items)}

    def _items_left(self, block: ast.AST) -> list[Line]:
        items: list[Line] = []
        for item in vars(block)["items"]:
            named, made = item.optional_vars, item.context_expr
            if ("unwrap", item) not in self._edits:
                own: Line = (made, " as ", named) if named else made
                items += self._edits.get(("replace", item), [own])
        return list(dict.fromkeys(items))  # one scope serves several patches

    def result(self, tree: ast.Module) -> str:
        for block, items in self._headers.items():
            self._header(block, items)
        for (action, node), lines in self._edits.items():
            if isinstance(node, ast.stmt) or action == "base":
                self._statement(action, node, lines)
        for holder in {parent(e) for e in self._dropped if isinstance(e, ast.alias | ast.arg)}:
            self._shorten(holder)
        for node in (each for each in self._dropped if isinstance(each, ast.expr)):
            self._change(*self._text.lines_of(node), "")
        for splice in self._printer.splices_in(tree):
            self._change(*splice)
        return _tidied(spliced(self._text.code, self._splices, 0, len(self._text.code)))

    def _lines(self, lines: Iterable[Line], at: ast.AST) -> str:
        return self._printer.lines(lines, self._text.indent(at), self._gained(at))

    def _gained(self, at: ast.AST) -> int:
        gone = sum(self._headers.get(each) == [] for each in ancestors(at))
        return gone * len(self._text.step.expandtabs(4))

    def _insert(self, offset: int, text: str) -> None:
        self._splices.append(Splice(offset, offset, text))

    def _change(self, start: int, end: int, text: str) -> None:
        """The comments from the inside of what is replaced go above it."""
        lost = Counter(comments_in(self._text.code[start:end])) - Counter(comments_in(text))
        line = self._text.line_start(start)
        indent = re.split(r"\S", self._text.code[line:end], maxsplit=1)[0]
        if lost and not any(each.start <= start and end <= each.end for each in self._splices):
            self._insert(line, "".join(f"{indent}{each}\n" for each in lost.elements()))
        self._splices.append(Splice(start, end, text))

    def _statement(self, action: str, node: ast.AST, lines: list[Line]) -> None:
        text, body = self._text, getattr(node, "body", [])
        if action == "replace":
            self._change(*text.span(node), self._lines(lines, node).strip())
        elif action == "drop" or (action == "prune" and self._dropped.issuperset(body)):
            block, outer = block_of(statement_of(node)), parent(node)
            is_last = node is block[0] and self._dropped.issuperset(block)
            is_filled = any((each, outer) in self._edits for each in ("begin", "end", "prune"))
            needs_pass = is_last and not (is_filled or isinstance(outer, ast.Module))
            self._change(*text.lines_of(node), self._lines(["pass"], node) if needs_pass else _GONE)
        elif action == "base":
            self._insert(text.span(node)[1], f", {self._printer.lines(lines[:1], '').strip()}")
        elif action == "before":
            self._insert(text.lines_of(node)[0], _after_imports(self._lines(lines, node)))
        elif action == "end":
            self._insert(text.lines_of(node)[1], self._lines(lines, body[0]))
        elif action == "begin":
            has_docstring = isinstance(node, Def) and ast.get_docstring(node) is not None
            start = text.lines_of(body[0])[1] if has_docstring else text.body_start(node)
            self._insert(start, _after_imports(self._lines(lines, body[0])))
        elif action == "method":  # these blocks all have one head
            blocks = [each for each in lines if isinstance(each, Block)]
            inside = tuple(dict.fromkeys(line for each in blocks for line in each.lines))
            index = next(i for i, each in enumerate(body) if isinstance(each, Def))
            new = self._lines([Block(blocks[0].head, inside)], body[0])
            start = text.lines_of(body[index - 1])[1] if index else text.body_start(node)
            self._insert(start, "\n" * bool(index) + f"{new}\n{_GONE}")

    def _header(self, block: ast.AST, items: list[Line]) -> None:
        text = self._text
        lines = [e for item in vars(block)["items"] for e in self._edits.get(("unwrap", item), ())]
        start, end = text.lines_of(block)[0], text.body_start(block)
        new = f"{_OPEN}{text.indent(vars(block)['body'][0]).removeprefix(text.indent(block))}\n"
        if codes := [each for each in items if not isinstance(each, Block)]:
            new = self._printer.with_header(codes, text.indent(block), self._gained(block))
        else:
            self._insert(text.lines_of(block)[1], _CLOSE)
        self._change(start, end, self._lines(lines, block) + new)

    def _shorten(self, holder: ast.AST) -> None:
        """Takes parameters out of a signature, or names out of an import."""
        text, statement = self._text, statement_of(holder)
        if statement in self._dropped:
            return
        nodes = sorted(ast.iter_child_nodes(holder), key=position)
        splices = []
        for index, node in enumerate(nodes):
            start, end = text.span(node)
            if node in self._dropped:
                after = re.compile(r"\s*,\s*").match(text.bare, end)
                if self._dropped.issuperset(nodes[index:]) and not self._dropped.issuperset(nodes):
                    start = text.bare.rindex(",", 0, start)
                elif after:
                    end = after.end()
                splices.append(Splice(start, end, ""))
        start, end = text.span(statement)
        end = (
            text.bare.rindex(":", 0, text.body_start(statement))
            if isinstance(statement, Def)
            else end
        )
        new = spliced(text.code, splices + self._printer.splices_in(statement), start, end)
        room = self._printer.room(text.indent(statement))
        self._change(start, end, short if len(short := on_one_line(new)) < room else new)


def _after_imports(code: str) -> str:
    """A blank line parts them from what follows."""
    return re.sub(r"\A(\s*(?:import|from) .*\n)+", lambda found: f"{found[0]}\n{_GONE}", code)


def _tidied(code: str) -> str:
    """Takes the marks out. Where a statement was, the wider of the gaps beside it stays."""
    lines, cuts = [], []
    for line in re.findall(r".*\n", code):
        if line.startswith(_OPEN):
            cuts.append(line.removeprefix(_OPEN).removesuffix("\n"))
        elif line == _CLOSE:
            cuts.pop()
        else:
            lines.append(line.removeprefix("".join(cuts)))

    def gap(found: re.Match[str]) -> str:
        is_first = not found.start() or found.string.endswith(":\n", 0, found.start())
        return "" if is_first or found.end() == len(found.string) else max(found[0].split(_GONE))

    return re.sub(f"(?m)^\n*(?:{_GONE}\n*)+", gap, "".join(lines))
