"""Calls as source code."""

from __future__ import annotations

from collections.abc import Collection

from .._model import (
    POSITIONAL,
    POSITIONAL_ONLY,
    VAR_KEYWORD,
    VAR_POSITIONAL,
    Member,
    Signature,
    Values,
)
from .._text import clip, show
from .matcher import OPEN, REST
from .originals import original_of

_WIDEST_CALL = 300
_MOST_VARIADICS = 10


def qualified(label: str, name: str) -> str:
    if not label:
        return name
    return label if name == "__call__" else f"{label}.{name}"


def show_call(label: str, member: Member, values: Values) -> str:
    """Arguments that have their default are left out, and one `<rest>` stands for all open ones."""
    name = qualified(label, member.name)
    if member.kind == "set":
        return f"{name} = {show(values[0])}"
    if member.kind != "call":
        return name if member.kind == "get" else f"del {name}"
    if label and member.name == "__getitem__" and len(values) == 1:
        return f"{label}[{show(values[0])}]"
    arguments = ", ".join(_arguments(*member.reading(values)))
    return clip(f"{name}({arguments})", _WIDEST_CALL)


def _arguments(signature: Signature, values: Values) -> list[str]:
    index = signature.variadics.get(VAR_POSITIONAL)
    further: Values = () if index is None else values[index]
    opens_args = bool(further) and further[-1] is REST
    further = further[:-1] if opens_args else further
    is_open = opens_args
    arguments: list[str] = []
    for p, value in zip(signature.parameters, values, strict=True):
        if value is OPEN:
            is_open = True
        elif p.kind == VAR_POSITIONAL:
            arguments += [*map(show, further[:_MOST_VARIADICS]), *_more(further)]
        elif p.kind == VAR_KEYWORD:
            written = [item for item in value.items() if item[1] is not REST]
            is_open = is_open or len(written) < len(value)
            arguments += (f"{k}={show(v)}" for k, v in written[:_MOST_VARIADICS])
            arguments += _more(written)
        elif further and p.kind <= POSITIONAL:
            arguments.append(show(value))
        elif original_of(value) is not p.default or _leaves_open(values):
            arguments.append(
                show(value) if p.kind == POSITIONAL_ONLY else f"{p.name}={show(value)}"
            )
    if is_open:
        arguments.append("<rest>" if opens_args or index is None else "**<rest>")
    return arguments


def _leaves_open(values: Values) -> bool:
    """Then a value that equals its default was written on purpose."""
    return any(
        value is OPEN
        or (type(value) is tuple and any(each is REST for each in value))
        or (type(value) is dict and value.get(REST.KEY) is REST)
        for value in values
    )


def _more(values: Collection[object]) -> list[str]:
    return [f"...{len(values) - _MOST_VARIADICS:,} more"] if len(values) > _MOST_VARIADICS else []
