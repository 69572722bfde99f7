"""From a function to its `Signature`, for generated and real functions alike."""

from __future__ import annotations

import re
import typing
from collections import abc
from collections.abc import Collection
from types import FunctionType
from typing import Any

from .._model import (
    SELF,
    VAR_KEYWORD,
    VARIABLE,
    Annotations,
    Parameter,
    Signature,
    Type,
    without_receiver,
)
from .annotations import annotations_of
from .classes import inherited, is_typed_dict
from .forms import filled, form_of
from .place import place_of
from .reading import read_type


def signature_for(
    name: str,
    function: FunctionType | None,
    parameters: list[Parameter],
    has_receiver: bool,
    owner: type | None = None,
    target: type | None = None,
    keywords: Collection[str] | None = None,
) -> Signature:
    """With the function's annotations. `owner` and `target` are as for `annotations_for`."""
    listed = without_receiver(parameters) if has_receiver else parameters
    receiver = "" if listed is parameters else parameters[0].name
    types = annotations_for(function, owner, target, receiver)
    if not (listed and listed[-1].kind == VAR_KEYWORD):
        keywords = None
    elif keywords is None and _may_unpack(annotations_of(function).get(listed[-1].name)):
        keywords = _unpacked_keys(types.get(listed[-1].name))
    return Signature(name, listed, types, keywords)


def _may_unpack(annotation: object) -> bool:
    """This spares most functions the work of reading text before their first call."""
    return "Unpack" in annotation if isinstance(annotation, str) else annotation is not None


def _unpacked_keys(options: Type | None) -> tuple[str, ...] | None:
    """The keywords that `**kwargs: Unpack[Options]` takes, or None if any will do."""
    if options is None or "Unpack" not in options.marks or not is_typed_dict(options.origin):
        return None
    extra = getattr(options.origin, "__extra_items__", None)
    is_closed = extra is None or "NoExtraItems" in repr(extra) or form_of(extra) == "Never"
    return tuple(annotations_of(options.origin)) if is_closed else None


def annotations_for(
    function: FunctionType | None,
    owner: type | None = None,
    target: type | None = None,
    receiver: str = "",
) -> Annotations:
    """Those of a function that `owner` declares, in terms of the type variables of `target`."""

    def read(name: str, declared_only: bool) -> Type | None:
        written = annotations_of(function)
        if name not in written:
            return None
        place = place_of(owner, function, may_import=not declared_only)
        found = read_type(written[name], place)
        if receiver in written and name != receiver:  # `def copy(self: T) -> T`, `cls: type[T]`
            own = read_type(written[receiver], place)
            own = own.arguments[0] if own.origin is type and own.arguments else own
            if own.origin is VARIABLE:
                found = filled(found, {own.name: Type(SELF)}, "keep")
        return inherited(found, owner, target, place.may_import)

    return Annotations(read)


def is_awaitable(annotation: Any, function: FunctionType) -> bool:
    """Whether it is `Awaitable[...]` or `Coroutine[...]` alone. Nothing is imported to tell."""
    if isinstance(annotation, str):
        outermost = annotation.strip("'\"")
        while (shorter := re.sub(r"\[[^][]*\]", "", outermost)) != outermost:
            outermost = shorter
        if re.fullmatch(r"(\w+\.)*(Awaitable|Coroutine)", outermost):
            return True
        annotation = function.__globals__.get(outermost)  # perhaps an alias
    origin = typing.get_origin(annotation) or annotation
    return origin is abc.Awaitable or origin is abc.Coroutine
