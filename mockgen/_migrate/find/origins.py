"""The calls that make a mock."""

import ast
from typing import TypeGuard

from ..model import Origin
from ..resolve.scopes import dotted_path, import_of, lookup
from ..source import Def, Source, keyword, parent, position, source_of

ANSWERS = ("return_value", "side_effect")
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
    return any(import_of(each)[0] in ("mock", "unittest.mock") for each in stars)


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


def replacement_of(patch: ast.Call) -> ast.expr | None:
    if _monkeypatch_of(patch):
        return patch.args[-1]
    index = {"patch": 1, "patch.object": 2}.get(made_by(patch))
    return next(iter(patch.args[index:]), keyword(patch, "new")) if index else None


def patches_passed_to(function: Def) -> list[ast.expr]:
    """The decorators that pass it a mock, its class's too, in the order of its parameters."""
    written = [*getattr(parent(function), "decorator_list", ()), *function.decorator_list]
    patches = (each for each in reversed(written) if made_by(each) in ("patch", "patch.object"))
    return [each for each in patches if not replacement_of(each)]


def origins_in(source: Source) -> list[Origin]:
    if not any(source.named(word) for word in (*_MAKERS, "mock")):
        return []
    found = (_origin(call) for call in sorted(source.calls, key=position))
    return [each for each in found if each]


def _origin(call: ast.Call) -> Origin | None:
    maker = made_by(call)
    if (monkeypatch := _monkeypatch_of(call)) and is_plain_mock(call.args[-1]):
        return Origin(call, "patch.object" if call.args[2:] else "patch", monkeypatch)
    if maker in ("patch", "patch.object") and (new := replacement_of(call)):
        is_file = made_by(new) == "mock_open" and not vars(new)["args"]
        return Origin(call, maker, mocker_of(call.func), is_file or is_plain_mock(new))
    outer = parent(parent(call)) if isinstance(parent(call), ast.keyword) else parent(call)
    if is_plain_mock(call) and isinstance(outer, ast.Call) and replacement_of(outer) is call:
        return None  # `patch("app.run", Mock())` makes one mock and not two
    return Origin(call, maker, mocker_of(call.func)) if maker in _MAKERS else None


def _monkeypatch_of(call: ast.Call) -> ast.arg | None:
    match call:
        case ast.Call(ast.Attribute(ast.Name("monkeypatch") as name, "setattr"), [_, _, *_], []):
            return next((e for e in lookup(name.id, name) if isinstance(e, ast.arg)), None)
    return None


def is_plain_mock(node: ast.AST) -> TypeGuard[ast.Call]:
    """Whether it makes a mock that has no spec and no attributes."""
    if not isinstance(node, ast.Call) or made_by(node) not in {*MOCK_CLASSES, "PropertyMock"}:
        return False
    return not node.args and all(each.arg in ("name", "wraps", *ANSWERS) for each in node.keywords)


def assigned_path(made: ast.Call) -> tuple[str, ...]:
    """The words of `a.b.c = Mock()`."""
    match parent(made):
        case ast.Assign([*_, ast.Attribute() as target]) if is_plain_mock(made):
            words = ast.unparse(target).split(".")
            return tuple(words) if all(map(str.isidentifier, words)) else ()
    return ()
