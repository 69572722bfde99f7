"""Answers from a run of the tests. The converted tests are run too, so a doubt is no obstacle."""

import ast
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress

from ..._observe import Mock, Place, Real, Use
from ..._project.errors import shown
from ..context.case import Case
from ..context.evidence import Evidence, Need, Service
from ..context.member import Answer, Member
from ..context.targets import Target, value_of
from ..find.marks import is_test
from ..find.origins import ANSWERS
from ..find.touches import MOCK_API, RESULT, TRUTH, Path, Touch, touches_from
from ..model import Left, Origin
from ..resolve.scopes import functions_around
from ..resolve.sites import Site
from ..resolve.values import Function, Module, SomeFunction
from ..source import is_read, parent, place, word_of
from .record import Record, function_of, line_of

_HARMLESS = {"__eq__", "__hash__", "__ne__", "__str__"}  # which all of ours have too
_RANKS: tuple[Need, ...] = ("dropped", "kept", "tested", "used")
_ABOUT_ALL_PARTS = {"assert_has_calls", "attach_mock", "method_calls", "mock_calls", "reset_mock"}


class Observed(Evidence):
    is_of_a_run = True

    def __init__(self, case: Case, record: Record) -> None:
        self._case = case
        self._record = record
        self._parts: dict[Path, list[Mock]] = defaultdict(list)
        self._patches = record.patches.get(case.origin, [])
        self._add((), case.origin)
        case.result.seen_in.update(each.test for each in self._patches)

    def _add(self, start: Path, origin: Origin) -> list[tuple[Path, Mock]]:
        roots = self._record.made.get(origin, ())
        parts = [each for root in roots for each in self._record.parts_of(root, start)]
        parts = [(path, mock) for path, mock in parts if _HARMLESS.isdisjoint(path)]
        for path, mock in parts:
            self._parts[path].append(mock)
            self._case.result.seen_in.update({mock.test, *(use.test for use in mock.uses)})
        return parts

    def _uses(self) -> Iterator[tuple[Path, Mock, Use]]:
        mocks = ((path, mock) for path, own in self._parts.items() for mock in own)
        return ((path, mock, use) for path, mock in mocks for use in mock.uses)

    def doubt(self, reason: str, detail: str = "") -> None:
        pass

    def may_run(self, node: ast.AST) -> bool:
        functions = functions_around(node)
        return any(each in self._case.company or not is_test(each) for each in functions[-1:])

    def leads_to(self, starts: Iterable[ast.AST], word: str) -> bool:
        return any(word_of(each) == word for start in starts for each in ast.walk(start))

    def completed(self, target: Target) -> Target:
        owners, reals = {e.owner for e in self._patches}, {e.real for e in self._patches}
        resolver = self._case.resolver
        if len(reals) != 1:
            return target._replace(value=None)
        holder = value_of(owners.pop(), resolver) if len(owners) == 1 else None
        value = resolver.member(holder, target.name)
        if isinstance(holder, Module):
            self._case.known.speller.loaded.add(holder.name)
            if (original := reals.pop()) is None:  # `patch("app.open")` adds that name
                value = value or resolver.member(Module("builtins"), target.name)
            elif original.kind == "function" and not isinstance(value, Function):
                value = SomeFunction()
            elif not isinstance(value, Function):
                value = value_of(original, resolver)
        return target._replace(holder=holder, value=value)

    def only_in(self, target: Target, spare: list[ast.expr]) -> str | None:
        """A name that was imported keeps its patch to the module that called it."""
        slot, real = target.slot(self._case.resolver), self._patches[0].real
        if slot is None:
            return None
        places = {use.place for path, _, use in self._uses() if RESULT not in path}
        sources = (self._record.sources.get(line_of(e)[0]) for e in places if e.role != "test")
        callers = {each.module if each else None for each in sources}
        is_own = self._case.resolver.project.is_own_module(slot.module)
        is_home = real is not None and real.module == slot.module and real.kind != "instance"
        if target.name == "open" and len(callers) == 1:
            return callers.pop()  # or else ours would take `Path.read_text` and the like
        if is_home or not is_own or any(e.role == "test" for e in self._callers(())):
            return None
        return slot.module if callers <= {slot.module} else None

    def _callers(self, path: Path) -> list[Place]:
        return [use.place for at, _, use in self._uses() if at == path and use.kind == "call"]

    def touches(self, reads: list[ast.expr]) -> list[Touch]:
        """The source shows those that did not run, and those of autospec's functions."""
        written: list[Touch] = []
        with suppress(Left):
            written += (each for read in reads for each in touches_from(read, self._case.follower))
        written = [each for each in written if not each.path or each.path in self._parts]
        self._require_unattached()
        parts = [(path, mock) for path, own in self._parts.items() for mock in own]
        return list(dict.fromkeys([*written, *self._seen_touches(parts, written)]))

    def adopt(self, path: Path, inner: Origin) -> list[Touch]:
        tests = {each.test for each in self._record.made.get(inner, ())}
        if any(each.test in tests for each in self._parts.get(path, ())):
            raise Left("one of its parts is replaced after it was used", place(inner.call))
        return [*self._seen_touches(self._add(path, inner), [])]

    def _seen_touches(self, parts: list[tuple[Path, Mock]], known: list[Touch]) -> Iterator[Touch]:
        words = {(p, u.name, u.place, True): 0 for p, m in parts for u in m.uses if u.kind == "api"}
        words |= {(p, s.name, s.place, False): 0 for p, m in parts for s in m.stubs}
        for path, word, at, reads in words:
            source = self._record.sources.get(line_of(at)[0])
            nodes = [
                node
                for node in (source.named(word) if source else ())
                if isinstance(node, ast.Attribute) and is_read(node) == reads
                if node.lineno <= at.line <= (node.end_lineno or 0)
            ]
            # One of their checks calls another, which shows as a use on the same line.
            made = {word_of(each.func) for each in source.calls_at(at.line)} if source else set()
            if reads and at.role != "library" and not (nodes or made & MOCK_API):
                raise Left("it is checked in a way that cannot be rewritten", _shown(at))
            if not nodes or not (reads or at.role == "test"):  # as for a keyword of `Mock(...)`
                continue
            is_alone = len(nodes) == 1
            nodes = [each for each in nodes if Touch(path, each) in known] or nodes
            if nodes[1:] and Touch(path, nodes[0]) not in known:
                raise Left("a line sets up or checks several mocks", place(nodes[0]))
            for other in filter(None, self._record.users[line_of(at), word]):
                if is_alone and (reads or word in ANSWERS):
                    left = Left("it shares a check with a mock that stays", place(nodes[0]))
                    self._case.result.needs[other.call] = left
            yield from (Touch(path, each) for each in nodes)

    def _require_unattached(self) -> None:
        """A mock that is assigned to another becomes its part, and shows in its list of calls."""
        if not self._callers(()):
            return
        for target in vars(parent(self._case.origin.call)).get("targets", ()):
            holders = self._record.users[line_of(target), word_of(target) or ""]
            for holder in filter(None, () if word_of(target) in ANSWERS else holders):
                left = Left("it is a part of a mock that stays", place(holder.call))
                self._case.result.needs[holder.call] = left
        own = {id(mock) for mocks in self._parts.values() for mock in mocks}
        for test in {each.test for each in self._parts[()]}:
            for mock in (each for each in self._record.by_test[test] if id(each) not in own):
                uses = [each for each in mock.uses if each.name in _ABOUT_ALL_PARTS]
                if uses and any(stub.type == "mock" for stub in mock.stubs):
                    raise Left("it may be checked as a part of another mock", _shown(uses[0].place))

    def service(self, member: Member, answer: Answer) -> Service:
        holder = parent(answer.value)
        made = parent(holder) if isinstance(holder, ast.keyword) else answer.at
        made = made.targets[0] if isinstance(made, ast.Assign) else made
        line, mocks = line_of(made), self._parts.get(member.path, [])
        stubs = [s for each in mocks for s in each.stubs if s.name == answer.kind]
        stubs = [each for each in stubs if line_of(each.place) == line]
        if isinstance(made, ast.Attribute):  # the line may serve other mocks too
            stubs = self._record.stubs[line, made.attr]
        uses = [use for each in mocks for use in each.uses if use.kind == "call"]
        served = [each.calls if each.name in ANSWERS else each.is_taken for each in stubs]
        if not stubs:  # what is set on autospec's function is not seen
            is_alone = len({e.function for e in member.answers}) == len(member.answers)
            outcomes = self._record.outcomes.get(function_of(answer.function), ())
            tests = {each.test for each in outcomes if each.word == "passed"}
            tests = tests or self._case.result.seen_in - {""}
            served = [sum(use.test == test for use in uses) for test in tests]
            served += [] if is_alone else [0]
        return Service(
            min(served, default=0),
            not any(served),
            next((each.kind for each in stubs), ""),
            next((each.type for each in stubs), ""),
            any(not each.type for each in uses),
            any(u.ruled_out_by and u.stub and line_of(u.stub) == line for _, _, u in self._uses()),
        )

    def needs(self, member_at: Callable[[Path], Member]) -> dict[Path, Need]:
        found: dict[Path, Need] = {}
        for path, mock, use in self._uses():
            if use.refusal:
                detail = f"{_shown(use.place)}: {use.refusal}"
                raise Left("the real thing would refuse a call that it took: look at that", detail)
            if use.is_missing:
                detail = f"{use.name}, {_shown(use.place)}"
                raise Left("the real thing lacks a member that it gave: look at that", detail)
            given = self._record.mocks.get(use.gave or 0)
            is_made_up = given and given.parent == self._record.keys[id(mock)] and not use.stub
            if use.kind == "call" and path[-1:] and path[-1].startswith("__") and not use.stub:
                found.setdefault((*path, RESULT), "dropped")
            if given and is_made_up and use.kind != "api" and (need := self._need(use, given)):
                way = (*path, given.name)
                found[way] = max(need, found.get(way, need), key=_RANKS.index)
        return found

    def _need(self, use: Use, given: Mock) -> Need | None:
        """None for a method, which is there for its calls and checks."""
        words = {each.name for each in given.uses if each.kind == "get"} - _HARMLESS
        if words or any(each.name not in ANSWERS for each in given.stubs):
            return "tested" if words == {TRUTH} else "used"
        if use.kind == "get":
            is_method = given.stubs or any(each.kind != "get" for each in given.uses)
            return None if is_method else "kept"
        if any(each.kind == "call" for each in given.uses):
            return "used"
        source = self._record.sources.get(line_of(use.place)[0])
        sites = [Site(e.func) for e in (source.calls_at(use.place.line) if source else ())]
        return "dropped" if any(each.is_dropped for each in sites) else "kept"

    def real(self, path: Path) -> Real | None:
        reals = {each for mock in self._parts.get(path, ()) for each in mock.reals}
        if len({each[:3] for each in reals}) != 1:
            return None
        self._case.known.speller.loaded.update(each.module for each in reals)
        return min(reals)

    def parts(self) -> dict[Path, bool]:
        found = {path: bool(self._callers(path)) for path, mocks in self._parts.items() if mocks}
        stubs = ((path, s) for path, mocks in self._parts.items() for m in mocks for s in m.stubs)
        set_by_code = {
            (*path, each.name): False for path, each in stubs if each.place.role == "code"
        }
        tested = {(*path, TRUTH): False for path, _, use in self._uses() if use.name == TRUTH}
        return set_by_code | tested | found


def _shown(at: Place) -> str:
    return f"{shown(at.file)}:{at.line}"
