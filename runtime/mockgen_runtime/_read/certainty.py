"""Whether a type checker must see of a name what the running class shows.

Stub files, decorators, `if TYPE_CHECKING:` and patches can all make the two differ.
"""

from __future__ import annotations

import ast
import re
from functools import cached_property

from .._cpython import is_coroutine
from .._model import MISSING, code_of, is_special, is_standard, parameters_of
from .._types import globals_of, has_stubs
from .._types.source import module_text, parsed
from .class_source import class_syntax
from .contents import declaration
from .declared import Declared
from .decorators import Decorated
from .parameters import parameters_behind
from .stubbed import may_declare
from .syntax import Definition, bound_names, decorator_names, statements

_EMPTY_BASES = ("ABC", "Generic", "NamedTuple", "Protocol", "object")


def is_certain(cls: type, name: str) -> bool:
    # What a checker sees of Django depends on which stubs were installed at the time.
    if any(str(base.__module__).startswith("django.") for base in cls.__mro__):
        return False
    bases = [b for b in cls.__mro__ if not (is_standard(b) and b.__name__ in _EMPTY_BASES)]
    if declared := declaration(cls, name):
        nearer = bases[: bases.index(declared.owner)] if declared.owner in bases else bases
        is_plain = not any(map(has_stubs, nearer)) and _is_written(declared)
    else:
        is_plain = not is_special(name) and all(_lacks(base, name) for base in bases)
    return is_plain and all(has_stubs(base) or _has_written_bases(base) for base in bases)


def _is_written(declared: Declared) -> bool:
    owner, name, value, annotation = declared
    syntax = None if has_stubs(owner) else class_syntax(owner)
    if syntax is None:
        return False
    body = list(statements(syntax.body))
    if value is MISSING and annotation is MISSING:  # to a checker `cls.name = 1` declares nothing
        plain = (n for n, _ in body if not _is_decorated_with(n, "classmethod"))
        return any(_declares(node, name) for node in plain)
    found = [(node, seen_by) for node, seen_by in body if name in bound_names(node)]
    if not found or any(seen_by == "run time" for _, seen_by in found):
        return False
    decorated = Decorated(value, name)
    if (method := declared.method()) is None:
        if decorated.function is None:
            return True
        first = found[0][0]  # a checker cannot see that an untyped decorator makes a property
        is_shown = not isinstance(first, Definition) or "property" in str(decorator_names(first))
        return is_shown and type(value) in (property, cached_property)
    plain_ones = [node for node, _ in found if not _is_decorated_with(node, "overload")]
    return (
        decorated.function is not None
        and len(plain_ones) == 1
        and isinstance(plain_ones[0], Definition)
        and not _assigns(syntax, name)
        and method.is_coroutine == is_coroutine(code_of(decorated.function))
        and parameters_behind(method.like, name) == parameters_of(decorated.function)
        and decorated.keeps_signature(owner) is True
    )


def _lacks(cls: type, name: str) -> bool:
    if is_standard(cls):
        is_open = name.startswith("_") or "__getattr__" in vars(cls)
        return not is_open and not may_declare(cls, name)
    syntax = None if has_stubs(cls) else class_syntax(cls)
    if syntax is None or _assigns(syntax, name):
        return False
    return all(name not in bound_names(node) for node, _ in statements(syntax.body))


def _is_decorated_with(node: ast.stmt, name: str) -> bool:
    return isinstance(node, Definition) and name in decorator_names(node)


def _declares(method: ast.stmt, name: str) -> bool:
    """A checker takes no attribute from a function that a method defines."""
    inner = (n for n in ast.walk(method) if isinstance(n, Definition) and n is not method)
    hidden = {node for function in inner for node in _targets(function, name)}
    return bool(_targets(method, name) - hidden)


def _assigns(syntax: ast.stmt, name: str) -> bool:
    """Also in code that was left out when compiling, and in a bare `self.name: int`."""
    signatures = (each.args for each in ast.walk(syntax) if isinstance(each, Definition))
    receivers = {"self", *(p.arg for s in signatures for p in (*s.posonlyargs, *s.args)[:1])}
    return any(ast.unparse(each.value) in receivers for each in _targets(syntax, name))


def _targets(syntax: ast.stmt, name: str) -> set[ast.Attribute]:
    return {
        node
        for node in ast.walk(syntax)
        if isinstance(node, ast.Attribute) and node.attr == name and isinstance(node.ctx, ast.Store)
    }


def _has_written_bases(cls: type) -> bool:
    """Whether a checker sees this very class, with these very bases."""
    if (syntax := class_syntax(cls)) is None:
        return True
    text = module_text(globals_of(cls))
    if len(re.findall(rf"class {cls.__name__}[(:\[]", text)) != 1 and "." not in cls.__qualname__:
        return False
    # Without case, since `typing.Dict` is `dict`.
    names = {each.lower() for each in (*_EMPTY_BASES, *(b.__name__ for b in cls.__mro__))}
    return all(_imported_name(each, text).lower() in names for each in syntax.bases)


def _imported_name(base: ast.expr, text: str) -> str:
    """What a base is called where it comes from, despite an `import ... as`."""
    name = ast.unparse(base).partition("[")[0].rpartition(".")[2]
    body = parsed(text).body if f" as {name}" in text else []
    imports = (each for node in body if isinstance(node, ast.ImportFrom) for each in node.names)
    return next((each.name for each in imports if each.asname == name), name)
