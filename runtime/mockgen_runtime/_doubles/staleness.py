"""Whether a generated member still fits its target.

The generator goes by what a checker sees, which stub files, decorators and `if TYPE_CHECKING:` can
make differ from the running class. So only plain source that says otherwise counts as a change.
"""

from __future__ import annotations

import ast
import re
import sys
from types import FunctionType

from .._reflect.bytecode import is_coroutine
from .._reflect.declared import Declared
from .._reflect.lookup import MISSING, class_attribute, code_of, is_special
from .._reflect.methods import Method
from .._reflect.signature import Signature, parameters_of, without_receiver
from .._reflect.source import class_syntax, module_text, namespace_of
from .._reflect.stubs import has_stubs, stub_file
from .._reflect.survey import declaration
from .._reflect.syntax import bound_names, decorator_names, definitions, function_from, statements
from .stand_in import Target

_HARMLESS_DECORATORS = {"abstractmethod", "classmethod", "final", "override", "staticmethod"}
_EMPTY_BASES = ("ABC", "Generic", "Protocol", "object")


def is_written(declared: Declared) -> bool:
    """Whether the generator would find this name, as against one that is added at run time."""
    # What a checker sees of Django depends on which stubs were installed at the time.
    if has_stubs(declared.owner) or declared.owner.__module__.startswith("django."):
        return False
    if declared.value is MISSING or declared.annotation is not MISSING:
        return True
    syntax = class_syntax(declared.owner)
    return syntax is not None and declared.name in _bound_in(syntax)


def change_in(real_class: type, target: Target, name: str, method: Method | None) -> str | None:
    """What has happened to a method, or to an attribute if `method` is None."""
    value = class_attribute(real_class, name)
    if value is MISSING:
        change = None if declaration(real_class, name) else _removal(real_class, name)
    elif method is None or not _difference(method, getattr(value, "__func__", value)):
        return None
    else:
        change = _change_in_source(real_class, name, method)
    return change if change and _is_as_written(real_class, target) else None


def _bound_in(syntax: ast.ClassDef) -> set[str]:
    return {name for node, _ in statements(syntax.body) for name in bound_names(node)}


def _bases(real_class: type) -> list[type]:
    return [
        each
        for each in real_class.__mro__
        if not (has_stubs(each) and each.__name__ in _EMPTY_BASES)
    ]


def _removal(real_class: type, name: str) -> str | None:
    # The generator adds the members that a Django model's fields imply, even to an abstract one.
    if is_special(name) or class_attribute(real_class, "_meta") is not MISSING:
        return None
    for base in _bases(real_class):
        syntax = None if has_stubs(base) else class_syntax(base)
        if syntax is None or name in _bound_in(syntax) or _is_assigned(syntax, name):
            return None
    return "has been removed"


def _is_assigned(syntax: ast.ClassDef, name: str) -> bool:
    """Also in code that was left out when compiling, and in a bare `self.name: int`."""
    return any(
        isinstance(node, ast.Attribute) and node.attr == name and isinstance(node.ctx, ast.Store)
        for node in ast.walk(syntax)
    )


def _change_in_source(real_class: type, name: str, method: Method) -> str | None:
    """The source has the last word, since the running function may be a patch."""
    for base in _bases(real_class):
        syntax = None if has_stubs(base) else class_syntax(base)
        if syntax is None:
            if name in vars(base):
                return None
        elif name in _bound_in(syntax):
            bindings = [node for node, _ in statements(syntax.body) if name in bound_names(node)]
            written = definitions(syntax, name)
            plain = [each for each in written if "overload" not in decorator_names(each)]
            if written and decorator_names(written[0]) == {"property"}:
                return "is a property now"
            if (
                len(plain) != 1
                or bindings != written
                or decorator_names(plain[0]) - _HARMLESS_DECORATORS
            ):
                return None
            if any(isinstance(each, (ast.Yield, ast.YieldFrom)) for each in ast.walk(plain[0])):
                return _difference(method, function_from(plain[0], {}), method.is_coroutine)
            return _difference(method, function_from(plain[0], {}))
    return None


def _difference(method: Method, real: object, is_async: bool | None = None) -> str | None:
    if type(real) is not FunctionType:
        return "is no plain function"
    if "bind" in method.like.__code__.co_names:  # generated from overloads alone
        return None
    is_async = is_coroutine(code_of(real)) if is_async is None else is_async
    if is_async != method.is_coroutine and not (is_async and method.gives_awaitable):
        return "is async now" if is_async else "is no longer async"
    ours, theirs = (parameters_of(each) for each in (method.like, real))
    if method.binding != "static":
        ours, theirs = without_receiver(ours), without_receiver(theirs)
    # To a checker the parameters of special methods, and those named `__key`, go by position.
    by_position = is_special(real.__name__) or any("__" in p.name for p in (*ours, *theirs))
    one, other = (
        [(p.default is MISSING, by_position or (p.name, p.kind)) for p in each]
        for each in (ours, theirs)
    )
    return None if one == other else f"now takes {Signature('', theirs)}"


def _is_as_written(real_class: type, target: Target) -> bool:
    """Whether a checker sees this very class, with these very bases."""
    if real_class.__name__ != target.qualname.rpartition(".")[2] or stub_file(target.module):
        return False
    if target.module.partition(".")[0] in sys.stdlib_module_names:
        return False
    names = {each.__name__ for each in real_class.__mro__} | set(_EMPTY_BASES)
    for base in _bases(real_class):
        if syntax := None if has_stubs(base) else class_syntax(base):
            written = (ast.unparse(each).partition("[")[0] for each in syntax.bases)
            statements_named_so = re.findall(
                rf"class {base.__name__}[(:\[]", module_text(namespace_of(base))
            )
            is_alone = len(statements_named_so) == 1 or "." in base.__qualname__
            if not is_alone or any(each.rpartition(".")[2] not in names for each in written):
                return False
    return True
