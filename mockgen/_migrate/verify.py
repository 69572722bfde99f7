"""Running the affected tests before and after, and taking back what changes an outcome."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import NamedTuple

from .._generator.project.settings import Settings
from .model import Conversion, Left, Origin
from .outcomes import CannotRun, Outcome, Outcomes, Test, run_tests, test_of
from .source import source_of
from .write import Disk, Drafts


class Finding(NamedTuple):
    """A conversion that was taken back, and what it did to a test."""

    origin: Origin
    before: Outcome
    after: Outcome


def verified(drafts: Drafts, settings: Settings, progress: Callable[[str], None]) -> list[Finding]:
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
        self._before: Outcomes = {}

    def run(self) -> list[Finding]:
        tests = (test for each in self._converted for test in each.tests)
        files = sorted({source_of(test).path for test in tests})
        self._before = self._outcomes(files, None, "before") if files else {}
        self._refuse_untested()
        findings: list[Finding] = []
        while files and self._converted:
            after = self._try(files, None, [], "after")
            changed = [test for test in self._before if self._change(test, after)]
            found = self._blame(changed, after)
            if not found:
                break
            for finding in found:
                self._refuse(finding.origin, Left("it changed the outcome of a test"))
            findings += found
        return findings

    def _refuse(self, origin: Origin, left: Left) -> None:
        self._drafts.refused[origin] = left
        self._converted = [each for each in self._converted if each.origin is not origin]

    def _refuse_untested(self) -> None:
        """Only tests that pass settle a doubt. One that is skipped here may run elsewhere."""
        for each in [each for each in self._converted if each.doubts]:
            known = [self._before.get(test_of(test), []) for test in each.tests]
            if not known or not all(any(o.word == "passed" for o in cases) for cases in known):
                self._refuse(each.origin, each.doubts[0])

    def _outcomes(self, files: list[str], only: list[Test] | None, word: str) -> Outcomes:
        def count(done: int) -> None:
            self._progress(f"running the tests {word}: {done} done")

        return run_tests(self._settings, files, only, count)

    def _try(
        self, files: list[str], only: list[Test] | None, without: list[Origin], word: str
    ) -> Outcomes:
        self._disk.show(self._drafts.draft(True, without)[1])
        try:
            return self._outcomes(files, only, word)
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
        """Each round leaves out the next suspect of every test, and then all of them at once."""
        suspects = {test: self._suspects(test) for test in changed}
        found: dict[Origin, Finding] = {}

        def attempt(choose: Callable[[list[Origin]], list[Origin]]) -> None:
            chosen = {test: picked for test, own in suspects.items() if (picked := choose(own))}
            if not chosen:
                return
            without = [origin for picked in chosen.values() for origin in picked]
            files = sorted({test.path for test in chosen})
            outcomes = self._try(files, list(chosen), without, "that changed")
            for test, picked in chosen.items():
                if not self._change(test, outcomes) and (change := self._change(test, after)):
                    found.update({o: found.get(o) or Finding(o, *change) for o in picked})
                    del suspects[test]

        for turn in range(max(map(len, suspects.values()), default=0)):
            attempt(lambda own, turn=turn: own[turn : turn + 1])  # type: ignore[misc]
        attempt(lambda own: own * (len(own) > 1))
        if not found:  # then an import did it, or what another test left behind
            for test in list(suspects):
                suspects[test] = [each.origin for each in self._converted if _edits(each, test)]
            attempt(lambda own: own)
        if not found:
            suspects = {test: [each.origin for each in self._converted] for test in suspects}
            attempt(lambda own: own)
        return list(found.values())

    def _suspects(self, test: Test) -> list[Origin]:
        """Those in doubt first, and then those that the fewest tests have."""
        own = [each for each in self._converted if test in map(test_of, each.tests)]
        return [e.origin for e in sorted(own, key=lambda e: (not e.doubts, len(e.tests)))]


def _edits(conversion: Conversion, test: Test) -> bool:
    return any(
        os.path.realpath(source_of(edit.node).path) == test.path for edit in conversion.edits
    )
