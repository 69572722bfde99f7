"""What Django's metaclass adds to a model, which no source declares."""

from __future__ import annotations

from collections.abc import Iterator

from mypy import nodes
from mypy import types as t

from ..model import ANY, STR, Attribute, Member, Method, Signature
from .declaration import Declaration
from .program import Program

_MODEL = "django.db.models.base.Model"
_FIELD = "django.db.models.fields.Field"
_FOREIGN_KEY = "django.db.models.fields.related.ForeignKey"


def _is_a(type_: t.Type | None, base: str) -> bool:
    proper = t.get_proper_type(type_)
    return isinstance(proper, t.Instance) and proper.type.has_base(base)


def is_untyped_field(declared: Declaration, type_: t.Type) -> bool:
    """For a type with no `__get__`: without django-stubs, nothing says what a field reads as."""
    return declared.owner.has_base(_MODEL) and _is_a(type_, _FIELD)


def added_members(program: Program, info: nodes.TypeInfo) -> Iterator[Member]:
    if info.has_base(_MODEL):
        added = {member.name: member for member in _from_fields(program, info)}
        yield from (member for name, member in added.items() if info.get(name) is None)


def _from_fields(program: Program, info: nodes.TypeInfo) -> Iterator[Member]:
    has_key = False
    for base in info.mro:
        for name, call in program.class_syntax(base)["calls"].items():
            type_ = base.names[name].type if name in base.names else None
            if not _is_a(type_, _FIELD):
                continue
            has_key = has_key or call["keywords"].get("primary_key") == "True"
            if _is_a(type_, _FOREIGN_KEY):
                yield _key(f"{name}_id")
            if "choices" in call["keywords"]:
                yield Method(f"get_{name}_display", "instance", Signature((), (STR,), (STR,)))
    if not has_key:
        yield _key("id")


def _key(name: str) -> Attribute:
    """Its type depends on the settings, and Any also agrees with what a mypy plugin adds."""
    return Attribute(name, (ANY,), (ANY,))
