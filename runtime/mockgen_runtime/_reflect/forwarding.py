"""Whether a decorator's wrapper only hands its arguments on, which its source tells."""

from __future__ import annotations

import ast
from contextlib import suppress
from itertools import pairwise
from types import FunctionType, MethodType
from typing import Any

from .._model.lookup import code_of
from .decorators import manager_of
from .methods import definition
from .source import module_syntax
from .syntax import Definition

_VARIADIC = 0x04 | 0x08
_LOOKS = ("__module__", "__name__", "__qualname__")
_READERS = ("debug", "error", "exception", "info", "print", "repr", "str", "warning")


def hands_all_on(layers: list[Any], name: str) -> bool:
    """Whether the innermost of these gets just the arguments that the outermost is called with."""
    return all(type(each) is FunctionType for each in layers) and all(
        manager_of(outer, name) is not manager_of(inner, name) or _hands_on(outer, inner)
        for outer, inner in pairwise(layers)
    )


def original_name(function: Any) -> object:
    """A decorator that does without `functools.wraps` leaves its wrapper's name on a function."""
    inner = function.__func__ if type(function) is MethodType else function
    may_wrap = type(inner) is FunctionType and inner.__closure__
    if may_wrap and (inner := definition(inner, inner.__name__)):
        for held in _held(inner).values():
            if type(held) is FunctionType and _hands_on(inner, held):
                return held.__name__
    return getattr(function, "__name__", None)


def _hands_on(wrapper: FunctionType, inner: FunctionType) -> bool:
    node = _syntax_of(wrapper) if code_of(wrapper).co_flags & _VARIADIC == _VARIADIC else None
    variable = next((name for name, value in _held(wrapper).items() if value is inner), None)
    if not (node and variable and node.args.vararg and node.args.kwarg):
        return False
    named = tuple(each.arg for each in node.args.args)
    if code_of(inner).co_varnames[: len(named)] != named:
        return False
    keywords = node.args.kwarg.arg
    parameters = [*named, node.args.vararg.arg, keywords]
    passed = ", ".join([*named, f"*{node.args.vararg.arg}", f"**{keywords}"])
    if node.args.posonlyargs or node.args.kwonlyargs or node.args.defaults:
        return False
    is_called = False
    for parent in ast.walk(ast.Module(node.body, [])):
        for use in ast.iter_child_nodes(parent):
            if not isinstance(use, ast.Name):
                continue
            if use.id == variable and getattr(parent, "attr", "") not in _LOOKS:
                if ast.unparse(parent) != f"{variable}({passed})":
                    return False
                is_called = True
            is_changed = use.id in parameters and not isinstance(use.ctx, ast.Load)
            if is_changed or (use.id == keywords and not _only_reads(parent)):
                return False
    return is_called


def _only_reads(node: ast.AST) -> bool:
    if isinstance(node, ast.Call):
        return ast.unparse(node.func).rpartition(".")[2] in _READERS
    return isinstance(node, ast.FormattedValue) or (isinstance(node, ast.keyword) and not node.arg)


def _syntax_of(function: FunctionType) -> Definition | None:
    code = code_of(function)
    if code.co_filename != function.__globals__.get("__file__"):
        return None
    for node in ast.walk(module_syntax(function.__globals__)):
        if isinstance(node, Definition) and node.name == code.co_name:
            first = node.decorator_list[0].lineno if node.decorator_list else node.lineno
            if first == code.co_firstlineno:
                return node
    return None


def _held(function: FunctionType) -> dict[str, object]:
    found = {}
    for name, cell in zip(code_of(function).co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # it is empty
            found[name] = cell.cell_contents
    return found
