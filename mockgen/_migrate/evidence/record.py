"""The facts of a run, arranged by the calls and lines of the suite that they are about."""

import ast
import os
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache

from ..._observe import Function, Mock, Outcome, Patch, Place, Run, Stub
from ..find.origins import assigned_path
from ..find.touches import Path
from ..model import Origin
from ..source import Def, Source, ancestors, source_of

Line = tuple[str, int]

_real_path = cache(os.path.realpath)


def line_of(at: Place | ast.AST) -> Line:
    """Python puts a call, or the use of an attribute, on the line of its last word."""
    if isinstance(at, Place):
        return _real_path(at.file), at.line
    return _real_path(source_of(at).path), vars(getattr(at, "func", at))["end_lineno"]


def function_of(test: Def) -> Function:
    classes = [each.name for each in ancestors(test) if isinstance(each, ast.ClassDef)]
    return Function(_real_path(source_of(test).path), ".".join([*reversed(classes), test.name]))


def assignments_among(origins: Iterable[Origin]) -> dict[Line, tuple[str, ...]]:
    """Each `a.b.c = Mock()`, so that the run can tell what that replaces."""
    alone = (own[0].call for own in _by_line(origins).values() if len(own) == 1)
    return {line_of(made): path for made in alone if (path := assigned_path(made))}


def _by_line(origins: Iterable[Origin]) -> dict[Line, list[Origin]]:
    """In the order in which they are called."""
    found = defaultdict(list)
    for origin in sorted(origins, key=lambda e: (e.call.end_lineno, e.call.end_col_offset)):
        found[line_of(origin.call)].append(origin)
    return found


class Record:
    def __init__(self, run: Run, origins: Iterable[Origin], sources: Iterable[Source]) -> None:
        self.mocks = run.mocks
        self.sources = {_real_path(each.path): each for each in sources}
        self.outcomes: dict[Function, list[Outcome]] = defaultdict(list)
        self.made: dict[Origin, list[Mock]] = defaultdict(list)
        self.patches: dict[Origin, list[Patch]] = defaultdict(list)
        self.users: dict[tuple[Line, str], set[Origin | None]] = defaultdict(set)  # of a word
        self.stubs: dict[tuple[Line, str], list[Stub]] = defaultdict(list)
        self.by_test: dict[str, list[Mock]] = defaultdict(list)
        self._children: dict[int | None, list[Mock]] = defaultdict(list)
        for outcome in run.outcomes:
            self.outcomes[outcome.function].append(outcome)
        self.keys = {id(mock): key for key, mock in run.mocks.items()}
        for _, mock in sorted(run.mocks.items()):
            self._children[mock.parent].append(mock)
            self.by_test[mock.test].append(mock)
        makers = self._match(run.patches, _by_line(origins))
        for root in self._children[None]:
            if maker := makers.get(self.keys[id(root)]):
                self.made[maker].append(root)
            for _, mock in self.parts_of(root):
                for use in (each for each in mock.uses if each.kind == "api"):
                    self.users[line_of(use.place), use.name].add(maker)
                for stub in mock.stubs:
                    self.users[line_of(stub.place), stub.name].add(maker)
                    self.stubs[line_of(stub.place), stub.name].append(stub)

    def _match(self, patches: list[Patch], lines: dict[Line, list[Origin]]) -> dict[int, Origin]:
        """A run knows only lines. The mocks of one line are told apart by their order."""
        makers: dict[int, Origin] = {}
        for patch in patches:
            on_line = lines.get(line_of(patch.place), [])
            own = [each for each in on_line if each.kind != "mocks"] or on_line
            word = patch.target.rpartition(".")[2]
            named = [e for e in own if f"{word}'" in ast.unparse(e.call)] if own[1:] else own
            if len(named) == 1:
                self.patches[named[0]].append(patch)
                if patch.mock is not None and named[0].makes_a_mock:
                    makers[patch.mock] = named[0]
        others: dict[tuple[Line, str], list[Mock]] = defaultdict(list)
        for mock in (each for each in self._children[None] if self.keys[id(each)] not in makers):
            others[line_of(mock.place), mock.test].append(mock)
        for (line, _), mocks in others.items():
            own = [each for each in lines.get(line, ()) if each.kind == "mocks"]
            if own and len(mocks) % len(own) == 0:
                makers.update((self.keys[id(e)], own[i % len(own)]) for i, e in enumerate(mocks))
        return makers

    def parts_of(self, mock: Mock, path: Path = ()) -> Iterator[tuple[Path, Mock]]:
        yield path, mock
        for child in self._children.get(self.keys[id(mock)], ()):
            yield from self.parts_of(child, (*path, child.name))

    def has_seen(self, origin: Origin, tests: list[Def]) -> bool:
        """Whether it was made, and each test that may have it passed. Some cases may be skipped."""
        words = ({each.word for each in self.outcomes.get(function_of(t), ())} for t in tests)
        was_made = origin in self.made or origin in self.patches
        was_made |= origin.maker == "patch.dict" and bool(tests)  # which a run does not record
        return was_made and all("passed" in each and "failed" not in each for each in words)
