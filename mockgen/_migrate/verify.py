"""Running the affected tests before and after, and taking back what changes an outcome."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import NamedTuple

from .._project.settings import Settings
from .model import Conversion, Left, Origin
from .outcomes import CannotRun, Outcome, Outcomes, Test, run_tests, test_of
from .source import source_of
from .write import Disk, Drafts


class Finding(NamedTuple):
    """A conversion that was taken back, and what it did to a test."""

    origin: Origin
    before: Outcome
    after: Outcome


class Verdict(NamedTuple):
    """`unsteady` are the tests whose outcome changes whether or not anything is converted."""

    findings: list[Finding]
    unsteady: list[str]


def verified(drafts: Drafts, settings: Settings, progress: Callable[[str], None]) -> Verdict:
    """Afterwards, whatever happens, the files are as they were."""
    disk = Disk()
    try:
        return _Trial(drafts, disk, settings, progress).run()
    finally:
        disk.show({})


class _Trial:
    def __init__(
        self, drafts: Drafts, disk: Disk, settings: Settings, progress: Callable[[str], None]
    ) -> None:
        self._drafts = drafts
        self._disk = disk
        self._settings = settings
        self._progress = progress
        self._converted = drafts.draft(is_bold=True)[0].converted
        tests = (test for each in self._converted for test in each.tests)
        self._files = sorted({source_of(test).path for test in tests})
        self._before: Outcomes = {}

    def run(self) -> Verdict:
        verdict = Verdict([], [])
        self._before = self._outcomes(None, "before") if self._files else {}
        self._refuse_untested()
        while self._before and self._converted:
            after = self._try(None, [], "after")
            changed = [test for test in self._before if self._change(test, after)]
            if not changed:
                break
            found = self._blame(changed, after)
            for finding in found:
                self._refuse(finding.origin, Left("it changed the outcome of a test"))
            verdict.findings.extend(found)
            if not found:
                verdict.unsteady.extend(self._before.pop(test)[0].name for test in changed)
                self._refuse_untested()
        return verdict

    def _refuse(self, origin: Origin, left: Left) -> None:
        self._drafts.refused[origin] = left
        self._converted = [each for each in self._converted if each.origin is not origin]

    def _refuse_untested(self) -> None:
        """Only tests that pass settle a doubt. One that is skipped here may run elsewhere."""
        for each in [each for each in self._converted if each.doubts]:
            known = [self._before.get(test_of(test), []) for test in each.tests]
            if not known or not all(any(o.word == "passed" for o in cases) for cases in known):
                self._refuse(each.origin, each.doubts[0])

    def _outcomes(self, only: list[Test] | None, word: str) -> Outcomes:
        def count(done: int) -> None:
            self._progress(f"running the tests {word}: {done} done")

        return run_tests(self._settings, self._files, only, count)

    def _try(self, only: list[Test] | None, without: list[Origin], word: str) -> Outcomes:
        self._disk.show(self._drafts.draft(True, without)[1])
        try:
            return self._outcomes(only, word)
        except CannotRun:  # it could before, so this is an outcome too
            return {}

    def _change(self, test: Test, after: Outcomes) -> tuple[Outcome, Outcome] | None:
        """Its cases are paired by name, unless their names differ from run to run."""
        before, now = self._before[test], after.get(test, [])
        by_name = {each.name: each for each in now}
        if len(before) == len(now) and by_name.keys() != {each.name for each in before}:
            pairs = zip(sorted(before), sorted(now), strict=True)
            return next(((old, new) for old, new in pairs if old.word != new.word), None)
        missing = Outcome("not run", "", "")
        both = ((each, by_name.get(each.name, missing)) for each in before)
        return next(((old, new) for old, new in both if old.word != new.word), None)

    def _blame(self, changed: list[Test], after: Outcomes) -> list[Finding]:
        """Each round leaves out the next group of suspects of every test that is unexplained."""
        alone = self._try(changed, [], "that changed")
        needs_others = not all(self._change(test, alone) for test in changed)
        if needs_others:
            again = self._try(None, [], "again")
            changed = [test for test in changed if self._change(test, again)]
        groups = {test: self._suspects(test) for test in changed}
        found: dict[Origin, Finding] = {}
        while chosen := {test: own.pop(0) for test, own in groups.items() if own}:
            without = [origin for group in chosen.values() for origin in group]
            outcomes = self._try(None if needs_others else list(chosen), without, "that changed")
            for test, group in chosen.items():
                change = self._change(test, after)
                if change and not self._change(test, outcomes):
                    found.update({o: found.get(o) or Finding(o, *change) for o in group})
                    del groups[test]
            if found and any(len(own[0]) > 1 for own in groups.values() if own):
                break  # before a whole group is blamed, see what these few have explained
        return list(found.values())

    def _suspects(self, test: Test) -> list[list[Origin]]:
        """Its own mocks one by one, those in doubt first, and then ever more of them at once.

        The last two groups are for when an import did it, or what another test left behind.
        """
        own = [each for each in self._converted if test in map(test_of, each.tests)]
        own.sort(key=lambda each: (not each.doubts, len(each.tests)))
        near = [each for each in self._converted if each in own or _edits(each, test)]
        groups = [*([each] for each in own), own, near, self._converted]
        distinct = {frozenset(group): group for group in groups if group}
        return [[each.origin for each in group] for group in distinct.values()]


def _edits(conversion: Conversion, test: Test) -> bool:
    return any(
        os.path.realpath(source_of(edit.node).path) == test.path for edit in conversion.edits
    )
