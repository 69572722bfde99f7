"""The signature and the overloads of real code, as its callers meet them."""

from __future__ import annotations

from collections.abc import Collection
from functools import partial, partialmethod
from types import FunctionType, MethodType
from typing import Any, NamedTuple

from .._cpython.bytecode import is_coroutine
from .._model.lookup import MISSING, code_of
from .annotations import annotations_of
from .decorators import manager_of, result_hint
from .evaluation import Later, names_in, resolve
from .hints import unpacked_keys
from .methods import Method, definition, is_a, layers
from .overloads import applies, has_only_overloads, overloads_of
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


class Signatures(NamedTuple):
    signature: Signature
    overloads: list[Signature]
    only_overloads: bool
    namespace: dict[str, Any]
    function: FunctionType | None
    is_async: bool = False  # by its overloads, where there is no implementation to tell


def read_signatures(
    name: str, method: Method, owner: type | None, target: type | None
) -> Signatures:
    """`owner` is the class that declares it, and `target` the one that it is used on."""
    has_receiver = method.binding != "static"
    function = definition(method.like, name)
    is_partial = is_a(method.like, partial, partialmethod, MethodType)
    written = [] if is_partial else overloads_of(method.like, name, owner)
    overloads = [
        signature_from(name, each, _with_defaults_of(function, each), has_receiver)
        for each in written
    ]
    is_declared_only = has_only_overloads(function)
    home = namespace_of(owner) if owner else {}
    namespace = function.__globals__ if function and not is_declared_only else home
    if target and any(each.receiver is not MISSING for each in overloads):
        local = names_in(owner)
        usable = (
            each for each in overloads if applies(resolve(each.receiver, namespace, local), target)
        )
        overloads = list(usable) or overloads
    if is_declared_only:
        is_async = bool(written) and all(is_coroutine(code_of(each)) for each in written)
        return Signatures(
            Signature(name, ANY_PARAMETERS), overloads, bool(overloads), namespace, None, is_async
        )
    signature = signature_from(name, function, parameters_behind(method.like, name), has_receiver)
    if function and manager_of(method.like, name):
        signature.returns = Later(partial(result_hint, method.like, name, owner))
    return Signatures(signature, overloads, False, namespace, function)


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
