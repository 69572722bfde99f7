"""Patches that stay as they are, and cover the target of one that would be converted."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from contextlib import suppress

from ..find.marks import is_test
from ..find.uses import is_variable
from ..model import Conversion, Left
from ..resolve.values import Class, Function
from ..source import Def, Source, functions_around, is_read, parent, place, position, word_of
from .case import Knowledge
from .targets import Target, named_target, target_of


def note_replacements(known: Knowledge, source: Source) -> None:
    for node, target in _replacements(known, source):
        for function in _holders(node):
            known.replacements.setdefault(function, []).append((node, target))


def _holders(node: ast.AST) -> list[Def]:
    decorated = parent(node)
    if isinstance(decorated, ast.ClassDef):
        return [each for each in decorated.body if isinstance(each, Def)]
    return [decorated] if isinstance(decorated, Def) else functions_around(node)[-1:]


def _replacements(known: Knowledge, source: Source) -> Iterator[tuple[ast.AST, Target]]:
    for origin in known.origins[source]:
        if origin.maker in ("patch", "patch.object", "spy"):
            with suppress(Left):
                yield origin.call, target_of(origin, known.resolver)
    for call in source.calls:
        if word_of(call.func) == "setattr":
            with suppress(Left):
                yield call, named_target(call.args, len(call.args) > 2, known.resolver)
    for node in (each for nodes in source.mentions.values() for each in nodes):
        if isinstance(node, ast.Attribute) and not is_read(node):
            yield node, Target([node.attr], None, None, None)


def rival_of(known: Knowledge, conversion: Conversion, converted: set[ast.AST]) -> Left | None:
    """One that comes later is none: it covers ours, as it covered the one that ours replaces."""
    made = conversion.origin.call
    target = target_of(conversion.origin, known.resolver)
    own = _holders(made)
    company = {*own, *(each for test in conversion.tests for each in known.suite.company(test))}
    helpers = known.reach.directly(company) & known.replacements.keys() - company
    for function in sorted((*company, *helpers), key=position):
        if not isinstance(function, Def) or (is_test(function) and function not in own):
            continue
        for node, other in known.replacements.get(function, ()):
            is_later = function in own and position(node) > position(made)
            is_later &= not isinstance(parent(node), Def)
            if node not in converted and not is_later and _covers(node, other, target):
                return Left("its target is replaced by other means as well", place(node))
    return None


def _covers(node: ast.AST, other: Target, target: Target) -> bool:
    is_a_variable = is_variable(node) and word_of(target.written or node) != "self"
    if other.name == target.name and not is_a_variable:
        is_known = isinstance(other.value, Function | Class)
        return not is_known or vars(other.value)["node"] is vars(target.value)["node"]
    if isinstance(node, ast.Attribute):  # an assignment of a mock to a part of its path
        value = getattr(parent(node), "value", None)
        return other.name in target.path[:-1] and "Mock" in ast.unparse(value or node)
    return other.name in target.path
