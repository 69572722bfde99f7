"""A `patch` lasts as long as its scope. Theirs ends at other times, and needs no scope."""

import ast

from ..context.case import Case
from ..find.marks import fixture_option, is_fixture, teardown_of
from ..find.origins import MOCKERS
from ..model import Left, Ours
from ..resolve.scopes import class_around, dotted_path, is_within, parameters_of
from ..resolve.values import Class
from ..source import call_of, place, source_of


def is_used_in_teardown(case: Case, name: str) -> bool:
    """A fixture that asks for the mocker is torn down while its patches hold, as with ours."""
    mocker = case.origin.mocker and case.origin.mocker.arg
    later = [
        part
        for function in case.company
        if not (mocker and any(each.arg == mocker for each in parameters_of(function)))
        for part in teardown_of(function)
    ]
    return case.evidence.leads_to(later, name)


def require_plain_mocker(case: Case) -> None:
    mocker, function = case.origin.mocker, case.outermost
    if mocker is None:
        return
    scope = fixture_option(function, "scope") if is_fixture(function) else None
    if MOCKERS.get(mocker.arg, "function") != (scope or "function"):
        raise Left("its mocker outlasts the function that patches", mocker.arg)
    sources = {source_of(each) for each in case.company}
    words = ("stopall", "resetall") if mocker.arg in MOCKERS else ("undo",)
    for node in (node for each in sources for word in words for node in each.named(word)):
        if mocker.arg in ast.unparse(node) and call_of(node) and case.evidence.may_run(node):
            raise Left("a test stops or resets all of the mocker's patches", place(node))


def doubt_sharing(case: Case) -> None:
    """A check warns if it counts a call from another test, and a warning may be an error."""
    function = case.outermost
    is_wide = is_fixture(function) and fixture_option(function, "scope") not in (None, "function")
    if is_wide or function.name in ("setUpClass", "setup_class"):
        for edit in (each for each in case.result.edits if not is_within(each.node, function)):
            case.evidence.doubt("several tests share it", place(edit.node))


def is_in_test_case(case: Case) -> bool:
    """Or may be. `unittest` can run such a test, and opens no scope."""
    cls = class_around(case.function)
    family = map(Class, [cls, *case.known.suite.subclasses(cls)] if cls else [])
    lineages = (base for each in family for base in case.resolver.lineage(each))
    return any(each is None or each.node.name == "TestCase" for each in lineages)


def give_a_scope(case: Case) -> None:
    cls = class_around(case.function)
    if cls is None or case.origin.mocker or not is_in_test_case(case):
        return
    lineage = filter(None, case.resolver.lineage(Class(cls)))
    bases = [base for each in lineage for base in each.node.bases]
    if any(dotted_path(each) == "mockgen.MockTestCase" for each in bases):
        return
    if not case.resolver.descends(Class(cls), "TestCase"):
        raise Left("its class may be part of a TestCase, which would need a scope", cls.name)
    here = (each for each in bases if source_of(each) is source_of(cls))
    if plain := [each for each in here if dotted_path(each) == "unittest.TestCase"]:
        case.result.edit("replace", plain[0], Ours("MockTestCase"))
    else:
        case.result.edit("base", cls.bases[-1], Ours("MockTestCase"))
