"""What a file needs to import once its edits are made, and what it needs no longer."""

import ast
import re
from collections import defaultdict
from collections.abc import Iterator

from ..find.marks import is_fixture, is_test
from ..find.origins import MOCKERS
from ..model import Edit, Imported, Ours, pieces
from ..resolve import scopes
from ..source import Def, Source, is_read, parent, position, source_of, statement_of


class Names:
    """`edits` are those given, and the ones that drop what has lost its last use."""

    def __init__(self, source: Source, edits: list[Edit]) -> None:
        self._source = source
        self.edits = list(edits)
        self._new = [each for e in edits for line in e.lines for each in pieces(line)]
        self._imported = {each: None for each in self._new if isinstance(each, Imported)}
        self._import_in_functions()
        self._dropped: set[ast.AST] = set()
        while unused := [each for each in self._unused() if each not in self._dropped]:
            self._dropped.update(unused)
            self.edits += (Edit("drop", each) for each in unused)
        self._taken = {*map(str, self._imported), *filter(None, map(_word_bound, self._kept()))}

    def _import_in_functions(self) -> None:
        local = [(each.within, each.statement) for each in self._imported if each.within]
        first: dict[tuple[ast.AST, str], ast.AST] = {}
        for statement, line in sorted(local, key=lambda each: position(each[0])):
            first.setdefault((parent(statement), line), statement)
        for (function, line), statement in first.items():
            if isinstance(function, Def) and statement is function.body[0]:
                self.edits.append(Edit("begin", function, (line,)))  # before what decorators become
            else:
                self.edits.insert(0, Edit("before", statement, (line,)))

    def _unused(self) -> Iterator[ast.AST]:
        kept = self._kept()
        texts = " ".join(each for each in self._new if isinstance(each, str))
        written = set(re.findall(r"(?<![.\w])\w+", texts))
        readers: dict[ast.AST, list[ast.AST]] = defaultdict(list)
        for word, nodes in self._source.mentions.items():
            for node in (each for each in nodes if isinstance(each, ast.Name) and is_read(each)):
                for binding in () if word in written else scopes.lookup(word, node):
                    readers[binding].append(node)
        for binding, nodes in readers.items():
            if kept.isdisjoint(nodes) and (_is_plain_import(binding) or _is_mocker(binding)):
                yield binding
            elif kept.isdisjoint(nodes) and _is_a_text(binding):
                yield parent(binding)
        for need in self._imported:
            found = scopes.bindings_in(self._source.tree).get(str(need), ())
            yield from (each for each in found if scopes.is_for_checkers(each) and not need.within)
        for statement in {parent(each) for each in self._dropped if isinstance(each, ast.alias)}:
            if self._dropped.issuperset(vars(statement)["names"]):
                yield statement
        for block in {parent(each) for each in self._dropped if scopes.is_for_checkers(each)}:
            if isinstance(block, ast.If) and self._dropped.issuperset([*block.body, *block.orelse]):
                yield block

    def _kept(self) -> set[ast.AST]:
        """The nodes that are still in the file after the edits."""
        gone = {e.node for e in self.edits if e.action in ("replace", "drop", "unwrap")}
        pending = [self._source.tree, *(e for e in self._new if isinstance(e, ast.AST))]
        kept = set()
        while pending:
            if (node := pending.pop()) not in gone:
                kept.add(node)
                pending += ast.iter_child_nodes(node)
        return kept

    def spelling(self, ours: Ours) -> str:
        """A name that the file binds anywhere would shadow ours, or be shadowed."""
        return f"mockgen.{ours.name}" if ours.name in self._taken else ours.name

    def imports(self) -> list[Imported]:
        needs = [each for each in self._imported if not each.within]
        for each in self._new:
            if isinstance(each, Ours):
                is_plain = self.spelling(each) == each.name
                needs.append(Imported("mockgen", each.name if is_plain else None))
        return [each for each in dict.fromkeys(needs) if not self._has(each)]

    def _has(self, need: Imported) -> bool:
        found = scopes.bindings_in(self._source.tree).get(str(need).partition(".")[0], ())
        bindings = (e for e in found if "." not in str(need) or vars(e).get("name") == str(need))
        return any(not (e in self._dropped or scopes.is_for_checkers(e)) for e in bindings)


def _word_bound(node: ast.AST) -> str | None:
    if isinstance(node, ast.alias) and scopes.import_of(node)[0] == "mockgen" and not node.asname:
        return None
    word = scopes.bound_by(node)
    return None if word and isinstance(scopes.scope_of(node), ast.ClassDef) else word


def _is_a_text(binding: ast.AST) -> bool:
    """A variable that only held the name of a target, and that no other module can want."""
    match statement := parent(binding):
        case ast.Assign([ast.Name(word)], ast.Constant(str()) | ast.JoinedStr()):
            source = source_of(binding)
            others = (peer.named(word) for peer in source.peers.values() if peer is not source)
            is_own = isinstance(scope := scopes.scope_of(binding), Def) or not any(others)
            return is_own and scopes.has_own_line(statement) and type(scope) is not ast.ClassDef
    return False


def _is_plain_import(binding: ast.AST) -> bool:
    """One that has its own line, and is not one of several ways to get a name."""
    statement = statement_of(binding)
    if not (isinstance(binding, ast.alias) and scopes.has_own_line(statement)):
        return False
    source, word = source_of(binding), binding.asname or binding.name
    theirs = (each for peer in source.peers.values() for each in peer.named(word))
    if any(isinstance(e, ast.alias) and scopes.import_of(e)[0] == source.module for e in theirs):
        return False  # another module imports it from here
    return isinstance(parent(statement), ast.Module | Def) or scopes.is_for_checkers(statement)


def _is_mocker(binding: ast.AST) -> bool:
    """A helper keeps its parameter, since its callers pass one."""
    function = scopes.scope_of(binding)
    if not isinstance(function, Def) or scopes.bound_by(binding) not in (*MOCKERS, "monkeypatch"):
        return False
    return (is_test(function) or is_fixture(function)) and binding in function.args.args
