"""Deciding about every mock in the files that were given."""

import ast
from collections.abc import Callable, Mapping
from typing import NamedTuple

from ..._observe import Run
from ..context.case import Case, Knowledge
from ..context.spelling import Speller
from ..evidence.inferred import Inferred
from ..evidence.observed import Observed
from ..evidence.reach import Reach
from ..evidence.record import Record
from ..find.origins import origins_in
from ..find.suite import Suite
from ..model import Conversion, Left, Origin
from ..resolve.project import Project
from ..resolve.resolver import Resolver
from ..source import Source, place, source_of
from .convert import convert
from .rivals import note_replacements


class Plan(NamedTuple):
    converted: list[Conversion]
    absorbed: list[Origin]  # which became parts of those
    left: dict[Origin, Left]


class Planner:
    def __init__(self, project: Project, given: list[Source], width: int) -> None:
        resolver = Resolver(project)
        suite = Suite(resolver, given)
        found: dict[Source, dict[ast.AST, Origin]] = {
            source: {e.call: e for e in origins_in(source)} for source in project.own
        }
        tests = {s: o for s, o in found.items() if o or s in suite.files or s.is_conftest}
        self._known = Knowledge(resolver, suite, Speller(resolver, suite), width, tests)
        self._reach = Reach(resolver)
        self._given = set(given)
        self._verdicts: dict[Origin, Conversion | Left] = {}
        self.origins = [origin for source in given for origin in found[source].values()]

    def decide(self, run: Run | None, progress: Callable[[str], None]) -> None:
        """What a run has not seen is decided from the source, as all is without one."""
        for source in self._known.origins:
            note_replacements(self._known, source)
        everywhere = [each for own in self._known.origins.values() for each in own.values()]
        record = run and Record(run, everywhere, self._known.resolver.project.own)
        for count, origin in enumerate(self.origins, 1):
            progress(f"deciding on {count} of {len(self.origins)} mocks")
            try:
                self._verdicts[origin] = self._convert(origin, record)
            except Left as left:
                self._verdicts[origin] = left
            except Exception as error:  # one form that was not foreseen must not end the run
                self._verdicts[origin] = Left("mockgen failed on it: report that", repr(error))

    def _convert(self, origin: Origin, record: Record | None) -> Conversion:
        case = Case(origin, self._known)
        case.result.is_seen = is_seen = record is not None and record.has_seen(origin, case.tests)
        seen = Observed(case, record) if record and is_seen else None
        case.evidence = seen or Inferred(case, self._reach)
        try:
            convert(case)
        except Left as left:
            if record and not is_seen:
                raise Left("not all of its tests ran and passed", left.reason) from None
            raise
        for edit in case.result.edits:
            if source_of(edit.node) not in self._given:
                raise Left("it is used in a file that was not given", place(edit.node))
        return case.result

    def plan(self, refused: Mapping[Origin, Left]) -> Plan:
        left = {o: v for o, v in self._verdicts.items() if isinstance(v, Left)} | dict(refused)
        chosen = [v for o, v in self._verdicts.items() if type(v) is Conversion and o not in left]
        while True:
            inside = {node for each in chosen for node in each.absorbed}
            converted = [each for each in chosen if each.origin.call not in inside]
            made: set[ast.AST] = inside | {each.origin.call for each in converted}
            unmet = {
                e.origin: why for e in converted for n, why in e.needs.items() if n not in made
            }
            if not unmet:
                break
            left |= unmet
            chosen = [each for each in chosen if each.origin not in unmet]
        order = (each for each in self.origins if each in left and each.call not in inside)
        absorbed = [each for each in self.origins if each.call in inside]
        return Plan(converted, absorbed, {each: left[each] for each in order})
