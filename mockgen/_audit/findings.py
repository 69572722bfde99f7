"""Applying the rules to a run, and putting their findings in order."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection
from itertools import chain
from typing import NamedTuple

from .._observe import Run
from .codes import CODES, Finding
from .dead_stubs import dead_stubs
from .empty_checks import empty_checks
from .mismatches import missed_patches, missing_members, refused_calls, wrong_answers
from .names import lineage
from .sources import Sources


class Audit(NamedTuple):
    """`tests` counts each outcome. A mock is counted with all of its children as one."""

    findings: list[Finding]
    tests: Counter[str]
    mocks: int
    unknown: int  # those that stood for nothing that could be found
    unheard: int  # those of tests that did not pass


def audit(run: Run, codes: Collection[str]) -> Audit:
    sources = Sources()
    passed = {each.test for each in run.outcomes if each.word == "passed"}
    found = chain(
        refused_calls(run),
        missing_members(run),
        empty_checks(run, sources),
        missed_patches(run),
        wrong_answers(run),
        dead_stubs(run, sources),
    )
    causes: dict[tuple[object, ...], tuple[Finding, set[str]]] = {}
    for each in found:
        if each.code in codes and (tests := passed.intersection(each.tests)):
            causes.setdefault(_cause(each), (each, set()))[1].update(tests)
    findings = [
        each._replace(tests=tuple(sorted(tests)))
        for each, tests in causes.values()
        if not sources.is_ignored(each.file, each.line, each.code)
    ]
    findings.sort(key=lambda each: (CODES[each.code], -len(each.tests), *each[2:4], *each[:2]))

    roots = [each for each in run.mocks.values() if each.parent is None]
    known = {id(lineage(run, each)[-1]) for each in run.mocks.values() if each.reals}
    heard = [each for each in roots if each.test in passed or not each.test]
    unknown = sum(id(each) not in known for each in heard)
    words = Counter(str(each.word) for each in run.outcomes)
    return Audit(findings, words, len(roots), unknown, len(roots) - len(heard))


def _cause(finding: Finding) -> tuple[object, ...]:
    """Messages about one subject on one line differ only in each test's values."""
    subject = finding.message.partition(", ")[0]
    if finding.code in ("refused-call", "wrong-answer", "missed-patch"):
        subject = subject.replace("(", " ").partition(" ")[0]
    return finding.code, finding.file, finding.line, subject
