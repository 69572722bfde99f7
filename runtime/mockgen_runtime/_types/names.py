"""What a name in an annotation means, even one that is there for type checkers alone."""

from __future__ import annotations

import ast
import builtins
import re
import sys
import typing
from functools import lru_cache
from importlib.util import resolve_name
from types import ModuleType
from typing import Any

from .._model import MISSING, class_attribute, find, is_a, is_standard
from .place import Place
from .source import module_text, parsed

_CHECKER_BLOCK = re.compile(r"^if .*\b(?:TYPE_CHECKING|MYPY)\b.*\n(?:(?:[ \t#)].*)?\n)+", re.M)
_VIEWS = re.compile(r".*# pragma: no cover\n\n    class _")  # most of a generated file


def meaning(name: str, place: Place) -> Any:
    """An object, the syntax of what is assigned to the name, or MISSING."""
    if name in place.local:
        return place.local[name]
    found = place.globals.get(name, vars(builtins).get(name, MISSING))
    # At run time a generated file has stand-ins for some of the names that checkers import. Other
    # files rarely do, so only a check of types, which must be certain, takes the time to look.
    if found is not MISSING and place.may_import and "require_format" not in place.globals:
        return _woken(found, place)
    text = module_text(place.globals)
    blocks = _checker_blocks(text)
    if name in blocks and name in _bindings(blocks):
        declared = _bound(name, blocks, place)
        return found if declared is MISSING and place.may_import else declared
    if is_a(found, type) and not place.may_import and text and found.__name__ not in text:
        # A test may have put a fake there for a while, and what is found here is kept.
        return found if is_standard(found) else MISSING
    return _bound(name, text, place) if found is MISSING else _woken(found, place)


def is_other_to_checkers(cls: type) -> bool:
    """Whether a class's own module gives checkers something else under its name."""
    namespace = getattr(sys.modules.get(cls.__module__), "__dict__", {})
    return cls.__name__ in _bindings(_checker_blocks(module_text(namespace)))


def attribute_of(holder: Any, name: str, place: Place) -> Any:
    """What a module or a class has under a name, or MISSING."""
    if is_a(holder, type):
        members = class_attribute(holder, "_member_map_")  # those of an enum
        is_member = type(members) is dict and name in members
        return members[name] if is_member else class_attribute(holder, name)
    if not is_a(holder, ModuleType):
        return MISSING
    state = object.__getattribute__(holder, "__dict__")  # `vars` would load a lazy module
    if name in state:
        return _woken(state[name], place)
    if place.may_import and hasattr(holder, name):
        return getattr(holder, name)
    return _module(f"{state.get('__name__')}.{name}", place)


def home_of(name: str, alias: object, place: Place) -> Place:
    """Where an imported alias was written, for the quoted names that it holds."""
    package = place.globals.get("__name__", "").partition(".")[0]
    assignment = re.compile(rf"\n{name} *[:=]")
    for module_name, module in list(sys.modules.items()):
        if module_name.partition(".")[0] == package and type(module) is ModuleType:
            home = vars(module)
            if home.get(name) is alias and assignment.search(module_text(home)):
                return place if home is place.globals else Place(home, {}, place.may_import)
    return place


def alias_syntax(name: str, namespace: dict[str, Any]) -> ast.expr | None:
    """The right side of a module's `type` statement."""
    node: Any
    for node in ast.walk(parsed(module_text(namespace))):
        if type(node).__name__ == "TypeAlias" and node.name.id == name:
            return node.value  # type: ignore[no-any-return]
    return None


def _woken(value: Any, place: Place) -> Any:
    if type(value).__name__ != "lazy_import":  # what a `lazy import` leaves until its first use
        return value
    return value.resolve() if place.may_import else MISSING


@lru_cache(maxsize=64)
def _checker_blocks(text: str) -> str:
    """Parsing these alone takes a fraction of the time that a large module would."""
    return "".join(each for each in _CHECKER_BLOCK.findall(text + "\n") if not _VIEWS.match(each))


def _bound(name: str, text: str, place: Place) -> Any:
    for node, alias in _bindings(text).get(name, ()) if name in text else ():
        if alias is None:
            return node
        try:
            if (found := _imported(node, alias, place)) is not MISSING:
                return found
        except Exception:  # the import is kept from run time for a reason
            continue
    return MISSING


@lru_cache(maxsize=64)
def _bindings(text: str) -> dict[str, list[tuple[ast.AST, ast.alias | None]]]:
    """For each name its imports, and the values that the top level or an `if` there assigns."""
    found: dict[str, list[tuple[ast.AST, ast.alias | None]]] = {}
    tree = parsed(text)
    for node in ast.walk(tree):
        for alias in node.names if isinstance(node, (ast.Import, ast.ImportFrom)) else ():
            found.setdefault(alias.asname or alias.name.partition(".")[0], []).append((node, alias))
    for block in tree.body:
        for node in block.body if isinstance(block, ast.If) else [block]:
            if isinstance(node, (ast.Assign, ast.AnnAssign)) and node.value:
                target = node.targets[0] if isinstance(node, ast.Assign) else node.target
                found.setdefault(ast.unparse(target), []).append((node.value, None))
    return found


def _imported(node: ast.AST, alias: ast.alias, place: Place) -> Any:
    if not isinstance(node, ast.ImportFrom):
        module = _module(alias.name, place)
        return module if alias.asname else _module(alias.name.partition(".")[0], place)
    name = resolve_name("." * node.level + (node.module or ""), place.globals.get("__package__"))
    if name in ("typing", "typing_extensions"):
        # A form that this Python lacks, such as `Self`, is still known by its name.
        found = getattr(typing, alias.name, MISSING)
        if found is MISSING:
            found = attribute_of(_module(name, place), alias.name, place)
        return type(alias.name, (), {"__module__": "typing"}) if found is MISSING else found
    return attribute_of(_module(name, place), alias.name, place)


def _module(name: str, place: Place) -> Any:
    return (find(name) if place.may_import else sys.modules.get(name)) or MISSING
