"""Whether the code under test can do with what our mock gives, where theirs took anything."""

from __future__ import annotations

import ast
from collections.abc import Iterator

from ..resolve.reach import is_reached
from ..resolve.sites import Site
from ..resolve.values import BUILT_IN_METHODS, Class, Function, Instance, fits, is_method
from ..source import (
    Def,
    block_of,
    functions_around,
    is_read,
    is_within,
    own_nodes,
    place,
    position,
    statement_of,
)
from .answers import comes_first, function_of, is_unconditional
from .case import Case
from .member import Member

NO_ANSWER = "the code may use a result that the test does not give: set its return_value"


def unanswered_sites(case: Case, member: Member, sites: list[Site]) -> Iterator[Site]:
    """Those that a test may come to without having stubbed the member."""
    waiting = list(sites)
    for company in _unanswering(case, member):
        units = case.known.reach.at_most([case.outermost, *company])
        yield from (each for each in waiting if is_reached(each.node, units))
        if not (waiting := [each for each in waiting if not is_reached(each.node, units)]):
            return


def is_provided_for(case: Case, member: Member) -> bool:
    """Whether every test stubs the member, or forbids calling it."""
    return not _unanswering(case, member)


def _unanswering(case: Case, member: Member) -> list[list[Def]]:
    """The company of each test that does neither."""
    reach = case.known.reach
    answering = {
        function_of(each)
        for each in member.answers
        if isinstance(each.at, ast.Call)
        or (_is_certain(case, each.at) and comes_first(reach, member, each, case.origin.call))
    }
    answering.update(_forbidding(case, member))
    if case.function in answering:
        return []
    companies = [case.known.suite.company(test) for test in case.tests] or [case.company]
    return [each for each in companies if answering.isdisjoint(each)]


def _is_certain(case: Case, statement: ast.AST) -> bool:
    return is_unconditional(statement) or statement in block_of(statement_of(case.origin.call))


def _forbidding(case: Case, member: Member) -> Iterator[Def]:
    """The functions that end by checking that there was no call."""
    for count in member.counts:
        if count.high == 0 and is_unconditional(count.at):
            function = functions_around(count.at)[0]
            others = (each for each in member.counts if is_within(each.at, function))
            later: list[ast.AST] = [
                each
                for each in own_nodes(function)
                if isinstance(each, ast.Call) and position(each)[0] > (count.at.end_lineno or 0)
            ]
            is_wanted = any(each.low for each in others)
            if not (is_wanted or case.known.reach.leads_to(later, member.name)):
                yield function


def needs_empty_results(case: Case, member: Member, sites: list[Site]) -> bool:
    """Whether a call may find no stub, and be refused. Doubts it if its result is used."""
    function = member.function
    if function is None:
        return False
    found = list(unanswered_sites(case, member, sites))
    for site in found:
        if not (function.is_void or _is_dropped(case, site)):
            case.result.doubt(NO_ANSWER, f"{member.name}, {place(site.node)}")
            return False
    return bool(found) and not function.needs_no_stub


def _is_dropped(case: Case, site: Site, depth: int = 3) -> bool:
    """Whether nothing uses the result, though it may be returned a few times on the way."""
    if not (site.call and isinstance(site.taker, ast.Return)):
        return site.call is not None and isinstance(site.taker, ast.Expr)
    function = functions_around(site.node)[0]
    named = (each for each in case.resolver.project.mentions(function.name) if is_read(each))
    callers = [Site(each) for each in named if isinstance(each, ast.expr) and case.may_run(each)]
    is_plain = not (function.decorator_list or function.name.startswith("__"))
    is_known = is_plain and depth > 0 and bool(callers)
    return is_known and all(_is_dropped(case, each, depth - 1) for each in callers)


def doubt_wrong_calls(case: Case, member: Member, sites: list[Site]) -> None:
    for site in sites:
        if not (site.call and case.may_run(site.node)):
            continue
        if member.is_async and member.counts_calls and not site.is_awaited:
            case.result.doubt("a call of it may never be awaited", place(site.node))
        if member.function and member.function.is_property:
            continue
        on_class = isinstance(site.receiver, Class)
        if member.hides_self and member.reads_arguments and on_class:
            case.result.doubt("it is called both with and without `self`", place(site.node))
        gets_self = bool(member.function and member.function.takes_self) and not on_class
        passes_self = on_class and bool(member.function and member.function.is_plain_method)
        if passes_self or fits(member.signature, site.call, gets_self):
            continue
        if site.slot or site.receiver or not _fits_a_namesake(case, member.name, site.call):
            reason = "the code calls it with arguments that its target does not take"
            case.result.doubt(reason, place(site.node))


def _fits_a_namesake(case: Case, name: str, call: ast.Call) -> bool:
    methods = (each for each in case.resolver.project.mentions(name) if is_method(each))
    others = (Function(each) for each in methods if isinstance(each, Def))
    bound = (Function(each.node, Instance(each.owner)) for each in others if each.owner)
    return name in BUILT_IN_METHODS or any(fits(each.signature, call) for each in bound)
