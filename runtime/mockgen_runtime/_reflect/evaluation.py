"""Annotations as objects, even where their names are imported for type checkers alone."""

from __future__ import annotations

import ast
import sys
import typing
from collections import abc
from collections.abc import Callable
from types import GenericAlias, ModuleType, UnionType
from typing import Annotated, Any, ForwardRef, NamedTuple, TypeVar, Union

from .._model.lookup import MISSING, class_attribute
from .names import home_of, meaning, unknown

DEEPEST = 8  # aliases can be recursive
_OF_TYPING = ("typing", "collections.abc", "dataclasses")
_GENERIC_SUBSCRIPT = vars(typing.Generic)["__class_getitem__"]


class Later(NamedTuple):
    """An annotation that takes work to find, which waits until its type is needed."""

    hint: Callable[[], Any]


def resolve(annotation: Any, namespace: dict[str, Any], local: dict[str, Any] | None = None) -> Any:
    """Text is turned into objects, at any depth. What cannot be found becomes an unknown class."""
    if isinstance(annotation, Later):
        return annotation.hint()
    names = (
        {**(local or {}), **getattr(annotation, "names", {})}
        if isinstance(annotation, str)
        else local
    )
    return _Evaluator(namespace, names or {}).hint(annotation, DEEPEST)


def names_in(owner: type | None, function: object = None) -> dict[str, Any]:
    """What an annotation in a class's body can name, besides the globals."""
    if owner is None:
        return {each.__name__: each for each in getattr(function, "__type_params__", ())}
    variables = vars(owner).get("__type_params__", ())
    listed = (owner, *(variables if isinstance(variables, tuple) else ()))
    nested = {name: each for name, each in vars(owner).items() if issubclass(type(each), type)}
    return {each.__name__: each for each in listed} | nested | names_in(None, function)


class _Evaluator:
    """Unlike `eval`, it calls nothing, and one part that fails does not spoil the rest."""

    def __init__(self, namespace: dict[str, Any], local: dict[str, Any]) -> None:
        self._namespace = namespace
        self._local = local

    def hint(self, annotation: Any, depth: int) -> Any:
        return map_hint(annotation, lambda each: self._leaf(each, depth), depth)

    def _leaf(self, hint: Any, depth: int) -> Any:
        if isinstance(hint, ForwardRef):
            module = sys.modules.get(getattr(hint, "__forward_module__", None) or "")
            local = {**self._local, **(getattr(hint, "__extra_names__", None) or {})}
            home = _Evaluator(vars(module) if module else self._namespace, local)
            return home._leaf(hint.__forward_arg__, depth)
        if not isinstance(hint, str):
            return hint.type if type(hint).__name__ == "InitVar" else hint
        try:
            node = ast.parse(f"({hint}\n)", mode="eval").body
        except (SyntaxError, ValueError):
            return unknown(hint)
        return self._leaf(self._value(node, depth - 1), depth - 1) if depth > 0 else Any

    def _value(self, node: ast.expr, depth: int) -> Any:
        try:
            found = self._evaluated(node, depth)
        except Exception:
            found = MISSING
        return unknown(ast.unparse(node)) if found is MISSING else found

    def _evaluated(self, node: ast.expr, depth: int) -> Any:
        if isinstance(node, ast.Name):
            found = self._local.get(node.id, MISSING)
            found = meaning(node.id, self._namespace) if found is MISSING else found
            if isinstance(found, ast.expr):
                return self._value(found, depth - 1) if depth > 0 else Any
            if typing.get_origin(found) and "ForwardRef(" in repr(found) and depth > 0:
                home = home_of(node.id, found, self._namespace)
                return (
                    found
                    if home is self._namespace
                    else _Evaluator(home, {}).hint(found, depth - 1)
                )
            return found
        if isinstance(node, ast.Attribute):
            return _attribute(self._value(node.value, depth), node.attr)
        if isinstance(node, ast.BinOp):
            sides = (
                self._leaf(self._value(each, depth), depth) for each in (node.left, node.right)
            )
            return Union[tuple(sides)]  # noqa: UP007
        if isinstance(node, ast.List):
            return [self._value(each, depth) for each in node.elts]
        if isinstance(node, ast.Subscript):
            items = node.slice.elts if isinstance(node.slice, ast.Tuple) else [node.slice]
            arguments = tuple(self._value(each, depth) for each in items)
            return _subscript(self._value(node.value, depth), arguments)
        if isinstance(node, ast.Call) and ast.unparse(node.func).endswith("TypeVar"):
            return self._variable(node, depth)
        return ast.literal_eval(node)

    def _variable(self, node: ast.Call, depth: int) -> Any:
        variable: Any = TypeVar(ast.literal_eval(node.args[0]))  # type: ignore[misc]
        for keyword in node.keywords:
            if keyword.arg == "default":  # which `TypeVar` takes only from Python 3.13
                variable._mockgen_default = self._leaf(self._value(keyword.value, depth), depth)
        return variable


def _attribute(holder: Any, name: str) -> Any:
    if isinstance(holder, ModuleType) and not hasattr(holder, name):
        __import__(f"{holder.__name__}.{name}")  # a submodule that only checkers import
    return getattr(holder, name)


def _subscript(head: Any, arguments: tuple[Any, ...]) -> Any:
    # A class's own `__class_getitem__` is its code, and many have one only in their stubs.
    is_foreign = isinstance(head, type) and head.__module__ not in _OF_TYPING
    if is_foreign and class_attribute(head, "__class_getitem__") is not _GENERIC_SUBSCRIPT:
        return GenericAlias(head, arguments)
    try:
        return head[arguments[0] if len(arguments) == 1 else arguments]
    except TypeError:
        return GenericAlias(head, arguments) if isinstance(head, type) else head


def form_of(hint: Any) -> str:
    """The name of a form such as `Self`, whether it is from `typing` or `typing_extensions`."""
    if getattr(hint, "__module__", "") not in ("typing", "typing_extensions"):
        return ""
    return getattr(hint, "_name", None) or getattr(hint, "__name__", "")


def map_hint(hint: Any, leaf: Callable[[Any], Any], depth: int) -> Any:
    if type(hint) is list:  # the parameters of a Callable
        items = [map_hint(each, leaf, depth - 1) for each in hint]
        return hint if all(new is old for new, old in zip(items, hint, strict=True)) else items
    hint = leaf(hint)
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if depth <= 0 or not arguments or form_of(origin) == "Literal":
        return hint
    if origin is Annotated:
        return Annotated[(map_hint(arguments[0], leaf, depth - 1), *arguments[1:])]
    mapped = tuple(map_hint(each, leaf, depth - 1) for each in arguments)
    if all(new is old for new, old in zip(mapped, arguments, strict=True)):
        return hint
    if origin in (Union, UnionType):
        return Union[mapped]  # noqa: UP007
    return _subscript(origin, mapped) if origin is abc.Callable else GenericAlias(origin, mapped)
