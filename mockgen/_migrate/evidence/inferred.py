"""Answers from the source alone. Whatever that cannot show to be safe is left."""

import ast
from collections.abc import Callable, Iterable
from functools import cached_property

from ..context.case import Case
from ..context.evidence import Evidence, Need, Service
from ..context.member import Answer, Member
from ..context.targets import Target
from ..find.origins import made_by
from ..find.touches import RESULT, Path, Touch, touches_from
from ..model import Left
from ..resolve.scopes import block_of, functions_around, is_within, own_nodes
from ..resolve.sites import Site
from ..resolve.values import BUILT_IN_METHODS, Class, fits
from ..source import Def, ancestors, is_read, place, position, statement_of
from .extent import extent_of
from .reach import Reach, Units, is_reached

_NO_ANSWER = "the code may use a result that the test does not give"


class Inferred(Evidence):
    def __init__(self, case: Case, reach: Reach) -> None:
        self._case = case
        self._reach = reach
        self._sites: list[Site] = []

    def doubt(self, reason: str, detail: str = "") -> None:
        raise Left(reason, detail)

    @cached_property
    def _reached(self) -> Units:
        return self._reach.at_most(self._case.company)

    def may_run(self, node: ast.AST) -> bool:
        return is_reached(node, self._reached)

    def leads_to(self, starts: Iterable[ast.AST], word: str) -> bool:
        units = self._reach.directly(starts)
        mentions = filter(is_read, self._case.resolver.project.mentions(word))
        return bool(units) and any(is_reached(node, units) for node in mentions)

    def completed(self, target: Target) -> Target:
        return target

    def only_in(self, target: Target, spare: list[ast.expr]) -> str | None:
        self._sites, module = extent_of(self._case, target, spare)
        return module

    def touches(self, reads: list[ast.expr]) -> list[Touch]:
        return [each for read in reads for each in touches_from(read, self._case.follower)]

    def service(self, member: Member, answer: Answer) -> Service:
        return Service(0)

    def needs(self, member_at: Callable[[Path], Member]) -> dict[Path, Need]:
        member = member_at(())
        live = [each for each in self._sites if self.may_run(each.node)]
        for site in live:
            self._require_fitting(member, site)
        if not (starts := self._unanswering(member)):
            return {}
        is_void = member.function is not None and member.function.is_void
        if not (live or is_void):
            raise Left(_NO_ANSWER, f"{member.name}, called from a library")
        units = self._reach.at_most(starts)
        for site in (each for each in live if is_reached(each.node, units)):
            if not (is_void or site.is_dropped):
                raise Left(_NO_ANSWER, f"{member.name}, {place(site.node)}")
        return {(RESULT,): "dropped"}

    def _require_fitting(self, member: Member, site: Site) -> None:
        function, made = member.function, site.call
        if made is None or (function and function.is_property):
            return
        if member.is_async and member.counts_calls and not site.is_awaited:
            raise Left("a call of it may never be awaited", place(made))
        on_class = isinstance(site.receiver, Class)
        if member.hides_self and member.reads_arguments and on_class:
            raise Left("it is called both with and without `self`", place(made))
        is_passed = function is not None and function.is_plain_method and on_class
        gets_self = function is not None and function.takes_self and not on_class
        is_another = not (site.slot or site.receiver) and member.name in BUILT_IN_METHODS
        if not (is_passed or is_another or fits(member.signature, made, gets_self)):
            raise Left("the code may call it with arguments that it does not take", place(made))

    def _unanswering(self, member: Member) -> list[ast.AST]:
        """The company of the tests that neither stub the member nor forbid calling it."""
        case = self._case
        if any(each.at is case.origin.call for each in member.answers):
            return []
        beside = block_of(statement_of(case.origin.call))
        certain = (e for e in member.answers if _is_unconditional(e.at) or e.at in beside)
        answering = {each.function for each in certain if self._comes_first(member, each)}
        for check in (at for at, least in member.counts if not least and _is_unconditional(at)):
            function = functions_around(check)[0]
            is_wanted = any(least and is_within(at, function) for at, least in member.counts)
            later = _calls(function, ((check.end_lineno or 0) + 1, 0), (1 << 30, 0))
            if not (is_wanted or self.leads_to(later, member.name)):
                answering.add(function)
        companies = [case.known.suite.company(test) for test in case.tests] or [case.company]
        return [each for company in companies if answering.isdisjoint(company) for each in company]

    def _comes_first(self, member: Member, answer: Answer) -> bool:
        """Whether nothing can call the member between the making of the mock and this answer."""
        made = self._case.origin.call
        start = (made.end_lineno or 0, 1 << 30) if is_within(made, answer.function) else (0, 0)
        return not self.leads_to(_calls(answer.function, start, position(answer.at)), member.name)


def _is_unconditional(node: ast.AST) -> bool:
    """A `with` may swallow an error, as `pytest.raises` does, unless it only patches."""
    for outer in ancestors(statement_of(node)):
        if not (isinstance(outer, ast.With) and all(made_by(e.context_expr) for e in outer.items)):
            return isinstance(outer, Def)
    return False


def _calls(function: ast.AST, start: tuple[int, int], end: tuple[int, int]) -> list[ast.AST]:
    made = (each for each in own_nodes(function) if isinstance(each, ast.Call))
    return [each for each in made if start < position(each) < end and not made_by(each)]
