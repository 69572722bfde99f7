"""From the chosen classes of a module to the model of its mock file."""

from __future__ import annotations

from mypy import nodes
from mypy import types as t

from ..choices import Choice
from ..model import (
    UNPACK,
    Attribute,
    Member,
    MockClass,
    MockModule,
    Name,
    Spelling,
    Visibility,
    subscript,
)
from .declaration import instance_of
from .django import added_members
from .members import read_member
from .mocked_names import declarations
from .overrides import has_clashing_bases
from .program import Program
from .public_names import PublicNames
from .spelling import Speller
from .survey import classes_in, is_loose_alias, is_transformed

_UNSEEN = (Visibility.RUN_TIME, Visibility.VIEWS)


def describe(program: Program, module: str, choices: list[Choice]) -> MockModule:
    names = PublicNames(program, module)
    infos = dict(classes_in(program.trees[module]))
    warnings: list[str] = []
    classes = []
    for choice in choices:
        info, label = infos[choice.qualname], f"{module}.{choice.qualname}"
        target = names.of(info)
        if target is None or is_loose_alias(program, module, choice.qualname, info):
            outer, *inner = choice.qualname.split(".")
            target = (Name(module, outer, program.is_untyped(module)), *(f".{n}" for n in inner))
        classes.append(_describe_class(program, names, info, target, choice, label, warnings))
    return MockModule(tuple(classes), tuple(dict.fromkeys(warnings)))


def _describe_class(
    program: Program,
    names: PublicNames,
    info: nodes.TypeInfo,
    target: Spelling,
    choice: Choice,
    label: str,
    warnings: list[str],
) -> MockClass:
    heading = Speller(program, names, owner=info.name)
    heading.declare(info.defn.type_vars)
    variables = tuple(
        subscript(UNPACK, (heading.variables[each.id],))
        if isinstance(each, t.TypeVarTupleType)
        else (heading.variables[each.id],)
        for each in info.defn.type_vars
    )
    warnings += (f"{label}: Any stands in a type variable, as {why}" for why in heading.losses)
    transformed = is_transformed(info)
    members: list[Member] = []
    for declared in declarations(program, info):
        speller = Speller(program, names, heading.variables, declared.name)
        # In these classes a checker would take an attribute for a field, or for an enum's member.
        hide = info.is_enum or (transformed and isinstance(declared.node, nodes.Var))
        member = read_member(program, declared, speller, hide)
        losses = speller.losses
        if member.visibility == Visibility.VIEWS:
            losses = [why for why in losses if "cannot be resolved" in why]
        members.append(member)
        warnings += (f"{label}.{declared.name}: Any stands in, as {why}" for why in losses)
    members = sorted([*members, *added_members(program, info)], key=lambda each: each.name)
    if info.fallback_to_any:
        program.note_missing()
        warnings.append(f"{label}: a base class cannot be resolved, so its members are left out")
    warnings += (
        f"{base.module_name} has syntax that this Python cannot parse, so defaults are left to "
        "run time. Pass a newer interpreter as --python."
        for base in info.mro[:-1]
        if program.is_unreadable(base.module_name)
    )
    shown = {each.name for each in members if each.visibility not in _UNSEEN}
    return MockClass(
        choice.name,
        tuple(choice.aliases),
        subscript(target, *variables),
        variables,
        tuple(sorted(members, key=lambda m: not isinstance(m, Attribute) or m.is_property)),
        is_final=any(base.is_final for base in info.mro)
        or (info.is_enum and bool(info.enum_members)),
        has_clashing_bases=has_clashing_bases(instance_of(info), shown),
        has_unknown_base=info.fallback_to_any,
        is_transformed=transformed,
        is_frozen=transformed and bool(info.metadata.get("dataclass", {}).get("frozen")),
    )
