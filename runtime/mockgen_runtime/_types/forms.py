"""Small steps in building a `Type`: qualifiers, and type variables with their values."""

from __future__ import annotations

import typing
from collections import abc
from typing import Any, Literal

from .._model import ANY, LITERAL, UNION, VARIABLE, Mark, Type, is_a, package_of, union_of

TYPING = ("typing", "typing_extensions")


def form_of(hint: Any) -> str:
    """The name of a form such as `Self`, whether it is from `typing` or `typing_extensions`."""
    if is_a(hint, type):
        is_form = hint.__module__ in (*TYPING, "dataclasses")
        return hint.__name__ if is_form else ""
    is_form = package_of(type(hint)) in TYPING and typing.get_origin(hint) is None
    return getattr(hint, "_name", "") if is_form else ""


def marks_among(notes: abc.Iterable[object]) -> list[str]:
    return [each for each in notes if type(each) is Mark]


def marked(found: Type, *marks: str) -> Type:
    return found._replace(marks=(*found.marks, *marks))


def variable(name: str, default: Type, bound: Type) -> Type:
    if default.origin is ANY:
        default = Type(ANY, () if bound.origin is ANY else (bound,))
    return Type(VARIABLE, (default,), name)


def applied(alias: Type, names: abc.Iterable[str], arguments: tuple[Type, ...]) -> Type:
    return filled(alias, dict(zip(names, arguments, strict=False)))


def filled(
    found: Type, values: dict[str, Type], others: Literal["default", "any", "keep"] = "default"
) -> Type:
    """With the values of its type variables. `others` says what those with no value become."""
    if found.origin in (VARIABLE, ANY) and found.name in values:
        return marked(values[found.name], *found.marks)
    if found.origin is VARIABLE and others != "keep":
        default = filled(found.arguments[0], values) if others == "default" else Type(ANY)
        return marked(default, *found.marks)
    if found.origin in (LITERAL, VARIABLE) or not found.arguments:
        return found
    parts = tuple(filled(each, values, others) for each in found.arguments)
    if found.origin is UNION:
        return marked(union_of(parts), *found.marks)
    return found._replace(arguments=parts)
