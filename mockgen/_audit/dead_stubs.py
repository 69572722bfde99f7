"""The rule for an answer that no test ever used."""

from __future__ import annotations

import ast
from collections import defaultdict
from collections.abc import Iterator
from pathlib import PurePath

from .._observe import Mock, Outcome, Place, Run, Stub
from .codes import Finding
from .empty_checks import COUNTS
from .names import lineage, mock_name
from .sources import Definition, Sources

_SETTERS = {"return_value", "side_effect", "configure_mock", "attach_mock", "reset_mock"}
_EXPECTS_AN_EARLY_END = {"raises", "assertRaises", "assertRaisesRegex", "assert_not_called"}


def dead_stubs(run: Run, sources: Sources) -> Iterator[Finding]:
    lines: dict[tuple[Place, str, tuple[str, ...]], list[tuple[Mock, Stub]]] = defaultdict(list)
    for mock in run.mocks.values():
        for stub in mock.stubs:
            if stub.name in ("return_value", "side_effect") and stub.place.role == "test":
                path = tuple(each.name for each in lineage(run, mock)[:-1])
                lines[stub.place, stub.name, path].append((mock, stub))
    missed = {id(run.mocks[p.mock]) for p in run.patches if p.misses and p.mock is not None}
    patched_in = defaultdict(list)  # a mock that is made at import belongs to no test
    for patch in run.patches:
        patched_in[id(patch.mock and run.mocks[patch.mock])].append(patch.test)
    suite = _Suite(run, sources)
    for (place, name, _), stubs in lines.items():
        roots = [id(lineage(run, mock)[-1]) for mock, _ in stubs]
        if missed.intersection(roots) or any(s.is_taken or _is_guard(run, m, s) for m, s in stubs):
            continue
        tests = [stub.test for _, stub in stubs if stub.test]
        tests = tests or [test for root in roots for test in patched_in[root] if test]
        names = [suite.names_in(test) for test in tests]
        if all(each & _EXPECTS_AN_EARLY_END for each in names):
            continue  # the answer is for the case that the code wrongly goes on
        if stubs[0][0].has_function and any(each.intersection(COUNTS) for each in names):
            continue  # it may be checked as a guard, which the run cannot see of such a mock
        if suite.has_heard_all(place, tests):
            known = next((mock for mock, _ in stubs if mock.reals), stubs[0][0])
            message = f"no test used the {name} of {mock_name(run, known)}"
            yield Finding("dead-stub", message, place.file, place.line, tuple(tests))


def _is_guard(run: Run, mock: Mock, stub: Stub) -> bool:
    """An error, a function or None is often there only to keep the real thing from running.

    So is the last answer of a mock that the test checks, or of one below a mock that is checked.
    """
    if stub.kind in ("error", "function") or stub.type == "None":
        return True
    is_last = stub is [each for each in mock.stubs if each.name == stub.name][-1]
    if is_last and _checks_of(mock):
        return True
    for each in lineage(run, mock)[1:]:
        checks, is_called = _checks_of(each), any(use.kind == "call" for use in each.uses)
        if checks & {"mock_calls", "method_calls"} or (checks and not is_called):
            return True
    return False


def _checks_of(mock: Mock) -> set[str]:
    """The assertions and the records of calls that were read from it."""
    return {use.name for use in mock.uses if use.kind == "api"} - _SETTERS


class _Suite:
    def __init__(self, run: Run, sources: Sources) -> None:
        self._sources = sources
        self._collected = set(map(PurePath, run.collected))
        self._outcomes = {each.test: each for each in run.outcomes}
        self._unheard = [each for each in run.outcomes if each.word != "passed"]
        self._fixtures = {name for each in run.outcomes for name in each.fixtures}

    def names_in(self, test: str) -> set[str]:
        outcome = self._outcomes.get(test)
        return self._sources.attributes_in(outcome.function) if outcome else set()

    def has_heard_all(self, place: Place, tests: list[str]) -> bool:
        """Whether every test that may share this line has run and passed."""
        ran = [self._outcomes[test] for test in tests if test in self._outcomes]
        functions = {each.function for each in ran}
        if any(each.function in functions for each in self._unheard):
            return False
        around = self._sources.statements_at(place)
        names = [each.name for each in around if isinstance(each, Definition)]
        is_whole = not self._collected.isdisjoint((file := PurePath(place.file), *file.parents))
        if names and all(each.name.rpartition(".")[2] == names[0] for each in functions):
            return is_whole or not any(test.endswith("]") for test in tests)  # one case of several
        if not is_whole:
            return False
        if names and names[0] in self._fixtures:
            return not any(names[0] in each.fixtures for each in self._unheard)
        if all(each.file != place.file for each in ran):  # any test may import a helper
            return not self._unheard
        is_in_class = bool(around) and isinstance(around[0], ast.ClassDef)
        groups = {_group(each, is_in_class) for each in ran}
        return not any(_group(each, is_in_class) in groups for each in self._unheard)


def _group(outcome: Outcome, is_by_class: bool) -> str:
    return outcome.test.partition("[")[0].rpartition("::")[0] if is_by_class else outcome.file
