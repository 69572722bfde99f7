"""The signature and the overloads of real code, as its callers meet them."""

from __future__ import annotations

import contextlib
import typing
from collections.abc import Collection
from functools import partial, partialmethod
from types import FunctionType, GenericAlias, MethodType
from typing import Any, NamedTuple

from .annotations import annotations_of
from .hints import Later, names_in, resolve, unpacked_keys
from .lookup import MISSING, code_of
from .methods import Method, definition, is_a, layers
from .overloads import has_only_overloads, overloads_of
from .signature import (
    ANY_PARAMETERS,
    KEYWORD_ONLY,
    POSITIONAL,
    VAR_KEYWORD,
    VAR_POSITIONAL,
    Parameter,
    Signature,
    parameters_of,
    real_parameters,
    without_receiver,
)
from .source import namespace_of

_SAMPLE: Any = len
_MANAGERS = {
    contextlib.contextmanager(_SAMPLE).__code__: contextlib.AbstractContextManager,
    contextlib.asynccontextmanager(_SAMPLE).__code__: contextlib.AbstractAsyncContextManager,
}


class Signatures(NamedTuple):
    signature: Signature
    overloads: list[Signature]
    only_overloads: bool
    namespace: dict[str, Any]
    function: FunctionType | None


def read_signatures(name: str, method: Method, owner: type | None) -> Signatures:
    has_receiver = method.binding != "static"
    function = definition(method.like, name)
    is_partial = is_a(method.like, partial, partialmethod, MethodType)
    overloads = [
        signature_from(name, each, _with_defaults_of(function, each), has_receiver)
        for each in ([] if is_partial else overloads_of(method.like, name, owner))
    ]
    if has_only_overloads(function):
        namespace = namespace_of(owner) if owner else {}
        return Signatures(
            Signature(name, ANY_PARAMETERS), overloads, bool(overloads), namespace, None
        )
    signature = signature_from(name, function, parameters_behind(method.like, name), has_receiver)
    for layer in layers(method.like, name):
        if function and type(layer) is FunctionType and code_of(layer) in _MANAGERS:
            manager = _MANAGERS[code_of(layer)]
            signature.returns = Later(partial(_managed, manager, function, owner))
    return Signatures(
        signature, overloads, False, function.__globals__ if function else {}, function
    )


def signature_from(
    name: str,
    function: FunctionType | None,
    parameters: list[Parameter],
    has_receiver: bool,
    keywords: Collection[str] | None = None,
) -> Signature:
    """With what the function's annotations add to its parameters."""
    annotations = annotations_of(function)
    listed = without_receiver(parameters) if has_receiver else parameters
    receiver = annotations.get(parameters[0].name, MISSING) if listed is not parameters else MISSING
    if not (listed and listed[-1].kind == VAR_KEYWORD):
        keywords = None
    elif function and keywords is None and listed[-1].name in annotations:
        keywords = unpacked_keys(annotations[listed[-1].name], function.__globals__)
    returns = annotations.get("return", MISSING)
    return Signature(
        name, listed, returns, receiver=receiver, keywords=keywords, annotations=annotations
    )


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


def _with_defaults_of(function: FunctionType | None, overload: FunctionType) -> list[Parameter]:
    """An overload often has `...` for a default that only the implementation spells out."""
    real = {p.name: p.default for p in parameters_of(function)} if function else {}
    return [
        p._replace(default=real[p.name])
        if p.default is ... and real.get(p.name, MISSING) is not MISSING
        else p
        for p in parameters_of(overload)
    ]


def _managed(manager: type, function: FunctionType, owner: type | None) -> Any:
    annotation = annotations_of(function).get("return", MISSING)
    yielded = typing.get_args(resolve(annotation, function.__globals__, names_in(owner, function)))
    return GenericAlias(manager, (yielded[0] if yielded else Any,))
