"""Questions about annotations that have been evaluated."""

from __future__ import annotations

import re
import sys
import typing
from collections import abc
from types import UnionType
from typing import Annotated, Any, TypeVar, Union

from .annotations import annotations_of
from .evaluation import DEEPEST, form_of, map_hint, names_in, resolve
from .source import alias_text, namespace_of

Variables = dict[Any, Any]


def aliased(alias: Any) -> Any:
    """What a `type` statement stands for."""
    namespace = getattr(sys.modules.get(alias.__module__), "__dict__", {})
    try:
        value = alias.__value__
    except NameError:  # it has a name that only checkers import
        value = alias_text(namespace, alias.__name__) or Any
    return resolve(value, namespace, names_in(None, alias))


def is_awaitable(annotation: Any, namespace: dict[str, Any]) -> bool:
    """Whether it is `Awaitable[...]` or `Coroutine[...]` alone. Nothing is imported to tell."""
    if isinstance(annotation, str):
        outermost = annotation.strip("'\"")
        while (shorter := re.sub(r"\[[^][]*\]", "", outermost)) != outermost:
            outermost = shorter
        if re.fullmatch(r"(\w+\.)*(Awaitable|Coroutine)", outermost):
            return True
        annotation = namespace.get(outermost)  # perhaps an alias
    return any(class_of(annotation) is each for each in (abc.Awaitable, abc.Coroutine))


def is_typed_dict(cls: object) -> bool:
    return isinstance(cls, type) and issubclass(cls, dict) and hasattr(cls, "__total__")


def unpacked_keys(annotation: Any, namespace: dict[str, Any]) -> tuple[str, ...] | None:
    """The keywords that `**kwargs: Unpack[Options]` takes, or None if any will do."""
    if isinstance(annotation, str) and "Unpack" not in annotation:
        return None
    hint = resolve(annotation, namespace)
    if form_of(typing.get_origin(hint)) != "Unpack":
        return None
    options = class_of(typing.get_args(hint)[0])
    extra = getattr(options, "__extra_items__", None)
    is_closed = extra is None or "NoExtraItems" in repr(extra) or form_of(extra) == "Never"
    return tuple(annotations_of(options)) if is_typed_dict(options) and is_closed else None


def substitute(hint: Any, variables: Variables) -> Any:
    def leaf(each: Any) -> Any:
        return variables.get(each, each) if isinstance(each, TypeVar) else each

    return map_hint(hint, leaf, DEEPEST) if variables else hint


def alternatives(hint: Any) -> list[Any]:
    """The classes, with their type arguments, that a hint allows besides None."""
    origin = typing.get_origin(hint)
    if origin in (Annotated, typing.Final):
        return alternatives(typing.get_args(hint)[0])
    if origin in (Union, UnionType):
        return [each for member in typing.get_args(hint) for each in alternatives(member)]
    if isinstance(hint, TypeVar):
        return alternatives(hint.__bound__)
    if not isinstance(origin or hint, type):
        is_alias = type(origin or hint).__name__ == "TypeAliasType"
        behind = aliased(origin or hint) if is_alias else getattr(hint, "__supertype__", None)
        return alternatives(behind) if behind else []
    return [] if hint in (type(None), object, Any) else [hint]


def allows_none(hint: Any) -> bool:
    return hint is type(None) or (
        typing.get_origin(hint) in (Annotated, Union, UnionType)
        and any(map(allows_none, typing.get_args(hint)))
    )


def class_of(hint: Any) -> Any:
    return typing.get_origin(hint) or hint


def type_variables(cls: type) -> tuple[Any, ...]:
    listed = vars(cls).get("__parameters__")
    if isinstance(listed, tuple):
        return listed
    # With bases like `abc.Mapping[K, V]` alone, a class is generic to checkers but not to Python.
    bases = vars(cls).get("__orig_bases__", ())
    return tuple(dict.fromkeys(v for base in bases for v in getattr(base, "__parameters__", ())))


def variables_of(hint: Any, base: type) -> Variables | None:
    """What a class, as subscripted, makes of the type variables of one of its bases."""
    cls = class_of(hint)
    own = dict(zip(type_variables(cls), typing.get_args(hint), strict=False))
    if cls is base:
        return own
    for parent in vars(cls).get("__orig_bases__", cls.__bases__):
        if base in getattr(class_of(parent), "__mro__", ()):
            return variables_of(substitute(resolve(parent, namespace_of(cls)), own), base)
    return None


def show_hint(hint: Any) -> str:
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if origin is Annotated:
        return show_hint(arguments[0])
    if origin in (Union, UnionType):
        return " | ".join(map(show_hint, arguments))
    if origin and arguments:
        return f"{show_hint(origin)}[{', '.join(map(show_hint, arguments))}]"
    if isinstance(hint, list):
        return f"[{', '.join(map(show_hint, hint))}]"
    return "None" if hint is type(None) else getattr(hint, "__name__", None) or repr(hint)
