"""What an expression can be known to stand for."""

import ast
import importlib
import inspect
from contextlib import suppress
from dataclasses import dataclass
from functools import reduce
from inspect import Parameter, Signature
from typing import Any

from ..source import Def, literal, source_of, word_of
from .project import is_standard
from .scopes import bindings_in, decorators_of, own_nodes, scope_of

BUILT_IN_METHODS = {name for kind in (dict, list, set, str, bytes) for name in dir(kind)}

_PROPERTIES = {"property", "cached_property", "abstractproperty"}
# These leave a function a function, and take the same arguments.
_PLAIN_DECORATORS = _PROPERTIES | set(
    """abstractmethod asynccontextmanager cache classmethod contextmanager deleter deprecated final
    lru_cache overload override setter staticmethod""".split()
)


@dataclass(frozen=True)
class Module:
    name: str


@dataclass(frozen=True)
class Class:
    node: ast.ClassDef


@dataclass(frozen=True)
class Instance:
    of: Class


@dataclass(frozen=True)
class Data:
    """A constant or a container."""


@dataclass(frozen=True)
class SomeFunction:
    """Known only to be one, as from its annotation."""


@dataclass(frozen=True)
class Function:
    """A function, or a method as it is read from `holder`."""

    node: Def
    holder: Class | Instance | None = None

    @property
    def owner(self) -> Class | None:
        scope = scope_of(self.node)
        return Class(scope) if isinstance(scope, ast.ClassDef) else None

    @property
    def is_async(self) -> bool:
        return isinstance(self.node, ast.AsyncFunctionDef) and not has_yield(self.node)

    @property
    def is_property(self) -> bool:
        return not _PROPERTIES.isdisjoint(decorators_of(self.node))

    @property
    def is_void(self) -> bool:
        """Whether its annotation says that it returns nothing."""
        returns = self.node.returns
        return literal(returns) is None or word_of(returns or self.node) in ("NoReturn", "Never")

    @property
    def has_setter(self) -> bool:
        return self.is_property and len(bindings_in(scope_of(self.node))[self.node.name]) > 1

    @property
    def is_plain_method(self) -> bool:
        class_level = {"staticmethod", "classmethod"}
        return self.owner is not None and class_level.isdisjoint(decorators_of(self.node))

    @property
    def takes_self(self) -> bool:
        """Whether a call has to pass the instance."""
        return self.is_plain_method and not isinstance(self.holder, Instance)

    @property
    def unknown_decorator(self) -> str | None:
        return next((d for d in decorators_of(self.node) if d not in _PLAIN_DECORATORS), None)

    @property
    def needs_no_stub(self) -> bool:
        """Whether the runtime sees that it returns None. That reads no stub files."""
        if source_of(self.node).is_stub or self.unknown_decorator:
            return False
        if self.node.returns:
            return literal(self.node.returns) is None
        returns = [each for each in own_nodes(self.node) if isinstance(each, ast.Return)]
        last = self.node.body[-1]
        is_written = not isinstance(vars(last).get("value", last), ast.Pass | ast.Constant)
        is_silent = not (has_yield(self.node) or ast.Raise in map(type, own_nodes(self.node)))
        return is_written and is_silent and not any(each.value for each in returns)

    @property
    def signature(self) -> Signature:
        """As the test would call it. It takes anything if the real one cannot be known."""
        signature = self._unbound_signature()
        is_bound = self.owner and not self.takes_self
        if is_bound and "staticmethod" not in decorators_of(self.node):
            named = list(signature.parameters.values())
            if named and named[0].kind is not Parameter.VAR_POSITIONAL:
                return Signature(named[1:])
        return signature

    def _unbound_signature(self) -> Signature:
        source = source_of(self.node)
        if not source.is_stub:
            return signature_of(self.node.args)
        if is_standard(source.module):  # not the user's code, and its stubs differ from it
            owners = [self.owner.node.name] if self.owner else []
            with suppress(ImportError, AttributeError, TypeError, ValueError):
                module: Any = importlib.import_module(source.module)
                real = reduce(getattr, [*owners, self.node.name], module)
                return inspect.signature(getattr(real, "__func__", real))
        return ANYTHING


def has_yield(function: ast.AST) -> bool:
    return any(isinstance(each, ast.Yield | ast.YieldFrom) for each in own_nodes(function))


def signature_of(written: ast.arguments) -> Signature:
    """Its defaults only tell that there is one."""
    by_position = [
        *((each, Parameter.POSITIONAL_ONLY) for each in written.posonlyargs),
        *((each, Parameter.POSITIONAL_OR_KEYWORD) for each in written.args),
    ]
    defaults = [None] * (len(by_position) - len(written.defaults)) + [*written.defaults]
    found: list[tuple[Any, Any, Any]] = [
        *((each, kind, d) for (each, kind), d in zip(by_position, defaults, strict=True)),
        (written.vararg, Parameter.VAR_POSITIONAL, None),
        *(
            (each, Parameter.KEYWORD_ONLY, default)
            for each, default in zip(written.kwonlyargs, written.kw_defaults, strict=True)
        ),
        (written.kwarg, Parameter.VAR_KEYWORD, None),
    ]
    with suppress(ValueError):  # a name twice, which only the compiler refuses
        return Signature(
            [Parameter(p.arg, kind, default=d or Parameter.empty) for p, kind, d in found if p]
        )
    return ANYTHING


ANYTHING = inspect.signature(lambda *args, **kwargs: None)


def fits(signature: Signature, call: ast.Call, skipped: int = 0) -> bool:
    """Whether a call's arguments can be bound, after `skipped` others, whatever is starred."""
    args = [each for each in call.args if not isinstance(each, ast.Starred)]
    named = {each.arg: None for each in call.keywords if each.arg}
    more = [None] * 99 * (len(args) < len(call.args))
    unknown = {"any other": None} if len(named) < len(call.keywords) else {}
    try:
        signature.bind(*[None] * skipped, *args, **named)
        signature.bind(*[None] * skipped, *args, *more, **named, **unknown)
    except TypeError:
        return False
    return True


Value = Module | Class | Instance | Function | SomeFunction | Data | None
