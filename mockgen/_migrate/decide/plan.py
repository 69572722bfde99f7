"""Deciding about every mock in the files that were given."""

from __future__ import annotations

import ast
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from ..find.origins import has_replacement, is_starred, origins_in
from ..find.suite import Suite
from ..find.uses import Follower, is_variable
from ..model import Conversion, Left, Origin
from ..resolve.project import Project, is_conftest
from ..resolve.reach import Reach
from ..resolve.resolver import Resolver
from ..source import Def, Source, parent, place, source_of
from .case import Case, Knowledge
from .decorators import Decorator, decorated_by
from .lifetime import doubt_sharing
from .patches import Patch
from .rivals import note_replacements, rival_of
from .specs import NO_SPEC, convert_spec, spec_of
from .spelling import Speller


class Plan(NamedTuple):
    converted: list[Conversion]
    left: dict[Origin, Left]
    doubted: int  # how many of those a bold plan would try


class Planner:
    def __init__(
        self, project: Project, given: list[Source], width: int, progress: Callable[[str], None]
    ) -> None:
        resolver = Resolver(project)
        suite = Suite(resolver, given)
        found = {each: origins_in(each) for each in project.own}
        tests = {s: o for s, o in found.items() if o or s in suite.files or is_conftest(s)}
        self._known = Knowledge(
            resolver, suite, Reach(resolver), Speller(resolver, suite), width, tests
        )
        self._given = given
        for count, (source, origins) in enumerate(tests.items(), 1):
            progress(f"finding mocks in {count} of {len(tests)} files")
            note_replacements(self._known, source)
            for origin in origins:
                self._note_uses(origin)
        self._verdicts: dict[Origin, Conversion | Left] = {}
        origins = [origin for source in given for origin in found[source]]
        for count, origin in enumerate(origins, 1):
            progress(f"deciding on {count} of {len(origins)} mocks")
            try:
                self._verdicts[origin] = self._convert(origin)
            except Left as left:
                self._verdicts[origin] = left
            except Exception as error:  # one form that was not foreseen must not end the run
                self._verdicts[origin] = Left(
                    "mockgen failed on it: please report that", repr(error)
                )

    def _note_uses(self, origin: Origin) -> None:
        follower, outer = Follower(self._known.suite, self._known.resolver), parent(origin.call)
        if origin.kind == "patches" and has_replacement(origin.call):
            return  # it gives that, which may be another mock
        with suppress(Left):
            if tests := decorated_by(origin, self._known):
                for test in tests:
                    Decorator(Case(origin, self._known, test)).follow(follower)
            elif not isinstance(outer, ast.withitem):
                follower.value(origin.call)
            elif outer.optional_vars and is_variable(outer.optional_vars):
                follower.variable(outer.optional_vars)
        self._known.makers.update(dict.fromkeys(follower.uses.reads, origin))

    def _convert(self, origin: Origin) -> Conversion:
        spec = spec_of(origin.call) if origin.kind == "mocks" else None
        if is_starred(origin.call.func):
            raise Left("unittest.mock is imported with *: import its names")
        if origin.kind == "mocks" and spec is None:
            raise Left(NO_SPEC)
        if origin.maker not in ("patch", "patch.object") and origin.kind == "patches":
            raise Left(f"{origin.maker} has no counterpart: pytest's monkeypatch comes closest")
        whole = Conversion(origin)
        tests: Sequence[Def | None] = decorated_by(origin, self._known)
        for test in tests or [None]:
            case = Case(origin, self._known, test)
            if spec:
                convert_spec(case, spec)
            else:
                Patch(case).convert()
            doubt_sharing(case)
            whole.add(case.result)
        for edit in whole.edits:
            if source_of(edit.node) not in self._given:
                raise Left("it is used in a file that was not given", place(edit.node))
        return whole

    def plan(self, is_bold: bool, refused: Mapping[Origin, Left]) -> Plan:
        """A bold plan has the conversions that are in doubt too."""
        left: dict[Origin, Left] = {}
        converted = []
        for origin, verdict in self._verdicts.items():
            if isinstance(verdict, Left):
                left[origin] = verdict
            elif origin in refused:
                left[origin] = refused[origin]
            elif verdict.doubts and not is_bold:
                left[origin] = verdict.doubts[0]
            else:
                converted.append(verdict)
        while True:
            made: set[ast.AST] = {each.origin.call for each in converted}
            patches = (each for each in converted if each.origin.kind != "mocks")
            rivals = {e.origin: r for e in patches if (r := rival_of(self._known, e, made))}
            if not rivals:
                break
            left.update(rivals)
            converted = [each for each in converted if each.origin not in rivals]
        doubted = sum(isinstance(v, Conversion) and bool(v.doubts) for v in self._verdicts.values())
        absorbed = {node for each in converted for node in each.absorbed}
        order = (each for each in self._verdicts if each in left and each.call not in absorbed)
        return Plan(converted, {each: left[each] for each in order}, doubted)
