"""The parameters of real code, as its callers meet them."""

from __future__ import annotations

from functools import partialmethod
from types import FunctionType
from typing import Any

from .._model import (
    KEYWORD_ONLY,
    MISSING,
    POSITIONAL,
    VAR_KEYWORD,
    VAR_POSITIONAL,
    Parameter,
    is_a,
    parameters_of,
    real_parameters,
)
from .layers import layers


def parameters_behind(value: Any, name: str) -> list[Parameter]:
    """Those of the outermost function that does more with its arguments than hand them on."""
    if is_a(value, partialmethod):
        return _left_open(value, name)
    if type(value) is not FunctionType or "__signature__" in vars(value):
        return real_parameters(value)
    own, (_, *inner) = parameters_of(value), layers(value, name)
    if not inner or not any(p.kind in (VAR_POSITIONAL, VAR_KEYWORD) for p in own):
        return own
    wrapped = parameters_behind(inner[0], name)
    names = {p.name for p in wrapped}
    added = [p for p in own if p.kind == KEYWORD_ONLY and p.name not in names]
    return sorted([*wrapped, *added], key=lambda p: p.kind) if added else wrapped


def _left_open(method: partialmethod[Any], name: str) -> list[Parameter]:
    inner = getattr(method.func, "__func__", method.func)
    parameters = parameters_behind(inner, name)
    receiver = [] if is_a(method.func, staticmethod) else parameters[:1]
    if receiver and receiver[0].kind > POSITIONAL:
        return parameters
    rest = parameters[len(receiver) :]
    filled = [p for p in rest if p.kind <= POSITIONAL][: len(method.args)]
    left, by_keyword = [], False
    for p in rest[len(filled) :]:
        # What follows a parameter that was given by keyword can only be given so too.
        by_keyword = by_keyword or p.name in method.keywords
        if not (by_keyword and p.kind == VAR_POSITIONAL):
            kind = max(p.kind, KEYWORD_ONLY) if by_keyword else p.kind
            left.append(Parameter(p.name, kind, method.keywords.get(p.name, p.default)))
    return [*receiver, *left]


def with_defaults_of(function: FunctionType | None, overload: list[Parameter]) -> list[Parameter]:
    """An overload often has `...` for a default that only the implementation spells out."""
    real = {p.name: p.default for p in parameters_of(function)} if function else {}
    return [
        p._replace(default=real[p.name])
        if p.default is ... and real.get(p.name, MISSING) is not MISSING
        else p
        for p in overload
    ]
