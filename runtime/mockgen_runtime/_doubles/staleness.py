"""Whether a generated member still fits its target.

The generator goes by what a checker sees, which stub files, decorators and `if TYPE_CHECKING:` can
make differ from the running class. So only plain source that says otherwise counts as a change.
"""

from __future__ import annotations

import ast
import re
import sys
from types import FunctionType

from .._cpython import is_coroutine
from .._model import (
    MISSING,
    Signature,
    class_attribute,
    code_of,
    is_special,
    parameters_of,
    without_receiver,
)
from .._read import (
    Declared,
    Definition,
    Method,
    bound_names,
    class_syntax,
    declaration,
    decorator_names,
    function_from,
    has_stubs,
    is_standard,
    keeps_parameters,
    may_declare,
    module_syntax,
    module_text,
    namespace_of,
    statements,
    stub_file,
)
from .stand_in import Target

# The stubs of other standard modules declare members that their running classes do not show.
_CANDID_MODULES = (
    "abc builtins collections collections.abc contextlib enum threading typing".split()
)
_EMPTY_BASES = ("ABC", "Generic", "Protocol", "object")


def is_written(declared: Declared) -> bool:
    """Whether the generator would find this name, as against one that is added at run time."""
    # What a checker sees of Django depends on which stubs were installed at the time.
    if has_stubs(declared.owner) or declared.owner.__module__.startswith("django."):
        return False
    if declared.annotation is not MISSING:
        return True
    syntax = class_syntax(declared.owner)
    if declared.value is MISSING:  # to a checker, `cls.name = ...` declares nothing
        return syntax is None or any(
            _is_assigned(node, declared.name)
            for node, _ in statements(syntax.body)
            if not (isinstance(node, Definition) and "classmethod" in decorator_names(node))
        )
    return syntax is not None and declared.name in _bound_in(syntax)


def change_in(real_class: type, target: Target, name: str, method: Method | None) -> str | None:
    """What has happened to a method, or to an attribute if `method` is None."""
    value = class_attribute(real_class, name)
    if value is MISSING:
        change = None if declaration(real_class, name) else _removal(real_class, name, method)
    elif method is None:
        change = _method_now(real_class, name) if type(value) is FunctionType else None
    elif not _difference(method, getattr(value, "__func__", value)):
        return None
    else:
        change = _change_in_source(real_class, name, method)
    return change if change and _is_as_written(real_class, target) else None


def is_gone(target: Target) -> bool:
    """Whether the module of a class that cannot be found no longer even mentions it."""
    namespace = getattr(sys.modules.get(target.module), "__dict__", {})
    if target.module.partition(".")[0] in sys.stdlib_module_names or stub_file(target.module):
        return False
    text, name = module_text(namespace), target.qualname.rpartition(".")[2]
    return bool(text) and not re.search(rf"\b{name}\b|import \*", text)


def _bound_in(syntax: ast.ClassDef) -> set[str]:
    return {name for node, _ in statements(syntax.body) for name in bound_names(node)}


def _bases(real_class: type) -> list[type]:
    return [
        each
        for each in real_class.__mro__
        if not (has_stubs(each) and each.__name__ in _EMPTY_BASES)
    ]


def _removal(real_class: type, name: str, method: Method | None) -> str | None:
    # The generator adds the members that a Django model's fields imply, even to an abstract one.
    if is_special(name) or class_attribute(real_class, "_meta") is not MISSING:
        return None
    for base in _bases(real_class):
        if is_standard(base) and not name.startswith("_") and "__getattr__" not in vars(base):
            if base.__module__ in _CANDID_MODULES or (method and not may_declare(base, name)):
                continue
            return None
        syntax = None if has_stubs(base) else class_syntax(base)
        if syntax is None or name in _bound_in(syntax) or _is_assigned(syntax, name):
            return None
    return "has been removed"


def _is_assigned(syntax: ast.stmt, name: str) -> bool:
    """Also in code that was left out when compiling, and in a bare `self.name: int`."""
    return any(
        isinstance(node, ast.Attribute) and node.attr == name and isinstance(node.ctx, ast.Store)
        for node in ast.walk(syntax)
    )


def _bindings(real_class: type, name: str) -> tuple[type, list[ast.stmt]]:
    """The source has the last word, since what the running class holds may be a patch."""
    for base in _bases(real_class):
        syntax = None if has_stubs(base) else class_syntax(base)
        if syntax is None:
            if name in vars(base):
                break
        elif name in _bound_in(syntax):
            found = [each for each in statements(syntax.body) if name in bound_names(each[0])]
            is_hidden = any(seen_by == "run time" for _, seen_by in found)
            return base, [] if is_hidden else [node for node, _ in found]
    return real_class, []


def _method_now(real_class: type, name: str) -> str | None:
    _, found = _bindings(real_class, name)
    is_plain = len(found) == 1 and isinstance(found[0], Definition) and not found[0].decorator_list
    classes = (class_syntax(base) for base in _bases(real_class) if not has_stubs(base))
    is_method = is_plain and not any(each and _is_assigned(each, name) for each in classes)
    return "is a method now" if is_method else None


def _change_in_source(real_class: type, name: str, method: Method) -> str | None:
    owner, found = _bindings(real_class, name)
    written = [each for each in found if isinstance(each, Definition)]
    if written and decorator_names(written[0]) in ({"property"}, {"cached_property"}):
        return "is a property now"
    plain = [each for each in written if "overload" not in decorator_names(each)]
    if len(plain) != 1 or found != written:
        return None
    is_async = method.is_coroutine if _yields(plain[0]) else None
    change = _difference(method, function_from(plain[0], {}), is_async)
    return change if change and keeps_parameters(plain[0], namespace_of(owner)) else None


def _yields(node: ast.AST) -> bool:
    return any(
        isinstance(each, (ast.Yield, ast.YieldFrom))
        or (not isinstance(each, Definition) and _yields(each))
        for each in ast.iter_child_nodes(node)
    )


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
    # Without case, since `typing.Dict` is `dict`.
    names = {each.__name__.lower() for each in real_class.__mro__}
    names |= {each.lower() for each in (*_EMPTY_BASES, "NamedTuple")}
    for base in _bases(real_class):
        if syntax := None if has_stubs(base) else class_syntax(base):
            written = (_imported_name(base, each) for each in syntax.bases)
            statements_named_so = re.findall(
                rf"class {base.__name__}[(:\[]", module_text(namespace_of(base))
            )
            is_alone = len(statements_named_so) == 1 or "." in base.__qualname__
            if not is_alone or any(each.lower() not in names for each in written):
                return False
    return True


def _imported_name(cls: type, base: ast.expr) -> str:
    """What a base is called where it comes from, despite an `import ... as`."""
    name = ast.unparse(base).partition("[")[0].rpartition(".")[2]
    namespace = namespace_of(cls)
    body = module_syntax(namespace).body if f" as {name}" in module_text(namespace) else []
    imports = (each for node in body if isinstance(node, ast.ImportFrom) for each in node.names)
    return next((each.name for each in imports if each.asname == name), name)
