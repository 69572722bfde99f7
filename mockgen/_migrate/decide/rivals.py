"""Other patches that cover the target of one that would be converted."""

import ast
from collections.abc import Iterator
from contextlib import suppress

from ..context.case import Case, Knowledge
from ..context.targets import Target, named_target, target_of
from ..find.marks import is_test
from ..find.uses import is_variable
from ..model import Left
from ..resolve.scopes import functions_around
from ..resolve.values import Class, Function
from ..source import Def, Source, is_read, parent, place, position, word_of


def note_replacements(known: Knowledge, source: Source) -> None:
    for node, target in _replacements(known, source):
        outer = parent(node)
        methods = outer.body if isinstance(outer, ast.ClassDef) else [outer]
        for function in [e for e in methods if isinstance(e, Def)] or functions_around(node)[-1:]:
            known.replacements.setdefault(function, []).append((node, target))


def _replacements(known: Knowledge, source: Source) -> Iterator[tuple[ast.AST, Target]]:
    for made in source.calls:
        origin = known.origins[source].get(made)
        with suppress(Left):
            if origin and origin.maker in ("patch", "patch.object", "spy"):
                yield made, target_of(origin, known.resolver)
            elif word_of(made.func) == "setattr":
                yield made, named_target(made.args, len(made.args) > 2, known.resolver)
    for node in (each for nodes in source.mentions.values() for each in nodes):
        if isinstance(node, ast.Attribute) and not is_read(node):
            yield node, Target([node.attr], None, None, None)


def note_rivals(case: Case, target: Target) -> None:
    """One that comes later is none: it covers ours, as it covered the one that ours replaces."""
    made, own = case.origin.call, case.decorated or [case.outermost]
    for function, replacements in case.known.replacements.items():
        for node, other in replacements if function in own or not is_test(function) else ():
            is_later = function in own and position(node) > position(made)
            if node is made or (is_later and not isinstance(parent(node), Def)):
                continue
            if _covers(node, other, target) and _runs_too(case, function):
                left = Left("its target is replaced by other means as well", place(node))
                if not ((rival := case.origin_at(node)) and rival.makes_a_mock):
                    case.evidence.doubt(left.reason, left.detail)
                elif other.name == target.name or not case.evidence.is_of_a_run:
                    case.result.needs[node] = left


def _runs_too(case: Case, function: Def) -> bool:
    return function in case.company or case.evidence.leads_to(case.company, function.name)


def _covers(node: ast.AST, other: Target, target: Target) -> bool:
    if other.name not in target.path:
        return False
    is_a_variable = is_variable(node) and word_of(target.written or node) != "self"
    if other.name == target.name and not is_a_variable:
        is_known = isinstance(other.value, Function | Class)
        return not is_known or vars(other.value)["node"] is getattr(target.value, "node", None)
    if isinstance(node, ast.Attribute):  # an assignment of a mock to a part of its path
        value = getattr(parent(node), "value", None)
        return other.name in target.path[:-1] and "Mock" in ast.unparse(value or node)
    return True
