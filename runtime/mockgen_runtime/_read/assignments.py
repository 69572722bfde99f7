"""The type of an attribute that a class's methods assign on `self`."""

from __future__ import annotations

import ast
import sys
from collections.abc import Iterator
from itertools import product
from types import FunctionType
from typing import Any

from .._cpython import assigned_on_receiver, is_coroutine
from .._model import ANY, MISSING, UNION, Type, class_attribute, code_of, is_a, union_of
from .._types import Place, annotations_for, has_stubs, place_of, read_type, type_variables
from .._types.text import object_named
from .class_source import class_syntax
from .contents import declaration
from .declared import Declared
from .layers import definition
from .syntax import Definition, statements

_INITIALISERS = ("__post_init__", "__attrs_post_init__", "__init__")
_DISPLAYS: dict[type, type] = {
    **dict.fromkeys((ast.List, ast.ListComp), list),
    **dict.fromkeys((ast.Dict, ast.DictComp), dict),
    **dict.fromkeys((ast.Set, ast.SetComp), set),
    ast.JoinedStr: str,
    ast.Compare: bool,
}


def assigned_type(owner: type, name: str, declared_only: bool) -> Type | None:
    """None where a checker could infer more than this does. A parameter's type is declared."""
    place, assignments = place_of(owner, None, not declared_only), list(_assignments(owner, name))
    for _, node in assignments:
        if isinstance(node, ast.AnnAssign):
            return read_type(ast.unparse(node.annotation), place)
    if not assignments:
        return Type(ANY)
    method, node = assignments[0]
    if not (method.returns or any(each.annotation for each in _parameters(method))):
        return Type(ANY)  # a checker infers nothing in such a function
    if not any(isinstance(each, ast.Attribute) for each in node.targets):
        return None
    inference = _Inference(owner, method, place)
    if declared_only:
        return inference.declared(node.value) if len(assignments) == 1 else None
    found = inference.type_of(node.value)
    # `self.client = None` says only that the real value comes later.
    return Type(ANY) if found == Type(None) else found


def initial_type(cls: type, name: str) -> Type | None:
    """`Type(None)` if `__init__` only sets an attribute to None, and ANY if to anything else."""
    for owner, method in product(cls.__mro__, _INITIALISERS):
        init = definition(vars(owner).get(method), method)
        if init and name in assigned_on_receiver(code_of(init)):
            prefix = f"_{owner.__name__.lstrip('_')}"
            written = name.removeprefix(prefix) if name.startswith(f"{prefix}__") else name
            found = [each for each in _assignments(owner, written) if each[0].name == method]
            if found and all(_is_optional(*each) for each in found):
                return None
            is_none = found and all(_is_none(node, written) for _, node in found)
            return Type(None if is_none else ANY)
    return None


def _is_optional(method: Definition, node: ast.stmt) -> bool:
    """Whether it is under an `if` with no `else`, so that an object may lack the attribute."""
    blocks = (each for each in method.body if isinstance(each, ast.If) and not each.orelse)
    return any(node in ast.walk(each) for each in blocks)


def _is_none(node: Any, name: str) -> bool:
    value = node.value
    for target in getattr(node, "targets", ()):  # `self._reader, self._writer = None, None`
        pairs = zip(getattr(target, "elts", ()), getattr(value, "elts", ()), strict=False)
        value = next((each for part, each in pairs if getattr(part, "attr", "") == name), value)
    return isinstance(value, ast.Constant) and value.value is None


def _parameters(method: Definition) -> list[ast.arg]:
    return [*method.args.posonlyargs, *method.args.args, *method.args.kwonlyargs]


def _assignments(owner: type, name: str) -> Iterator[tuple[Definition, Any]]:
    syntax = class_syntax(owner, f".{name}")
    for method, _ in statements(syntax.body if syntax else []):
        if not isinstance(method, Definition) or not _parameters(method):
            continue
        wanted = f"{_parameters(method)[0].arg}.{name}"
        nodes = (n for n in ast.walk(method) if isinstance(n, (ast.Assign, ast.AnnAssign)))
        for node in sorted(nodes, key=lambda node: node.lineno):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            parts = (part for each in targets for part in getattr(each, "elts", [each]))
            if any(getattr(p, "attr", "") == name and ast.unparse(p) == wanted for p in parts):
                yield method, node


class _Inference:
    """The plain cases: a parameter, a literal, a call of a class or of an annotated function."""

    def __init__(self, owner: type, method: Definition, place: Place) -> None:
        self._owner = owner
        self._method = method
        self._place = place
        self._parameters = {each.arg: each.annotation for each in _parameters(method)}

    def declared(self, node: ast.expr) -> Type | None:
        """The annotation of a parameter that the method never rebinds."""
        name = node.id if isinstance(node, ast.Name) else ""
        names = (each for each in ast.walk(self._method) if isinstance(each, ast.Name))
        is_rebound = any(each.id == name and isinstance(each.ctx, ast.Store) for each in names)
        annotation = None if is_rebound else self._parameters.get(name)
        return read_type(ast.unparse(annotation), self._place) if annotation else None

    def type_of(self, node: ast.expr) -> Type | None:
        if isinstance(node, ast.Constant):
            return read_type(type(node.value), self._place)
        if isinstance(node, ast.Name) and node.id in self._parameters:
            return self._parameter(node)
        if isinstance(node, ast.UnaryOp) and isinstance(node.operand, ast.Constant):  # `-1`
            return Type(bool) if isinstance(node.op, ast.Not) else self.type_of(node.operand)
        if isinstance(node, ast.Attribute):  # `settings.url`
            field = self._member(node)
            if field and field.annotation is not MISSING:
                found = read_type(field.annotation, place_of(field.owner))
                return None if hasattr(found.origin, "__get__") else found
        if isinstance(node, ast.BoolOp):  # `given or Default()`
            return self.type_of(node.values[-1])
        if isinstance(node, ast.IfExp):
            return self._either(node)
        if isinstance(node, ast.Call):
            return self._result(node.func)
        return Type(_DISPLAYS[type(node)]) if type(node) in _DISPLAYS else None

    def _member(self, node: ast.Attribute) -> Declared | None:
        """Of a parameter whose class has its types in its source, and no type variables."""
        holder = node.value
        is_parameter = isinstance(holder, ast.Name) and holder.id in self._parameters
        found = self.type_of(holder) if is_parameter else None
        is_class = found and is_a(found.origin, type)
        declared = declaration(found.origin, node.attr) if found and is_class else None
        is_plain = declared and not (has_stubs(declared.owner) or type_variables(declared.owner))
        return declared if is_plain else None

    def _parameter(self, node: ast.Name) -> Type | None:
        annotation = self._parameters[node.id]
        found = read_type(ast.unparse(annotation), self._place) if annotation else Type(ANY)
        if found.origin is not UNION:
            return found
        earlier = [
            n for n in ast.walk(self._method) if getattr(n, "lineno", node.lineno) < node.lineno
        ]
        for each in reversed(earlier):
            if isinstance(each, ast.Assign) and ast.unparse(each.targets[0]) == node.id:
                return self.type_of(each.value)  # `url = URL(url)`
        tests = (
            each.test
            for each in earlier
            if isinstance(each, ast.If) and (each.end_lineno or 0) >= node.lineno
        )
        is_narrowed = any(getattr(n, "id", "") == node.id for test in tests for n in ast.walk(test))
        return (
            union_of(e for e in found.arguments if e.origin is not None) if is_narrowed else found
        )

    def _either(self, node: ast.IfExp) -> Type | None:
        # A side that the test mentions is narrowed by it, so the other one tells more.
        tested = {each.id for each in ast.walk(node.test) if isinstance(each, ast.Name)}
        sides = sorted((node.body, node.orelse), key=lambda side: ast.unparse(side) in tested)
        one, other = map(self.type_of, sides)
        if Type(None) in (one, other):
            return union_of([one, other]) if one and other else None
        return one

    def _result(self, callee: ast.expr) -> Type | None:
        receiver = next(iter(self._parameters))
        if isinstance(callee, ast.Attribute) and ast.unparse(callee.value) == receiver:
            called = definition(class_attribute(self._owner, callee.attr), callee.attr)
        elif isinstance(callee, ast.Attribute) and (declared := self._member(callee)):
            called = declared.value  # `pool.connect()`
        else:
            called = object_named(callee, self._place)
        if (logging := sys.modules.get("logging")) and called is logging.getLogger:
            return Type(logging.Logger)
        if is_a(called, FunctionType):
            is_plain = not is_coroutine(code_of(called)) and "__wrapped__" not in vars(called)
            found = annotations_for(called, self._owner).get("return") if is_plain else None
        else:
            found = read_type(ast.unparse(callee), self._place)
        return found if found and (is_a(found.origin, type) or found.origin is UNION) else None
