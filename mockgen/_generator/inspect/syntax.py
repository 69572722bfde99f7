"""What mypy does not keep of a source file: defaults, decorators and positional-only names.

Standard library only, with plain data for a result, so that a newer Python can run it as a script
on syntax that this one does not know.
"""

from __future__ import annotations

import ast
import json
import math
import operator
import sys
import unicodedata
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, TypedDict

_LONGEST_LITERAL = 80
_ESCAPES = {"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r", "\t": "\\t"}
_COMPARISONS: dict[type, Callable[[Any, Any], bool]] = {
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.In: lambda item, items: item in items,
    ast.NotIn: lambda item, items: item not in items,
}

Known = dict[str, Any]
"""The values of some expressions, such as `sys.platform`, by their text."""


class FunctionSyntax(TypedDict):
    parameters: list[tuple[str, int, str | None]]  # name, kind as in `inspect`, default
    decorators: list[str]
    has_typed_receiver: bool
    has_literal_string: bool  # mypy reads that as `str`, and other checkers do not


class CallSyntax(TypedDict):
    """An argument is a literal, as a default is. `first` is the first one's name, if it has one."""

    first: str
    positional: int
    keywords: dict[str, str]
    is_starred: bool


class ClassSyntax(TypedDict):
    decorators: list[str]
    functions: dict[str, list[FunctionSyntax]]
    aliases: dict[str, str]  # from `quote = rate` in the class body
    annotated: list[str]  # in the class body, or on `self` in `__init__`
    calls: dict[str, CallSyntax]  # from `name = call(...)` in the class body
    wired: list[str]  # on `self` in `__init__`: a lambda, a partial, or what a parameter made


class ModuleSyntax(TypedDict):
    classes: dict[str, ClassSyntax]
    imports: dict[str, bool]  # whether each name is imported as itself, which exports it
    rebound: list[str]  # the names that are bound more than once
    has_computed_all: bool
    has_extra_items: bool  # some TypedDict may take any key, which mypy does not note


def empty_class() -> ClassSyntax:
    return ClassSyntax(decorators=[], functions={}, aliases={}, annotated=[], calls={}, wired=[])


def empty_module() -> ModuleSyntax:
    return ModuleSyntax(
        classes={}, imports={}, rebound=[], has_computed_all=False, has_extra_items=False
    )


def literal(value: str | bytes) -> str:
    """Text as source code. `repr` will not do: what it escapes depends on the Python version."""
    is_bytes = isinstance(value, bytes)
    pieces = []
    for character in value.decode("latin-1") if isinstance(value, bytes) else value:
        category = unicodedata.ucd_3_2_0.category(character)
        if character in _ESCAPES:
            pieces.append(_ESCAPES[character])
        elif " " <= character <= "~" or (not is_bytes and category[0] in "LNPS"):
            pieces.append(character)
        else:
            pieces.append(character.encode("unicode_escape").decode("ascii"))
    return f'{"b" * is_bytes}"{"".join(pieces)}"'


def parse(source: bytes, path: str) -> ast.Module:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about the user's escapes, which are not our business
        if sys.version_info < (3, 11):
            # There, `ast.parse` crashes on deep nesting, for which this raises RecursionError.
            with suppress(SyntaxError):
                compile(source, path, "exec", dont_inherit=True)
        return ast.parse(source, path)


def read(source: bytes, tree: ast.Module, version: tuple[int, ...]) -> ModuleSyntax:
    module = empty_module()
    module["has_extra_items"] = b"extra_items" in source
    known = {
        "sys.platform": sys.platform,
        "sys.version_info": (*version, 0),
        "sys.version_info[:2]": version,
        "sys.version_info[0]": version[0],
    }
    bound: set[str] = set()
    for node in statements(tree.body, known):
        module["rebound"] += bound.intersection(names := bound_by(node))
        bound.update(names)
        if isinstance(node, ast.ClassDef):
            _read_class(node, node.name, module, known)
        elif isinstance(node, ast.ImportFrom):
            for alias in node.names:
                module["imports"][alias.asname or alias.name] = alias.asname == alias.name
        elif _computes_all(node):
            module["has_computed_all"] = True
    return module


def _computes_all(node: ast.stmt) -> bool:
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
        targets, values = [getattr(node.value.func, "value", None)], node.value.args
    elif isinstance(node, (ast.Assign, ast.AugAssign, ast.AnnAssign)) and node.value:
        targets = list(node.targets) if isinstance(node, ast.Assign) else [node.target]
        values = [node.value]
    else:
        return False
    if not any(getattr(target, "id", "") == "__all__" for target in targets):
        return False
    items = [item for value in values for item in getattr(value, "elts", [value])]
    return not all(isinstance(item, ast.Constant) for item in items)


def _read_class(node: ast.ClassDef, qualname: str, module: ModuleSyntax, known: Known) -> None:
    found = empty_class()
    found["decorators"] = _decorators(node)
    if module["classes"].setdefault(qualname, found) is not found:
        return  # mypy goes by the first definition too
    for child in statements(node.body, known):
        if isinstance(child, (ast.FunctionDef, ast.AsyncFunctionDef)):
            found["functions"].setdefault(child.name, []).append(_function(child))
            for step in child.body if child.name == "__init__" else ():
                if isinstance(step, ast.AnnAssign) and isinstance(step.target, ast.Attribute):
                    found["annotated"].append(step.target.attr)
                elif isinstance(step, ast.Assign) and _is_wiring(step.value, child):
                    found["wired"] += map(_last_name, step.targets)
        elif isinstance(child, ast.AnnAssign):
            found["annotated"].append(_last_name(child.target))
        elif isinstance(child, ast.ClassDef):
            _read_class(child, f"{qualname}.{child.name}", module, known)
        elif isinstance(child, ast.Assign) and isinstance(child.value, ast.Name):
            original = found["aliases"].get(child.value.id, child.value.id)
            for target in child.targets:
                if isinstance(target, ast.Name) and original in found["functions"]:
                    found["aliases"][target.id] = original
        if isinstance(child, (ast.Assign, ast.AnnAssign)) and isinstance(child.value, ast.Call):
            targets = child.targets if isinstance(child, ast.Assign) else [child.target]
            found["calls"].update(dict.fromkeys(map(_last_name, targets), _call(child.value)))


def _is_wiring(value: ast.expr, function: ast.FunctionDef | ast.AsyncFunctionDef) -> bool:
    if not isinstance(value, ast.Call):
        return isinstance(value, ast.Lambda)
    name = _last_name(value.func)
    if hasattr(dict, name) or hasattr(str, name):
        return False  # `self.name = row.get("name")` unpacks data
    maker = getattr(getattr(value.func, "value", None), "id", None)
    return name == "partial" or maker in [p.arg for p in function.args.args[1:]]


def _call(node: ast.Call) -> CallSyntax:
    first = node.args[0] if node.args else None
    return CallSyntax(
        first=ast.unparse(first) if isinstance(first, (ast.Name, ast.Attribute)) else "",
        positional=len(node.args),
        keywords={each.arg: _default(each.value) for each in node.keywords if each.arg},
        is_starred=any(isinstance(each, ast.Starred) for each in node.args)
        or not all(each.arg for each in node.keywords),
    )


def _function(node: ast.FunctionDef | ast.AsyncFunctionDef) -> FunctionSyntax:
    a = node.args
    positional = [*a.posonlyargs, *a.args]
    defaults = [None] * (len(positional) - len(a.defaults)) + a.defaults
    declared = [
        (each, int(index >= len(a.posonlyargs)), default)
        for index, (each, default) in enumerate(zip(positional, defaults, strict=True))
    ]
    declared += [(a.vararg, 2, None)] if a.vararg else []
    declared += [(each, 3, d) for each, d in zip(a.kwonlyargs, a.kw_defaults, strict=True)]
    declared += [(a.kwarg, 4, None)] if a.kwarg else []
    annotations = [node.returns, *(each.annotation for each, _, _ in declared)]
    receiver = positional[0].annotation if positional else None
    return FunctionSyntax(
        parameters=[(each.arg, kind, _default(d) if d else None) for each, kind, d in declared],
        decorators=_decorators(node),
        has_typed_receiver=receiver is not None,
        has_literal_string=any(_names_literal_string(each) for each in annotations if each),
    )


def _names_literal_string(annotation: ast.expr) -> bool:
    if isinstance(annotation, ast.Constant):
        return "LiteralString" in str(annotation.value)
    if isinstance(annotation, ast.Subscript):
        return _names_literal_string(annotation.slice)
    if isinstance(annotation, ast.BinOp):
        return any(map(_names_literal_string, (annotation.left, annotation.right)))
    if isinstance(annotation, (ast.Tuple, ast.List)):
        return any(map(_names_literal_string, annotation.elts))
    return _last_name(annotation) == "LiteralString"


def _default(node: ast.expr) -> str:
    sign = ""
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        sign, node = "-", node.operand
    value = node.value if isinstance(node, ast.Constant) else ...
    if isinstance(value, (str, bytes)) and len(value) <= _LONGEST_LITERAL and not sign:
        return literal(value)
    if isinstance(value, int) and value.bit_length() <= 128:
        return f"{sign}{value}"
    if isinstance(value, float) and math.isfinite(value):
        return f"{sign}{value}"
    if isinstance(node, ast.Tuple) and not node.elts and not sign:
        return "()"
    return "None" if value is None and not sign else "..."


def _decorators(node: ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef) -> list[str]:
    return [_last_name(getattr(each, "func", each)) for each in node.decorator_list]


def _last_name(node: ast.AST) -> str:
    return getattr(node, "attr", None) or getattr(node, "id", "")


def bound_by(node: ast.stmt) -> list[str]:
    """The names that a class, a `from` import or a plain assignment binds."""
    if isinstance(node, ast.ClassDef):
        return [node.name]
    if isinstance(node, ast.ImportFrom):
        return [alias.asname or alias.name for alias in node.names]
    targets: list[ast.expr] = node.targets if isinstance(node, ast.Assign) else []
    if isinstance(node, ast.AnnAssign) and node.value:
        targets = [node.target]
    return [each.id for each in targets if isinstance(each, ast.Name)]


def statements(body: list[ast.stmt], known: Known) -> Iterator[ast.stmt]:
    """Those that a type checker reads, each followed by those in its blocks."""
    for node in body:
        yield node
        if isinstance(node, ast.If):
            value = truth(node.test, known)
            yield from statements(node.body if value is not False else [], known)
            yield from statements(node.orelse if value is not True else [], known)
        elif isinstance(node, ast.Try):
            handled = [each for handler in node.handlers for each in handler.body]
            yield from statements([*node.body, *handled, *node.orelse, *node.finalbody], known)
        elif isinstance(node, ast.With):
            yield from statements(node.body, known)


def truth(test: ast.expr, known: Known) -> bool | None:
    """The value of a test on TYPE_CHECKING or on what is known. None for any other."""
    if isinstance(test, ast.UnaryOp) and isinstance(test.op, ast.Not):
        value = truth(test.operand, known)
        return None if value is None else not value
    if isinstance(test, ast.BoolOp):
        deciding = isinstance(test.op, ast.Or)
        values = [truth(each, known) for each in test.values]
        return deciding if deciding in values else None if None in values else not deciding
    if _last_name(test) in ("TYPE_CHECKING", "MYPY"):
        return True
    with suppress(AttributeError, LookupError, TypeError, ValueError):
        if isinstance(test, ast.Name):
            return bool(known[test.id])
        if isinstance(test, ast.Compare) and len(test.ops) == 1:
            left, right = known[ast.unparse(test.left)], ast.literal_eval(test.comparators[0])
            return _COMPARISONS[type(test.ops[0])](left, right)
        if isinstance(test, ast.Call) and _last_name(test.func) == "startswith":
            text = known[ast.unparse(test.func).removesuffix(".startswith")]
            return bool(text.startswith(ast.literal_eval(test.args[0])))
    return None


if __name__ == "__main__":
    _version = tuple(map(int, sys.argv[2:]))
    _source = sys.stdin.buffer.read()
    json.dump(read(_source, parse(_source, sys.argv[1]), _version), sys.stdout)
