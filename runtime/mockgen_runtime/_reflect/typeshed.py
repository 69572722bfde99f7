"""What the standard library's stubs plainly say of a member. Reading that needs no checker."""

from __future__ import annotations

import ast
import builtins
import operator
import os
import sys
import typing
from collections import abc
from collections.abc import Iterator
from functools import cache
from importlib.machinery import PathFinder
from typing import Any

from .._model.lookup import MISSING
from .evaluation import resolve
from .source import file_text, parsed
from .stubs import has_stubs, is_standard
from .syntax import Definition, bound_names

_COMPARISONS: dict[type, Any] = {
    ast.GtE: operator.ge,
    ast.Gt: operator.gt,
    ast.LtE: operator.le,
    ast.Lt: operator.lt,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
}
_FACTS = {"sys.version_info": sys.version_info, "sys.platform": sys.platform}
_FORMS = {"Any": Any, "Self": typing.TypeVar("Self")}


def stubbed_definitions(target: type, name: str) -> tuple[type, list[Definition]]:
    """The standard base whose stub has a method or a property, and its `def`s there, if any."""
    for base in target.__mro__[:-1]:
        if has_stubs(base) and not is_standard(base):
            break  # its own stubs may say otherwise
        if found := [node for node in _body(base) if name in bound_names(node)]:
            written = [node for node in found if isinstance(node, Definition)]
            return base, written if written == found else []
    return target, []


def may_declare(cls: type, name: str) -> bool:
    """Whether a standard class's stub has a name. True also if that stub cannot be read."""
    body = _body(cls)
    return not body or any(name in bound_names(node) for node in body)


def plain_result(owner: type, written: list[Definition]) -> Any:
    """MISSING if it depends on an overload, or names anything that only the stubs have."""
    results = {ast.unparse(node.returns) if node.returns else "" for node in written}
    if len(results) != 1 or not written[0].returns:
        return MISSING
    homes = (abc, builtins, sys.modules.get(owner.__module__))
    names = {
        name: value
        for home in homes
        for name, value in getattr(home, "__dict__", {}).items()
        if issubclass(type(value), type) and not name.startswith("_")
    } | _FORMS
    used = {node.id for node in ast.walk(written[0].returns) if isinstance(node, ast.Name)}
    return resolve(results.pop(), {}, names) if used <= names.keys() else MISSING


@cache
def _folder() -> str | None:
    spec = PathFinder.find_spec("mypy")
    origin = spec.origin if spec else None
    return origin and os.path.join(os.path.dirname(origin), "typeshed", "stdlib")


def _body(cls: type) -> list[ast.stmt]:
    return _stubbed_body(cls.__module__, cls.__name__) if is_standard(cls) else []


@cache
def _stubbed_body(module: str, name: str) -> list[ast.stmt]:
    if (folder := _folder()) is None:
        return []
    # The stubs may have a class under its public name, or under its private one.
    for each in (module, module.partition("._")[0], f"_{module}"):
        stem = os.path.join(folder, *each.split("."))
        text = file_text(f"{stem}.pyi") or file_text(os.path.join(stem, "__init__.pyi"))
        for node in _in_force(parsed(text).body) if f"class {name}" in text else ():
            if isinstance(node, ast.ClassDef) and node.name == name:
                return list(_in_force(node.body))
    return []


def _in_force(body: list[ast.stmt]) -> Iterator[ast.stmt]:
    for node in body:
        if isinstance(node, ast.If):
            yield from _in_force(node.body if _holds(node.test) else node.orelse)
        else:
            yield node


def _holds(test: ast.expr) -> bool:
    if isinstance(test, ast.BoolOp):
        return (all if isinstance(test.op, ast.And) else any)(map(_holds, test.values))
    if not isinstance(test, ast.Compare):
        return False
    compare, fact = _COMPARISONS.get(type(test.ops[0])), _FACTS.get(ast.unparse(test.left))
    return bool(compare and fact and compare(fact, ast.literal_eval(test.comparators[0])))
