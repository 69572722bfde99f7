"""The calls that make a mock."""

from __future__ import annotations

import ast

from ..model import Origin
from ..resolve.scopes import dotted_path, import_of, lookup
from ..source import Source, parent, position, source_of

MOCK_CLASSES = {"Mock", "MagicMock", "AsyncMock", "NonCallableMock", "NonCallableMagicMock"}
PATCHERS = {"patch", "patch.object", "patch.dict", "patch.multiple", "patch.context_manager"}
MOCKERS = {
    "mocker": "function",
    "class_mocker": "class",
    "module_mocker": "module",
    "package_mocker": "package",
    "session_mocker": "session",
}
_MAKERS = MOCK_CLASSES | PATCHERS | {"create_autospec", "spy", "stub", "async_stub"}


def mocker_of(node: ast.AST) -> ast.arg | None:
    while isinstance(node, ast.Attribute):
        node = node.value
    if isinstance(node, ast.Name) and node.id in MOCKERS:
        return next((e for e in lookup(node.id, node) if isinstance(e, ast.arg)), None)
    return None


def is_starred(node: ast.AST) -> bool:
    """Whether it starts with a name that only `from unittest.mock import *` can have given."""
    while isinstance(node, ast.Attribute):
        node = node.value
    if not isinstance(node, ast.Name) or node.id not in _MAKERS or lookup(node.id, node):
        return False
    stars = (each for each in source_of(node).named("*") if isinstance(each, ast.alias))
    return any(import_of(each).module in ("mock", "unittest.mock") for each in stars)


def api_name(node: ast.AST | None) -> str:
    """What of `unittest.mock` or pytest-mock an expression names, such as `patch.object`."""
    if not isinstance(node, ast.Name | ast.Attribute):
        return ""
    if mocker_of(node):
        return ast.unparse(node).partition(".")[2].removeprefix("mock_module.")
    if is_starred(node):
        return ast.unparse(node)
    path = dotted_path(node).removeprefix("unittest.")
    return path.removeprefix("mock.") if path.startswith("mock.") else ""


def made_by(node: ast.AST | None) -> str:
    return api_name(node.func) if isinstance(node, ast.Call) else ""


def has_replacement(patch: ast.Call) -> bool:
    before_new = 1 if made_by(patch) == "patch" else 2
    return len(patch.args) > before_new or any(each.arg == "new" for each in patch.keywords)


def origins_in(source: Source) -> list[Origin]:
    if not any(source.named(word) for word in (*_MAKERS, "mock")):
        return []
    return [
        Origin(call, maker, mocker_of(call.func))
        for call in sorted(source.calls, key=position)
        if (maker := made_by(call)) in _MAKERS and not _is_part_of_a_patch(call, maker)
    ]


def _is_part_of_a_patch(call: ast.Call, maker: str) -> bool:
    """As in `patch("app.run", Mock(return_value=0))`, which makes one mock and not two."""
    outer = parent(call)
    if isinstance(outer, ast.keyword) and outer.arg == "new":
        outer = parent(outer)
    return maker in MOCK_CLASSES and made_by(outer) in ("patch", "patch.object")
