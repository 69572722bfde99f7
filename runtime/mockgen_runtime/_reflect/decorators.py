"""What decorators make of a function's type."""

from __future__ import annotations

import ast
import contextlib
import re
import sys
import typing
from types import FunctionType, GenericAlias
from typing import Any

from .._model.lookup import MISSING, code_of
from .annotations import return_annotation
from .evaluation import names_in, resolve
from .methods import definition, layers
from .source import module_syntax
from .syntax import Definition

_SAMPLE: Any = len
_MANAGERS = {
    contextlib.contextmanager(_SAMPLE).__code__: contextlib.AbstractContextManager,
    contextlib.asynccontextmanager(_SAMPLE).__code__: contextlib.AbstractAsyncContextManager,
}


def _functions(value: Any, name: str) -> list[FunctionType]:
    return [each for each in layers(value, name) if type(each) is FunctionType]


def manager_of(value: Any, name: str) -> type | None:
    """What `@contextmanager` or its async twin has it return."""
    codes = map(code_of, _functions(value, name))
    return next((_MANAGERS[code] for code in codes if code in _MANAGERS), None)


def result_hint(value: Any, name: str, owner: type | None) -> Any:
    function = definition(value, name)
    if function is None:
        return MISSING
    hint = resolve(return_annotation(function), function.__globals__, names_in(owner, function))
    if manager := manager_of(value, name):
        return GenericAlias(manager, (*typing.get_args(hint), Any)[:1])
    return hint


def is_retyped(value: Any, name: str) -> bool:
    """Whether a decorator declares that it gives another type than it takes, as with `Concatenate`.

    Working that type out takes a checker.
    """
    return any(_retypes(wrapper) for wrapper in _functions(value, name)[:-1])


def _retypes(wrapper: FunctionType) -> bool:
    namespace, code = wrapper.__globals__, code_of(wrapper)
    is_standard = namespace.get("__name__", "").partition(".")[0] in sys.stdlib_module_names
    if is_standard or code.co_filename != namespace.get("__file__"):
        return False
    around = [
        node
        for node in ast.walk(module_syntax(namespace))
        if isinstance(node, Definition)
        and node.name != code.co_name
        and node.lineno < code.co_firstlineno <= (node.end_lineno or 0)
    ]
    if not around:
        return False
    decorator = max(around, key=lambda node: node.lineno)
    taken = {
        spelled(each.annotation) for each in (*decorator.args.posonlyargs, *decorator.args.args)
    }
    given = spelled(decorator.returns)
    return (
        "Callable[" in given
        and given not in taken
        and not given.endswith(("[..., Any]", "[..., Awaitable[Any]]"))
    )


def spelled(annotation: ast.expr | None) -> str:
    text = ast.unparse(annotation).replace("'", "") if annotation else ""
    return re.sub(r"Coroutine\[\w+, \w+, ", "Awaitable[", re.sub(r"\b\w+\.(?=\w)", "", text))
