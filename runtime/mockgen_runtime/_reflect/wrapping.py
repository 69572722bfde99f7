"""Whether a checker sees a decorated method with the parameters of its `def`."""

from __future__ import annotations

import ast
import re
import sys
from types import FunctionType, ModuleType
from typing import Any

from .decorators import spelled
from .source import module_syntax
from .stubs import stub_file
from .syntax import Definition, decorator_names, statements

_STANDARD = frozenset(
    """abstractmethod asynccontextmanager cache classmethod contextmanager deprecated final
    lru_cache override staticmethod""".split()
)
# `F`, `Callable[P, R]`, `Callable[..., R]` or `Callable[Concatenate[S, P], R]`
_ANY_FUNCTION = re.compile(r"\w+|Callable\[(\w+|\.\.\.|Concatenate\[\w+, \w+\]), .*")


def keeps_parameters(node: Definition, namespace: dict[str, Any]) -> bool:
    """False where that is not certain."""
    return decorator_names(node) <= _STANDARD or all(
        _keeps(each, namespace) for each in node.decorator_list
    )


def _keeps(expression: ast.expr, namespace: dict[str, Any]) -> bool:
    named = expression.func if isinstance(expression, ast.Call) else expression
    path = ast.unparse(named).split(".")
    if path[-1] in _STANDARD:
        return True
    decorator = _written(path, namespace)
    if decorator is None:
        return False
    given = spelled(decorator.returns)
    if given in ("", "Any"):
        return True
    if named is expression:
        first = [*decorator.args.posonlyargs, *decorator.args.args][:1]
        is_same = [spelled(each.annotation) for each in first] == [given]
        return is_same and bool(_ANY_FUNCTION.fullmatch(given))
    made = re.fullmatch(r"Callable\[\[(.+)\], \1\]", given)
    return bool(made and _ANY_FUNCTION.fullmatch(made[1]))


def _written(path: list[str], namespace: dict[str, Any]) -> Definition | None:
    """The one plain `def` that a dotted name stands for, if a checker reads just that."""
    for part in path[:-1]:
        module = namespace.get(part)
        namespace = vars(module) if type(module) is ModuleType else {}
    function = namespace.get(path[-1])
    if type(function) is not FunctionType or "." in function.__qualname__:
        return None
    module_name = function.__globals__.get("__name__", "")
    if module_name.partition(".")[0] in sys.stdlib_module_names or stub_file(module_name):
        return None
    found = [
        node
        for node, _ in statements(module_syntax(function.__globals__).body)
        if isinstance(node, Definition) and node.name == function.__name__
    ]
    return found[0] if len(found) == 1 and not found[0].decorator_list else None
