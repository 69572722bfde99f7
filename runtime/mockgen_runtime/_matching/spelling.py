"""Calls as source code."""

from __future__ import annotations

from collections.abc import Collection

from .._reflect.member import Member
from .._reflect.signature import POSITIONAL, POSITIONAL_ONLY, VAR_KEYWORD, VAR_POSITIONAL, Values
from .._text.values import clip, show
from .matcher import REST
from .originals import original_of

_WIDEST_CALL = 300
_MOST_VARIADICS = 10


def qualified(label: str, name: str) -> str:
    return f"{label}.{name}" if label else name


def show_call(label: str, member: Member, values: Values) -> str:
    """Arguments that have their default are left out."""
    name = qualified(label, member.name)
    if member.kind == "set":
        return f"{name} = {show(values[0])}"
    if member.kind != "call":
        return name if member.kind == "get" else f"del {name}"
    signature, values = member.reading(values)
    index = signature.variadics.get(VAR_POSITIONAL)
    by_position = index is not None and bool(values[index])
    arguments: list[str] = []
    for p, value in zip(signature.parameters, values, strict=True):
        if p.kind == VAR_POSITIONAL:
            arguments += map(show, value[:_MOST_VARIADICS])
            arguments += _more(value)
        elif p.kind == VAR_KEYWORD:
            first = list(value.items())[:_MOST_VARIADICS]
            arguments += ("**<rest>" if v is REST else f"{k}={show(v)}" for k, v in first)
            arguments += _more(value)
        elif by_position and p.kind <= POSITIONAL:
            arguments.append(show(value))
        elif original_of(value) is not p.default:
            arguments.append(
                show(value) if p.kind == POSITIONAL_ONLY else f"{p.name}={show(value)}"
            )
    return clip(f"{name}({', '.join(arguments)})", _WIDEST_CALL)


def _more(values: Collection[object]) -> list[str]:
    return [f"...{len(values) - _MOST_VARIADICS:,} more"] if len(values) > _MOST_VARIADICS else []
