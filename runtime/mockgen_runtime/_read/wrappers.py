"""What the source of a decorator's wrapper plainly shows. In doubt each answer is False.

A wrong answer can only make a mock refuse a call, or give what its caller cannot use.
"""

from __future__ import annotations

import ast
from types import FunctionType
from typing import Any, NamedTuple

from .._model import class_attribute, closure_of, code_of, held, is_a
from .._types.source import module_text, parsed

_Function = ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda
# A wrapper that shows its keywords to one of these does not change them.
_READERS = ("debug", "error", "exception", "info", "print", "repr", "str", "warning")
_LOOKS = ("__module__", "__name__", "__qualname__")


class _Wrapper(NamedTuple):
    node: _Function
    named: list[str]  # its parameters before `*args`, less the `self` of a callable object
    inner: set[str]  # how it spells the function that it wraps


def hands_arguments_on(outer: Any, inner: Any) -> bool:
    """Whether each use of the inner function is a call with just the wrapper's own arguments."""
    if (wrapper := _wrapper(outer, inner)) is None:
        return False
    node, named, spellings = wrapper
    taken = node.args
    if not (taken.vararg and taken.kwarg) or taken.kwonlyargs or taken.defaults:
        return False
    if named and not (is_a(inner, FunctionType) and _starts_with(inner, named)):
        return False
    rest, keywords = taken.vararg.arg, taken.kwarg.arg
    passed = ", ".join([*named, f"*{rest}", f"**{keywords}"])
    is_called = False
    body: Any = node.body if isinstance(node.body, list) else [node.body]
    for parent in ast.walk(ast.Module(body, [])):
        for use in ast.iter_child_nodes(parent):
            text = ast.unparse(use) if isinstance(use, (ast.Name, ast.Attribute)) else ""
            if text in spellings and getattr(parent, "attr", "") not in _LOOKS:
                if ast.unparse(parent) != f"{text}({passed})":
                    return False
                is_called = True
            if text in (*named, rest, keywords) and not isinstance(vars(use)["ctx"], ast.Load):
                return False
            if text == keywords and not _only_reads(parent):
                return False
    return is_called


def hands_result_back(outer: FunctionType, inner: FunctionType) -> bool:
    """Whether the wrapper returns what the inner function gave it, at once or from a variable."""
    if (wrapper := _wrapper(outer, inner)) is None:
        return False
    nodes = list(ast.walk(wrapper.node))
    calls = [n for n in nodes if isinstance(n, ast.Call) and ast.unparse(n.func) in wrapper.inner]
    kept = [t for n in nodes if isinstance(n, ast.Assign) and n.value in calls for t in n.targets]
    results = {ast.unparse(each) for each in (*calls, *kept)}
    returned = [n.value for n in nodes if isinstance(n, ast.Return)]
    returned += [wrapper.node.body] if isinstance(wrapper.node, ast.Lambda) else []
    return any(each and ast.unparse(each) in results for each in returned)


def handed_to(outer: FunctionType) -> FunctionType | None:
    """The function in its closure that a wrapper hands its arguments on to."""
    found = (each for each in closure_of(outer).values() if type(each) is FunctionType)
    return next((each for each in found if hands_arguments_on(outer, each)), None)


def _wrapper(outer: Any, inner: Any) -> _Wrapper | None:
    is_object = type(outer) is not FunctionType
    function = class_attribute(type(outer), "__call__") if is_object else outer
    if type(function) is not FunctionType or not (node := _syntax_of(function)):
        return None
    named = [each.arg for each in (*node.args.posonlyargs, *node.args.args)]
    if not is_object:
        return _Wrapper(node, named, {k for k, v in closure_of(outer).items() if v is inner})
    names = [name for name in code_of(function).co_names if held(outer, name) is inner]
    return _Wrapper(node, named[1:], {f"{own}.{name}" for own in named[:1] for name in names})


def _starts_with(function: FunctionType, names: list[str]) -> bool:
    return list(code_of(function).co_varnames[: len(names)]) == names


def _only_reads(node: ast.AST) -> bool:
    if isinstance(node, ast.Call):
        return ast.unparse(node.func).rpartition(".")[2] in _READERS
    return isinstance(node, ast.FormattedValue) or (isinstance(node, ast.keyword) and not node.arg)


def _syntax_of(function: FunctionType) -> _Function | None:
    code = code_of(function)
    if code.co_filename != function.__globals__.get("__file__"):
        return None
    found = [
        node
        for node in ast.walk(parsed(module_text(function.__globals__)))
        if isinstance(node, _Function) and getattr(node, "name", "<lambda>") == code.co_name
        if (getattr(node, "decorator_list", None) or [node])[0].lineno == code.co_firstlineno
    ]
    return found[0] if len(found) == 1 else None
