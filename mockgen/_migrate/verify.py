"""Running the converted tests, and taking back what changes an outcome."""

import os
import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from .._observe import Function, Outcome, Run
from .evidence.record import function_of
from .model import Conversion, Left, Origin
from .source import line_at, source_of
from .write import Disk, Drafts

Runner = Callable[[str, list[Outcome]], Run]
"""Runs these tests, or all if there are none. The text says what for."""


class Finding(NamedTuple):
    """A conversion that was taken back, and what it did to a test."""

    origin: Origin
    before: Outcome
    after: Outcome


class Verdict(NamedTuple):
    """`unsteady` are the tests whose outcome changes whether or not anything is converted."""

    findings: list[Finding]
    unsteady: list[str]


@dataclass
class _Search:
    """Halving the suspects of one test. With the first `bad` groups left out, it still changes."""

    change: tuple[Outcome, Outcome]
    groups: list[list[Origin]]
    bad: int = 0
    good: int | None = None

    @property
    def size(self) -> int:
        if self.good is None:
            return min(max(2 * self.bad, self.bad + 1), len(self.groups))
        return (self.bad + self.good) // 2

    def among(self, size: int | None = None) -> set[Origin]:
        return {origin for group in self.groups[:size] for origin in group}


class Trial:
    def __init__(self, drafts: Drafts, before: Run, runner: Runner) -> None:
        self._drafts = drafts
        self._runner = runner
        self._disk = Disk()
        self._before = _by_function(before)
        self._verdict = Verdict([], [])
        self._converted: list[Conversion] = []
        self._tests = cache(lambda conversion: set(map(function_of, conversion.tests)))

    def run(self) -> Verdict:
        """Afterwards, whatever happens, the files are as they were."""
        try:
            while converted := self._drafts.draft()[0].converted:
                self._converted = converted
                if not (changes := self._try("after", set(), None)):
                    break
                self._blame(changes)
        finally:
            self._disk.show({})
        return self._verdict

    def _try(
        self, word: str, without: set[Origin], tests: list[Function] | None
    ) -> dict[Function, tuple[Outcome, Outcome]]:
        """Gives the tests that changed, each with a case as it was and as it is."""
        self._disk.show(self._drafts.draft(without)[1])
        cases = [each for test in tests or () for each in self._before[test]]
        after = _by_function(self._runner(word, cases))
        changes = {e: _change(self._before[e], after.get(e, [])) for e in tests or self._before}
        return {test: change for test, change in changes.items() if change}

    def _blame(self, changes: dict[Function, tuple[Outcome, Outcome]]) -> None:
        """A test's own mocks are tried first, and alone, which is quick. Then whole files are."""
        count, everything = len(self._drafts.refused), {e.origin for e in self._converted}
        failed = {case.test for test in changes for case in self._before[test]}
        own = {test: self._suspects(test, change[1], failed) for test, change in changes.items()}
        kept = {each.origin for suspects in own.values() for each in suspects}
        needed = {node for each in self._converted if each.origin in kept for node in each.needs}
        others = {each for each in everything - kept if each.call not in needed}
        if ran := [test for test in changes if own[test] and changes[test][1].word != "not run"]:
            alone = self._try("that changed", others, ran)
            groups = {test: [[each.origin] for each in own[test]] for test in alone}
            self._search({e: _Search(alone[e], groups[e]) for e in alone}, others, is_whole=False)
        if len(self._drafts.refused) > count:
            return
        again = self._try("again", set(), None)
        steady = {test: change for test, change in changes.items() if test in again}
        searches = {test: _Search(change, self._by_file(test)) for test, change in steady.items()}
        self._search(searches, set(), is_whole=True)
        if len(self._drafts.refused) == count:
            self._verdict.unsteady.extend(self._before.pop(test)[0].test for test in changes)
            unproven = (each.origin for test in changes for each in own[test])
            self._drafts.refused |= dict.fromkeys(unproven, Left("one of its tests is unsteady"))

    def _suspects(self, test: Function, after: Outcome, failed: set[str]) -> list[Conversion]:
        """First those whose tests all failed, then those that guess, or that the error names."""
        names, words = {e.test for e in self._before[test]}, set(re.findall(r"\w+", after.message))

        def rank(each: Conversion) -> tuple[float, bool, int]:
            named = words.intersection(re.findall(r"\w{3,}", line_at(each.origin.call)))
            is_bold = re.search("deep|placeholder", str([edit.lines for edit in each.edits]))
            passed = len(each.seen_in - failed - {""}) / (len(each.seen_in) or 1)
            return passed, not is_bold, -len(named)

        own = (e for e in self._converted if names & e.seen_in or test in self._tests(e))
        return sorted(own, key=rank)

    def _by_file(self, test: Function) -> list[list[Origin]]:
        files: dict[str, list[Origin]] = defaultdict(list)
        for each in self._converted:
            for path in {os.path.realpath(source_of(edit.node).path) for edit in each.edits}:
                files[path].append(each.origin)
        return [files[path] for path in sorted(files, key=lambda path: path != test.path)]

    def _search(
        self, searches: dict[Function, _Search], others: set[Origin], is_whole: bool
    ) -> None:
        """One run serves all the searches that do not get in one another's way."""
        while searches:
            without: set[Origin] = set()
            wanted: set[Origin] = set()
            chosen = []
            for test, search in searches.items():
                out = search.among(search.size)
                if without.isdisjoint(search.among() - out) and wanted.isdisjoint(out):
                    without, wanted = without | out, wanted | (search.among() - out)
                    chosen.append(test)
            still = self._try("that changed", without | others, None if is_whole else chosen)
            hung = [test for test, (_, now) in still.items() if now.message == "it did not end"]
            for test in [each for each in hung if each in chosen] or chosen:  # none ran after it
                if not self._advance(searches[test], still.get(test)):
                    del searches[test]
            for search in searches.values():
                if left := search.among() & self._drafts.refused.keys():
                    search.groups = [e for e in search.groups if left.isdisjoint(e)]
                    search.bad, search.good = -1, None

    def _advance(self, search: _Search, change: tuple[Outcome, Outcome] | None) -> bool:
        """Gives whether there is more to find."""
        size = search.size
        if change:
            search.bad, search.change = size, change
        else:
            search.good = size
        if search.good is None or search.good - search.bad > 1:
            return search.bad < len(search.groups)
        group = search.groups[search.bad] if search.good else []
        if group[1:] and search.change[1].word != "not run":
            search.groups[search.bad : search.good] = ([each] for each in group)
            search.good = search.bad + len(group)
            return True
        for origin in group:
            if origin not in self._drafts.refused:
                self._drafts.refused[origin] = Left("it changed the outcome of a test")
                self._verdict.findings.append(Finding(origin, *search.change))
        return search.bad > 0


def _by_function(run: Run) -> dict[Function, list[Outcome]]:
    found = defaultdict(list)
    for each in (each for each in run.outcomes if each.word != "not run"):
        found[each.function].append(each)
    return dict(found)


def _change(before: list[Outcome], after: list[Outcome]) -> tuple[Outcome, Outcome] | None:
    """A test's cases are paired by name, unless their names differ from run to run."""
    by_name = {each.test: each for each in after}
    pairs = [(e, by_name.get(e.test, e._replace(word="not run", message=""))) for e in before]
    if len(before) == len(after) and by_name.keys() != {each.test for each in before}:
        pairs = list(zip(before, after, strict=True))
    return next(((old, new) for old, new in pairs if old.word != new.word), None)
