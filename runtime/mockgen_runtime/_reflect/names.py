"""What a name in an annotation means, even one that is there for type checkers alone."""

from __future__ import annotations

import ast
import builtins
import re
import sys
import typing
from functools import lru_cache
from types import GenericAlias, ModuleType
from typing import Any

from .._model.lookup import MISSING, find
from .source import module_text, parsed

_CHECKER_BLOCK = re.compile(r"^if .*\b(?:TYPE_CHECKING|MYPY)\b.*\n(?:(?:[ \t#)].*)?\n)+", re.M)


class _Unknown(type):
    def __getitem__(cls, arguments: Any) -> GenericAlias:
        return GenericAlias(cls, arguments)


def unknown(name: str) -> type:
    return _Unknown(name, (), {})


def is_unknown(hint: object) -> bool:
    """Whether this is only the name of a class that cannot be reached, such as a local one."""
    return isinstance(hint, _Unknown)


def meaning(name: str, namespace: dict[str, Any]) -> Any:
    """An object, the syntax of what is assigned to the name, or MISSING."""
    # A generated file has placeholders at run time for some of the names that checkers import.
    is_generated = "require_format" in namespace
    if name in namespace and not is_generated:
        return _loaded(name, namespace)
    if name in vars(builtins) and not is_generated:
        return vars(builtins)[name]
    text = module_text(namespace)
    found = _bound(name, "".join(_checker_blocks(text)), namespace)
    if found is MISSING:
        found = namespace.get(name, vars(builtins).get(name, MISSING))
    return _bound(name, text, namespace) if found is MISSING else found


def home_of(name: str, alias: object, namespace: dict[str, Any]) -> dict[str, Any]:
    """The globals where an imported alias was written, for the quoted names that it holds."""
    package = namespace.get("__name__", "").partition(".")[0]
    assignment = re.compile(rf"\n{name} *[:=]")
    for module_name, module in list(sys.modules.items()):
        if module_name.partition(".")[0] == package and type(module) is ModuleType:
            home = vars(module)
            if home.get(name) is alias and assignment.search(module_text(home)):
                return home
    return namespace


def _loaded(name: str, namespace: dict[str, Any]) -> Any:
    value = namespace[name]
    if type(value).__name__ != "lazy_import":  # what a `lazy import` leaves until its first use
        return value
    try:
        return value.resolve()
    except Exception:
        return MISSING


@lru_cache(maxsize=64)
def _checker_blocks(text: str) -> list[str]:
    """Parsing these alone takes a fraction of the time that a large module would."""
    return _CHECKER_BLOCK.findall(text + "\n")


def _bound(name: str, text: str, namespace: dict[str, Any]) -> Any:
    for node, alias in _bindings(text).get(name, ()) if name in text else ():
        if alias is None:
            return node
        try:
            if (found := _imported(node, alias, namespace)) is not MISSING:
                return found
        except Exception:  # it is kept from run time for a reason
            continue
    return MISSING


@lru_cache(maxsize=64)
def _bindings(text: str) -> dict[str, list[tuple[ast.AST, ast.alias | None]]]:
    """For each name its imports, and the values that an `if` at the top level assigns to it."""
    found: dict[str, list[tuple[ast.AST, ast.alias | None]]] = {}
    tree = parsed(text)
    for node in ast.walk(tree):
        for alias in node.names if isinstance(node, (ast.Import, ast.ImportFrom)) else ():
            found.setdefault(alias.asname or alias.name.partition(".")[0], []).append((node, alias))
    for block in tree.body:
        for node in block.body if isinstance(block, ast.If) else ():
            if isinstance(node, (ast.Assign, ast.AnnAssign)) and node.value:
                target = node.targets[0] if isinstance(node, ast.Assign) else node.target
                found.setdefault(ast.unparse(target), []).append((node.value, None))
    return found


def _imported(node: ast.AST, alias: ast.alias, namespace: dict[str, Any]) -> Any:
    if not isinstance(node, ast.ImportFrom):
        top = __import__(alias.name)
        return __import__(alias.name, fromlist=["__name__"]) if alias.asname else top
    module = node.module or ""
    if module in ("typing", "typing_extensions"):
        # One that this Python lacks, such as `Self`, is still known by its name.
        found = getattr(typing, alias.name, None) or find("typing_extensions", alias.name)
        return found or type(alias.name, (), {"__module__": "typing"})
    try:
        holder = __import__(module, namespace, None, [alias.name], node.level)
    except ImportError:
        return MISSING if node.level else find(module, alias.name) or MISSING
    return getattr(holder, alias.name, MISSING)
