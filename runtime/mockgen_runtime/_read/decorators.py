"""The one judge of what decorators do to a function."""

from __future__ import annotations

import ast
import contextlib
import functools
from collections import abc
from functools import cached_property, partial, partialmethod
from itertools import pairwise
from types import FunctionType, MethodType
from typing import Any

from .._cpython import is_coroutine
from .._model import ANY, CACHED, PARAMETERS, VARIABLE, Type, code_of, is_a, parameters_of
from .._types import annotations_for, is_stubbed_module, place_of
from .._types.text import object_named
from .class_source import class_syntax
from .layers import layers
from .syntax import definitions
from .wrappers import hands_arguments_on, hands_result_back

_SAMPLE: Any = len
_MANAGERS = {
    contextlib.contextmanager(_SAMPLE).__code__: contextlib.AbstractContextManager,
    contextlib.asynccontextmanager(_SAMPLE).__code__: contextlib.AbstractAsyncContextManager,
}
_DISPATCHER = functools.singledispatch(_SAMPLE).__code__  # type: ignore[attr-defined]
# These hold a function, and change neither what it takes nor what it gives.
_HOLDERS = (CACHED, MethodType, classmethod, staticmethod, property, cached_property)
_HARMLESS = frozenset(
    """abstractmethod asynccontextmanager cache cached_property classmethod contextmanager
    deprecated final lru_cache override property staticmethod""".split()
)
# A guess, for a wrapper that does not plainly return the coroutine: with one of these it runs it.
_RUNNERS = frozenset("async_to_sync result run run_sync run_until_complete sync".split())


class Decorated:
    """A function as a class or a module holds it, under whatever decorators it has."""

    def __init__(self, value: Any, name: str) -> None:
        self.name = name
        self.layers = layers(value, name)
        self._functions = [each for each in self.layers if type(each) is FunctionType]
        self.function = self._functions[-1] if self._functions else None  # the `def`

    @property
    def manager(self) -> type | None:
        """What `@contextmanager` or its async twin has it return."""
        codes = map(code_of, self._functions)
        return next((_MANAGERS[code] for code in codes if code in _MANAGERS), None)

    def result(self, written: Type | None) -> Type | None:
        """What a call gives, where the `def` declares this."""
        if (manager := self.manager) is None:
            return written
        items = written.arguments if written and written.origin is not ANY else ()
        return Type(manager, (*items, Type(ANY))[:1])

    @property
    def is_wrapped(self) -> bool:
        """Whether a wrapper of unknown purpose may change the types of the `def`."""
        return any(not _is_known(each) for each in self.layers[:-1])

    @property
    def is_async(self) -> bool:
        """Whether some layer is async, and the plain wrappers around it give its coroutine."""
        codes = [code_of(each) for each in self._functions]
        depth = next((index for index, code in enumerate(codes) if is_coroutine(code)), None)
        return depth is not None and all(
            not _RUNNERS.intersection(code_of(outer).co_names) or hands_result_back(outer, inner)
            for outer, inner in pairwise(self._functions[: depth + 1])
        )

    @property
    def keeps_arguments(self) -> bool:
        """Whether the `def` gets just the arguments of the call. False where that is not plain."""
        if len(self.layers) == 1:
            return not hasattr(self.layers[0], "__wrapped__")
        return all(
            _is_known(outer) or _is_dispatcher(outer) or hands_arguments_on(outer, inner)
            for outer, inner in pairwise(self.layers)
        )

    def keeps_signature(self, owner: type) -> bool | None:
        """What the decorators' own annotations tell a checker of a method. None if not certain.

        False is for one that declares another type, as with `Concatenate`.
        """
        written = definitions(class_syntax(owner, f"def {self.name}("), self.name)
        found = [_keeps(each, owner) for node in written[-1:] for each in node.decorator_list]
        return False if False in found else None if None in found or not written else True


def _is_known(layer: Any) -> bool:
    if type(layer) is FunctionType:
        return code_of(layer) in _MANAGERS
    return type(layer) in (*_HOLDERS, partial, partialmethod)


def _is_dispatcher(layer: Any) -> bool:
    """Whether it is of `singledispatch`, with functions that differ only in their first type."""
    if type(layer) is not FunctionType or code_of(layer) is not _DISPATCHER:
        return False
    first, *others = vars(layer)["registry"].values()
    return all(
        type(each) is FunctionType and parameters_of(each)[1:] == parameters_of(first)[1:]
        for each in (first, *others)
    )


def _keeps(expression: ast.expr, owner: type) -> bool | None:
    named = expression.func if isinstance(expression, ast.Call) else expression
    if ast.unparse(named).rpartition(".")[2] in _HARMLESS:
        return True
    decorator = object_named(named, place_of(owner, may_import=False))
    if not is_a(decorator, FunctionType) or is_stubbed_module(str(decorator.__module__)):
        return None
    types = annotations_for(decorator)
    given = types.get("return") or Type(ANY)
    if given == Type(ANY):  # the generator then goes by the `def`
        return True
    if named is expression:
        taken = next((types.get(p.name) for p in parameters_of(decorator)), None)
    elif given.origin is abc.Callable and given.arguments[0].arguments:  # it makes the decorator
        taken, given = given.arguments[0].arguments[0], given.arguments[1]
    else:
        return None
    if given.origin is not abc.Callable or len(given.arguments) != 2:
        return True if given == taken and given.origin is VARIABLE else None
    if _outline(given) == _outline(taken):
        return None if given.arguments[0].origin is PARAMETERS else True
    says_nothing = _outline(given) in ((Type(...), Type(ANY)), (Type(...), (Type(ANY),)))
    return None if says_nothing else False


def _outline(callable_type: Type | None) -> object:
    """Its parameters and its result, with no difference between a coroutine and an awaitable."""
    if callable_type is None or len(callable_type.arguments) != 2:
        return None
    parameters, result = callable_type.arguments
    is_awaited = result.origin in (abc.Awaitable, abc.Coroutine)
    return parameters, result.arguments[-1:] if is_awaited else result
