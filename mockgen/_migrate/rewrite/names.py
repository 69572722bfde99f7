"""What a file needs to import once its edits are made, and what it needs no longer."""

from __future__ import annotations

import ast
import re
from collections import defaultdict
from collections.abc import Iterator

from ..find.marks import is_fixture, is_test
from ..find.origins import MOCKERS
from ..model import Edit, Imported, Ours, pieces
from ..resolve.scopes import bindings_in, import_of, is_for_checkers, lookup, scope_of
from ..source import (
    Def,
    Source,
    has_own_line,
    is_read,
    parent,
    position,
    source_of,
    statement_of,
    word_of,
)


class Names:
    """`edits` are those given, and the ones that drop what has lost its last use."""

    def __init__(self, source: Source, edits: list[Edit]) -> None:
        self._source = source
        self.edits = list(edits)
        self._new = [(e.node, each) for e in edits for line in e.lines for each in pieces(line)]
        self._imported = {each: None for _, each in self._new if isinstance(each, Imported)}
        self._import_in_functions()
        self._dropped: set[ast.AST] = set()
        while unused := [each for each in self._unused() if each not in self._dropped]:
            self._dropped.update(unused)
            self.edits += (Edit("drop", each) for each in unused)

    def _import_in_functions(self) -> None:
        local = [(each.within, each.statement) for each in self._imported if each.within]
        done = set()
        for statement, line in sorted(local, key=lambda each: position(each[0])):
            function = parent(statement)
            if (function, line) in done:
                continue
            done.add((function, line))
            if statement is vars(function)["body"][0]:  # and so before what decorators become
                self.edits.append(Edit("begin", function, (line,)))
            else:
                self.edits.insert(0, Edit("before", statement, (line,)))

    def _unused(self) -> Iterator[ast.AST]:
        kept = self._kept()
        texts = " ".join(each for _, each in self._new if isinstance(each, str))
        written = set(re.findall(r"(?<![.\w])\w+", texts))
        readers: dict[ast.AST, list[ast.AST]] = defaultdict(list)
        for word, nodes in self._source.mentions.items():
            for node in (each for each in nodes if isinstance(each, ast.Name) and is_read(each)):
                for binding in () if word in written else lookup(word, node):
                    readers[binding].append(node)
        for binding, nodes in readers.items():
            if kept.isdisjoint(nodes) and (_is_plain_import(binding) or _is_mocker(binding)):
                yield binding
        for need in self._imported:
            found = bindings_in(self._source.tree).get(str(need), ())
            yield from (each for each in found if is_for_checkers(each) and not need.within)
        for statement in {parent(each) for each in self._dropped if isinstance(each, ast.alias)}:
            if self._dropped.issuperset(vars(statement)["names"]):
                yield statement
        for block in {parent(each) for each in self._dropped if is_for_checkers(each)}:
            if isinstance(block, ast.If) and self._dropped.issuperset([*block.body, *block.orelse]):
                yield block

    def _kept(self) -> set[ast.AST]:
        """The nodes that are still in the file after the edits."""
        gone = {e.node for e in self.edits if e.action in ("replace", "drop", "unwrap")}
        pending = [self._source.tree, *(e for _, e in self._new if isinstance(e, ast.AST))]
        kept = set()
        while pending:
            if (node := pending.pop()) not in gone:
                kept.add(node)
                pending += ast.iter_child_nodes(node)
        return kept

    def spelling(self, ours: Ours, at: ast.AST) -> str:
        inside = vars(at)["body"][0] if isinstance(at, Def) else at
        bindings = [*lookup(ours.name, inside), *bindings_in(self._source.tree).get(ours.name, ())]
        is_taken = ours.name in map(str, self._imported) or any(
            not isinstance(each, ast.alias) or not (each in self._dropped or _is_ours(each))
            for each in bindings
        )
        return f"mockgen.{ours.name}" if is_taken else ours.name

    def imports(self) -> list[Imported]:
        needs = [each for each in self._imported if not each.within]
        for at, each in self._new:
            if isinstance(each, Ours):
                is_plain = self.spelling(each, at) == each.name
                needs.append(Imported("mockgen", each.name if is_plain else None))
        return [each for each in dict.fromkeys(needs) if not self._has(each)]

    def _has(self, need: Imported) -> bool:
        bindings = bindings_in(self._source.tree).get(str(need), ())
        return any(each not in self._dropped and not is_for_checkers(each) for each in bindings)


def _is_ours(alias: ast.alias) -> bool:
    return import_of(alias).module == "mockgen" and not alias.asname


def _is_plain_import(binding: ast.AST) -> bool:
    """One that has its own line, and is not one of several ways to get a name."""
    if not isinstance(binding, ast.alias) or not has_own_line(statement := statement_of(binding)):
        return False
    source, word = source_of(binding), binding.asname or binding.name
    theirs = (each for peer in source.peers.values() for each in peer.named(word))
    if any(isinstance(e, ast.alias) and import_of(e).module == source.module for e in theirs):
        return False  # another module imports it from here
    return isinstance(parent(statement), ast.Module | Def) or is_for_checkers(statement)


def _is_mocker(binding: ast.AST) -> bool:
    """A helper keeps its parameter, since its callers pass one."""
    function = scope_of(binding)
    if not isinstance(function, Def) or word_of(binding) not in MOCKERS:
        return False
    return (is_test(function) or is_fixture(function)) and binding in function.args.args
