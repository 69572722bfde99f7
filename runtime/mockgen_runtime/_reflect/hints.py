"""Annotations as objects, even where their names are imported for type checkers alone."""

from __future__ import annotations

import ast
import builtins
import linecache
import typing
from dataclasses import InitVar
from functools import lru_cache
from types import GenericAlias, UnionType
from typing import Annotated, Any, ForwardRef, TypeVar, Union

Variables = dict[Any, Any]


class _Unknown(type):
    def __getitem__(cls, arguments: Any) -> GenericAlias:
        return GenericAlias(cls, arguments)


def is_unknown(hint: object) -> bool:
    """Whether this is only the name of a class that cannot be reached, such as a local one."""
    return isinstance(hint, _Unknown)


class _Names(dict[str, Any]):
    def __init__(self, namespace: dict[str, Any], local: dict[str, Any]) -> None:
        super().__init__(local)
        self._namespace = namespace

    def __missing__(self, name: str) -> Any:
        for known in (self._namespace, vars(builtins)):
            if name in known:
                return known[name]
        found = {key: self._namespace.get(key) for key in ("__name__", "__package__")}
        source = "".join(linecache.getlines(self._namespace.get("__file__") or "", self._namespace))
        for statement in _imports(source).get(name, ()):
            try:
                exec(statement, found)
            except ImportError:
                continue
        return found[name] if name in found else _Unknown(name, (), {})


@lru_cache(maxsize=64)
def _imports(source: str) -> dict[str, list[str]]:
    """A module's import statements, one for each name that they bind."""
    found: dict[str, list[str]] = {}
    for node in ast.walk(ast.parse(source)):
        for alias in node.names if isinstance(node, (ast.Import, ast.ImportFrom)) else ():
            start = (
                f"from {'.' * node.level}{node.module or ''} "
                if isinstance(node, ast.ImportFrom)
                else ""
            )
            name = alias.asname or alias.name.partition(".")[0]
            found.setdefault(name, []).append(f"{start}import {ast.unparse(alias)}")
    return found


def resolve(annotation: Any, namespace: dict[str, Any], local: dict[str, Any] | None = None) -> Any:
    """Text is evaluated, at any depth. What cannot be evaluated becomes an unknown class."""
    names = _Names(namespace, local or {})

    def leaf(hint: Any) -> Any:
        for _ in range(2):  # quoted, and then made text again by `from __future__`
            text = hint.__forward_arg__ if isinstance(hint, ForwardRef) else hint
            if not isinstance(text, str):
                break
            try:
                hint = eval(text, {}, names)
            except Exception:
                return _Unknown(text, (), {})
        return hint.type if isinstance(hint, InitVar) else hint

    return _mapped(annotation, leaf, 8)


def substitute(hint: Any, variables: Variables) -> Any:
    def leaf(each: Any) -> Any:
        return variables.get(each, each) if isinstance(each, TypeVar) else each

    return _mapped(hint, leaf, 8) if variables else hint


def _mapped(hint: Any, leaf: typing.Callable[[Any], Any], depth: int) -> Any:
    hint = leaf(hint)
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if not depth or not arguments or origin is typing.Literal:
        return hint
    if origin is Annotated:
        return Annotated[(_mapped(arguments[0], leaf, depth - 1), *arguments[1:])]
    mapped = tuple(_mapped(each, leaf, depth - 1) for each in arguments)
    if all(new is old for new, old in zip(mapped, arguments, strict=True)):
        return hint
    return Union[mapped] if origin in (Union, UnionType) else GenericAlias(origin, mapped)  # noqa: UP007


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
        behind = getattr(hint, "__supertype__", None) or getattr(hint, "__value__", None)
        return alternatives(behind) if behind else []
    return [] if hint in (type(None), object, Any) else [hint]


def allows_none(hint: Any) -> bool:
    return hint is type(None) or (
        typing.get_origin(hint) in (Annotated, Union, UnionType)
        and any(map(allows_none, typing.get_args(hint)))
    )


def class_of(hint: Any) -> Any:
    return typing.get_origin(hint) or hint


def variables_of(hint: Any, base: type) -> Variables | None:
    """What a class, as subscripted, makes of the type variables of one of its bases."""
    cls = class_of(hint)
    own = dict(zip(getattr(cls, "__parameters__", ()), typing.get_args(hint), strict=False))
    if cls is base:
        return own
    for parent in vars(cls).get("__orig_bases__", cls.__bases__):
        if base in getattr(class_of(parent), "__mro__", ()):
            return variables_of(substitute(parent, own), base)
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
