"""What the standard library's stubs plainly say of a member. Reading that needs no checker."""

from __future__ import annotations

import ast
import operator
import os
import sys
from collections.abc import Callable, Iterator
from functools import cache
from importlib.machinery import PathFinder
from typing import Any

from .._model import (
    ANY,
    ANY_PARAMETERS,
    DEFAULT,
    LITERAL,
    VAR_KEYWORD,
    VARIABLE,
    Member,
    Signature,
    Type,
    is_a,
    is_standard,
    module_name_of,
    parameters_of,
    without_receiver,
)
from .._types import Place, has_stubs, is_awaitable, read_type, stub_file
from .._types.source import file_text, parsed
from .syntax import Definition, bound_names, decorator_names, function_from

_COMPARISONS: dict[type, Any] = {
    ast.GtE: operator.ge,
    ast.Gt: operator.gt,
    ast.LtE: operator.le,
    ast.Lt: operator.lt,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
}
# The stubs of these declare no member that their running classes lack.
_CANDID_MODULES = "abc builtins collections collections.abc contextlib enum typing".split()
_PUBLIC_MODULES = {"posix": "os", "nt": "os"}
_FACTS = {"sys.version_info": sys.version_info, "sys.platform": sys.platform}


def with_stubs(member: Member, target: type) -> Member:
    """With the result, and for a method in C the parameters, where the stubs give them plainly."""
    owner, written = stubbed_statements(target, member.name)
    if not written or member.overloads:
        return member
    signature, only = member.signature, written[0] if len(written) == 1 else None
    if member.kind == "call" and isinstance(only, ast.FunctionDef):
        signature = _with_parameters(member, only, target)
    return _with_result(member, signature, lambda: (stub_globals(owner), written))


def with_stubbed_result(member: Member, function: object) -> Member:
    """For a function or a method of the standard library, whose parameters are left as they are."""
    module = f"{getattr(function, '__module__', '')}"
    module = _PUBLIC_MODULES.get(module, module)
    if module.partition(".")[0] not in sys.stdlib_module_names or member.overloads:
        return member
    owner, _, name = f"{getattr(function, '__qualname__', '')}".rpartition(".")

    def find() -> tuple[dict[str, Any], list[ast.stmt]]:
        file, body = _stub_named(module, owner)
        return _globals_for(module, file), _statements_for(name, body)

    return _with_result(member, member.signature, find).replace(gap="result")


def _with_result(
    member: Member, signature: Signature, find: Callable[[], tuple[dict[str, Any], list[ast.stmt]]]
) -> Member:
    def result(declared_only: bool) -> Type | None:
        found = signature.annotations.get("return", declared_only)
        if found and found != Type(ANY):
            return found
        names, written = find()
        plain = _plain_type(names, written, member.kind, declared_only)
        # ANY tells at least that the result is not None, with no wait for the generator.
        return plain or (Type(ANY) if declared_only and written else None)

    return member.replace(signature=signature.giving(result))


def _with_parameters(member: Member, node: ast.FunctionDef, target: type) -> Signature:
    function, own = function_from(node, {}), member.signature
    listed = [
        p._replace(default=DEFAULT) if p.default is ... else p for p in parameters_of(function)
    ]
    listed = listed if "staticmethod" in decorator_names(node) else without_receiver(listed)
    if member.function is None and own.parameters == ANY_PARAMETERS:
        is_awaited = is_awaitable(function.__annotations__.get("return"), function)
        return own if is_awaited else Signature(own.name, listed, own.annotations)
    # The `**kwargs` of `Logger.info` takes what the stubs spell out. A subclass may take more.
    is_spelt_out = VAR_KEYWORD in own.variadics and all(p.kind != VAR_KEYWORD for p in listed)
    if is_spelt_out and is_standard(target):
        return Signature(own.name, own.parameters, own.annotations, [p.name for p in listed])
    return own


def _plain_type(
    names: dict[str, Any], written: list[ast.stmt], kind: str, declared_only: bool
) -> Type | None:
    """None if it depends on an overload, or names anything that only the stubs have."""
    nodes = [_annotation_in(each, kind) for each in (written[:1] if kind == "get" else written)]
    texts = {ast.unparse(each) if each else "" for each in nodes}
    if len(texts) != 1 or "" in texts:
        return None
    found = read_type(texts.pop(), Place(names, {}, not declared_only))
    return found if _is_whole(found) else None


def _annotation_in(node: ast.stmt, kind: str) -> ast.expr | None:
    if isinstance(node, Definition):
        return node.returns if (kind == "get") == ("property" in decorator_names(node)) else None
    return node.annotation if isinstance(node, ast.AnnAssign) and kind == "get" else None


def _is_whole(found: Type) -> bool:
    if found.origin is VARIABLE or (found.origin is ANY and found.name):
        return False
    return found.origin is LITERAL or all(map(_is_whole, found.arguments))


def stub_globals(cls: type) -> dict[str, Any]:
    module = module_name_of(cls)
    return _globals_for(module, _stub_of(cls)[0] if is_standard(cls) else stub_file(module))


@cache
def _globals_for(module: str, file: str | None) -> dict[str, Any]:
    """For the names in a stub file: the public classes of its module, and the file's imports."""
    state = getattr(sys.modules.get(module), "__dict__", {})
    names = {k: v for k, v in state.items() if is_a(v, type) and not k.startswith("_")}
    return names | {"__file__": file, "__package__": state.get("__package__")}


def stubbed_statements(target: type, name: str) -> tuple[type, list[ast.stmt]]:
    """The standard base whose stub has a name, and the statements for it there, if any."""
    for base in target.__mro__[:-1]:
        if has_stubs(base) and not is_standard(base):
            break  # its own stubs may say otherwise
        if found := _statements_for(name, _stub_of(base)[1]):
            return base, found
    return target, []


def _statements_for(name: str, body: list[ast.stmt]) -> list[ast.stmt]:
    found = [node for node in body if name in bound_names(node)]
    if len(found) == 1 and isinstance(found[0], ast.Assign):  # `fatal = critical`
        return [n for n in body if ast.unparse(found[0].value) in bound_names(n)] or found
    return found


def may_declare(cls: type, name: str) -> bool:
    """Whether a standard class's stub has a name. True also if that stub cannot be read."""
    if cls.__module__ in _CANDID_MODULES:
        return False
    body = _stub_of(cls)[1]
    return not body or any(name in bound_names(node) for node in body)


@cache
def _folder() -> str | None:
    spec = PathFinder.find_spec("mypy")
    origin = spec.origin if spec else None
    return origin and os.path.join(os.path.dirname(origin), "typeshed", "stdlib")


def _stub_of(cls: type) -> tuple[str, list[ast.stmt]]:
    """The file that has a standard class's stub, and the statements of its body."""
    return _stub_named(cls.__module__, cls.__name__) if is_standard(cls) else ("", [])


@cache
def _stub_named(module: str, name: str) -> tuple[str, list[ast.stmt]]:
    """With no name, the statements are the module's."""
    # The stubs may have a class under its public name, or under its private one.
    for each in (module, module.partition("._")[0], f"_{module}") if _folder() else ():
        stem = os.path.join(_folder() or "", *each.split("."))
        for file in (f"{stem}.pyi", os.path.join(stem, "__init__.pyi")):
            text = file_text(file)
            if text and not name:
                return file, list(_in_force(parsed(text).body))
            for node in _in_force(parsed(text).body) if f"class {name}" in text else ():
                if isinstance(node, ast.ClassDef) and node.name == name:
                    return file, list(_in_force(node.body))
    return "", []


def _in_force(body: list[ast.stmt]) -> Iterator[ast.stmt]:
    for node in body:
        if isinstance(node, ast.If):
            yield from _in_force(node.body if _holds(node.test) else node.orelse)
        else:
            yield node


def _holds(test: ast.expr) -> bool:
    if isinstance(test, ast.BoolOp):
        return (all if isinstance(test.op, ast.And) else any)(map(_holds, test.values))
    if not isinstance(test, ast.Compare):
        return False
    compare, fact = _COMPARISONS.get(type(test.ops[0])), _FACTS.get(ast.unparse(test.left))
    return bool(compare and fact and compare(fact, ast.literal_eval(test.comparators[0])))
