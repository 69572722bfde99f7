"""Who sees a patch. Theirs replaces one name, and ours takes the calls under every name."""

from __future__ import annotations

import ast
from typing import NamedTuple

from ..find.origins import made_by
from ..model import Left
from ..resolve.scopes import dotted_path
from ..resolve.sites import Site, Slot, sites_of_global, sites_of_member
from ..resolve.values import Class, Function, Instance
from ..source import (
    call_of,
    functions_around,
    is_within,
    parent,
    place,
    position,
    source_of,
    statement_of,
    word_of,
)
from .case import Case
from .holders import MOCK_API
from .targets import Target, is_the_target

_KEPT = "its target is also kept under another name"


class Extent(NamedTuple):
    """The sites that get the mock, and the module that the patch must be kept to.

    `aliases` are where the test gets at its mock through the target, as in `os.remove.called`.
    """

    sites: list[Site]
    only_in: str | None = None
    aliases: tuple[ast.expr, ...] = ()


def extent_of(case: Case, target: Target, value: Function | Class, real: ast.expr | None) -> Extent:
    """`real` is an option of the patch that names its own target."""
    slot = target.slot(case.resolver)
    if slot:
        sites = sites_of_global(case.resolver, value, target.name)
    elif isinstance(value, Function) and value.owner:
        sites = sites_of_member(case.resolver, value.owner, target.name)
    else:
        raise Left("its target is an attribute that holds a class or a function")
    sites = [each for each in sites if each.node is not real and _counts(case, each)]
    aliases = tuple(each.node for each in sites if _is_an_alias(case, target, each))
    sites = [each for each in sites if each.node not in aliases]
    is_property = isinstance(value, Function) and value.is_property
    for site in sites:
        is_value = is_property and not isinstance(site.receiver, Class)
        if not (site.call or is_value) and _is_a_rival(case, site, value, slot):
            raise Left(_KEPT, place(site.node))
    if slot:
        later = [each for each in sites if not each.runs_at_import]
        return _by_name(case, value, slot, later)._replace(aliases=aliases)
    assert isinstance(value, Function)
    _require_own_method(value)
    return Extent(sites, None, aliases)


def _is_an_alias(case: Case, target: Target, site: Site) -> bool:
    is_later = is_within(site.node, case.function) and position(site.node) > position(case.anchor)
    if not (is_later and word_of(parent(site.node)) in MOCK_API and type(target.value) is Function):
        return False
    patches = case.known.replacements.get(case.outermost, ())
    if sum(each.name == target.name for _, each in patches) > 1:
        return False
    is_same_name = site.slot == target.slot(case.resolver)
    return is_same_name and is_the_target(site.node, target, case.resolver)


def _counts(case: Case, site: Site) -> bool:
    """Not in another test, nor where mockgen or another patch is told what to mock."""
    outer = parent(site.node)
    is_first = isinstance(outer, ast.Call) and outer.args[:1] == [site.node]
    if is_first and (made_by(outer) or dotted_path(vars(outer)["func"]).startswith("mockgen.")):
        return False
    return not case.is_in_tests(site.node) or case.may_run(site.node) or site.runs_at_import


def _is_a_rival(case: Case, site: Site, value: Function | Class, slot: Slot | None) -> bool:
    """Whether this may take hold of the real thing before the patch, or of the mock as a Mock."""
    if case.is_in_tests(site.node):
        is_near = case.may_run(site.node) or source_of(site.node) is source_of(case.function)
        if isinstance(value, Class):
            return is_near and site.slot == slot
        is_other = not slot and site.receiver is None and _root_is_a_mock(case, site.node)
        return is_near and not is_other
    if isinstance(value, Class):
        return site.slot == slot and not site.runs_at_import and case.may_run(site.node)
    if not slot and site.receiver is None:
        return False  # more likely an attribute of another class than a method that is not called
    if site.runs_at_import:
        return not slot or site.slot == slot or slot.module == source_of(value.node).module
    statement = statement_of(site.node)
    is_stored = isinstance(statement, ast.Assign) and type(statement.targets[0]) is not ast.Name
    is_stored |= any(each.name == "__init__" for each in functions_around(site.node))
    return is_stored and case.may_run(site.node)


def _root_is_a_mock(case: Case, node: ast.AST) -> bool:
    return any(each in case.known.makers for each in ast.walk(node))


def _by_name(case: Case, value: Function | Class, slot: Slot, sites: list[Site]) -> Extent:
    project, home = case.resolver.project, source_of(value.node)
    if isinstance(value, Class):
        sites = [e for e in sites if e.call or call_of(parent(e.node))]  # or a class method
    through = [each for each in sites if each.slot == slot]
    others = [each for each in sites if each.slot != slot]
    is_own = project.is_own_module(slot.module)
    is_exported = home.is_stub or f"{home.module}.".startswith(f"{slot.module}.")
    is_home = slot.module == home.module or (is_exported and not is_own)
    rivals = [each for each in others if case.may_run(each.node)]
    if is_home and not rivals:
        return Extent(through)
    live = [each for each in through if case.may_run(each.node)] or through
    callers = {source_of(each.node).module for each in live} or {slot.module}
    if len(callers) == 1 and all(each.call for each in live) and (is_own or not is_home):
        (caller,) = callers
        inside = (e for e in rivals if f"{source_of(e.node).module}.".startswith(f"{caller}."))
        if not any(inside):
            return Extent(live, caller)
    if rivals:
        raise Left("other code calls its target under another name", place(rivals[0].node))
    if not is_home and not project.is_own(home):
        raise Left("its target is handed on, or called from several modules", place(live[0].node))
    return Extent(through)


def _require_own_method(method: Function) -> None:
    is_inherited = isinstance(method.holder, Class) and method.holder != method.owner
    is_static = not method.is_plain_method and not method.is_class_method
    if is_inherited and not method.is_class_method:
        raise Left("its class inherits the method, and we would patch that for the base class too")
    if is_static and isinstance(method.holder, Instance):
        raise Left("a static method cannot be patched for one object alone")
    if method.is_class_method and isinstance(method.holder, Instance):
        raise Left("a class method cannot be patched for one object alone")
