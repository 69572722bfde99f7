"""Who sees a patch, by the source. Theirs replaces one name, and ours holds under every name."""

import ast

from ..context.case import Case
from ..context.targets import Target
from ..find.origins import made_by
from ..find.touches import MOCK_API
from ..model import Left
from ..resolve.scopes import dotted_path, functions_around
from ..resolve.sites import Site, Slot, sites_of_global, sites_of_member
from ..resolve.values import Class, Function
from ..source import call_of, parent, place, source_of, statement_of, word_of


def extent_of(case: Case, target: Target, spare: list[ast.expr]) -> tuple[list[Site], str | None]:
    """The sites that get the mock, and the module that the patch must be kept to."""
    slot, value = target.slot(case.resolver), target.value
    if slot and isinstance(value, Function | Class):
        sites = sites_of_global(case.resolver, value, target.name)
    elif isinstance(value, Function) and value.owner:
        sites = sites_of_member(case.resolver, value.owner, target.name)
    else:
        raise Left("its target is an attribute that holds a class or a function")
    sites = [each for each in sites if each.node not in spare and _counts(case, each)]
    is_property = isinstance(value, Function) and value.is_property
    for site in sites:
        is_value = is_property and not isinstance(site.receiver, Class)
        if not (site.call or is_value) and _is_a_rival(case, site, value, slot):
            raise Left("its target is also kept under another name", place(site.node))
    if slot:
        return _by_name(case, value, slot, [each for each in sites if not each.runs_at_import])
    return sites, None


def _counts(case: Case, site: Site) -> bool:
    """Not in another test, nor where mockgen or another patch is told what to mock."""
    outer = parent(site.node)
    is_first = isinstance(outer, ast.Call) and outer.args[:1] == [site.node]
    if is_first and (made_by(outer) or dotted_path(vars(outer)["func"]).startswith("mockgen.")):
        return False
    is_anothers = case.is_in_tests(site.node) and not case.evidence.may_run(site.node)
    return site.runs_at_import or not is_anothers


def _is_a_rival(case: Case, site: Site, value: Function | Class, slot: Slot | None) -> bool:
    """Whether this may take hold of the real thing before the patch, or of the mock as a Mock."""
    may_run = case.evidence.may_run(site.node)
    if case.is_in_tests(site.node):
        is_near = may_run or source_of(site.node) is source_of(case.function)
        if isinstance(value, Class):
            return is_near and site.slot == slot
        is_of_a_mock = word_of(parent(site.node)) in MOCK_API and site.receiver is None
        return is_near and (bool(slot) or not is_of_a_mock)
    if isinstance(value, Class):
        return site.slot == slot and not site.runs_at_import and may_run
    if not slot and site.receiver is None:
        return False  # more likely an attribute of another class than a method that is not called
    if site.runs_at_import:
        return not slot or site.slot == slot or slot.module == source_of(value.node).module
    statement = statement_of(site.node)
    is_stored = isinstance(statement, ast.Assign) and type(statement.targets[0]) is not ast.Name
    is_stored |= any(each.name == "__init__" for each in functions_around(site.node))
    return is_stored and may_run


def _by_name(
    case: Case, value: Function | Class, slot: Slot, sites: list[Site]
) -> tuple[list[Site], str | None]:
    project, home = case.resolver.project, source_of(value.node)
    if isinstance(value, Class):
        sites = [e for e in sites if e.call or call_of(parent(e.node))]  # or a class method
    through = [each for each in sites if each.slot == slot]
    is_own = project.is_own_module(slot.module)
    is_exported = home.is_stub or f"{home.module}.".startswith(f"{slot.module}.")
    is_home = slot.module == home.module or (is_exported and not is_own)
    rivals = [each for each in sites if each.slot != slot and case.evidence.may_run(each.node)]
    if is_home and not rivals:
        return through, None
    live = [each for each in through if case.evidence.may_run(each.node)] or through
    callers = {source_of(each.node).module for each in live} or {slot.module}
    if len(callers) == 1 and all(each.call for each in live) and (is_own or not is_home):
        (caller,) = callers
        inside = (e for e in rivals if f"{source_of(e.node).module}.".startswith(f"{caller}."))
        if not any(inside):
            return live, caller
    if rivals:
        raise Left("other code calls its target under another name", place(rivals[0].node))
    if not is_home and not project.is_own(home):
        raise Left("its target is handed on, or called from several modules", place(live[0].node))
    return through, None
