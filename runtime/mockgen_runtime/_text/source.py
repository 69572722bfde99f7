"""Calls as source code, and places as `file:line`."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable
from contextlib import suppress
from types import CodeType

from .._matching.matcher import REST
from .._matching.originals import original_of
from .._reflect.member import Member
from .._reflect.signature import POSITIONAL, POSITIONAL_ONLY, VAR_KEYWORD, VAR_POSITIONAL, Values
from .values import clip, show

_WIDEST_CALL = 300
_MOST_VARIADICS = 10


def snake_case(name: str) -> str:
    import re

    return re.sub(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_", name).lower()


def line_of(location: tuple[CodeType, int]) -> int:
    code, offset = location
    lines = (line for start, end, line in code.co_lines() if start <= offset < end)
    return next(lines, None) or code.co_firstlineno


def place(location: tuple[CodeType, int]) -> str:
    file = location[0].co_filename
    with suppress(OSError):  # the working directory is gone
        file = file.removeprefix(os.path.join(os.getcwd(), ""))
    return f"{file}:{line_of(location)}"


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


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """A sentence to append, or nothing."""
    from difflib import get_close_matches

    names = list(known)
    close = [n for n in names if n.lower() == name.lower()] or get_close_matches(name, names, n=1)
    return f" Did you mean {close[0]}?" if close else ""
