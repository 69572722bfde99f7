"""The type of a real class's attribute: as annotated, or as far as its assignment shows it."""

from __future__ import annotations

import ast
import sys
import typing
from collections import abc
from collections.abc import Iterator
from types import FunctionType, GenericAlias, GetSetDescriptorType, MemberDescriptorType, UnionType
from typing import Any

from .._cpython.bytecode import is_coroutine
from .._model.lookup import MISSING, class_attribute, code_of
from .annotations import return_annotation
from .declared import Declared
from .decorators import result_hint
from .evaluation import names_in, resolve
from .hints import class_of, substitute, type_variables, variables_of
from .methods import definition, is_a
from .names import is_unknown
from .overloads import overloads_of
from .source import class_syntax, namespace_of
from .stubs import has_stubs
from .survey import declaration
from .syntax import Definition, statements

_DISPLAYS: dict[type, type] = {
    **dict.fromkeys((ast.List, ast.ListComp), list),
    **dict.fromkeys((ast.Dict, ast.DictComp), dict),
    **dict.fromkeys((ast.Set, ast.SetComp), set),
    ast.JoinedStr: str,
    ast.Compare: bool,
}


def attribute_hint(declared: Declared) -> Any:
    """MISSING where a checker could infer more than this does."""
    owner, name, value, annotation = declared
    if annotation is not MISSING:
        hint = resolve(annotation, namespace_of(owner), names_in(owner))
        if getattr(hint, "_name", "") not in ("Final", "ClassVar") or value is MISSING:
            return _through_descriptor(hint)
    if value is None or value is MISSING or is_a(value, MemberDescriptorType):
        hint = _assigned_hint(owner, name)
        return MISSING if hint is Any and has_stubs(owner) else hint
    if is_a(value, type):
        return GenericAlias(type, value)
    if class_attribute(type(value), "__get__") is MISSING:
        return GenericAlias(tuple, tuple(map(type, value))) if type(value) is tuple else type(value)
    if getter := definition(value, name):
        hint = result_hint(value, name, owner)
        is_async = is_coroutine(code_of(getter))
        return GenericAlias(abc.Coroutine, (Any, Any, hint)) if is_async else hint
    return (
        MISSING if is_a(value, GetSetDescriptorType, property) else _through_descriptor(type(value))
    )


def _through_descriptor(hint: Any) -> Any:
    """What an instance reads where the class holds a descriptor, such as `Mapped[int]`."""
    cls = class_of(hint)
    if not isinstance(cls, type) or cls.__module__ == "builtins":
        return hint
    declared = declaration(cls, "__get__")
    if declared is None:
        return hint
    owner, getter = declared.owner, declared.value
    # By custom the overload for reading from the class comes first.
    getter = (overloads_of(getter, "__get__", owner) or [getter])[-1]
    found = resolve(return_annotation(getter), namespace_of(owner), names_in(owner))
    return Any if found is MISSING else substitute(found, variables_of(hint, owner) or {})


def _assigned_hint(owner: type, name: str) -> Any:
    found: Any = Any
    assignments = list(_assignments(owner, name))
    for _, node in assignments:
        if isinstance(node, ast.AnnAssign):
            return resolve(ast.unparse(node.annotation), namespace_of(owner), names_in(owner))
    for method, node in assignments[:1]:
        is_typed = method.returns or any(each.annotation for each in _parameters(method))
        if is_typed:  # a checker infers nothing in other functions
            is_whole = any(isinstance(each, ast.Attribute) for each in node.targets)
            found = _Inference(owner, method).hint(node.value) if is_whole else MISSING
    # `self.client = None` says only that the real value comes later.
    return Any if found is type(None) else found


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

    def __init__(self, owner: type, method: Definition) -> None:
        self._owner = owner
        self._method = method
        self._parameters = {each.arg: each.annotation for each in _parameters(method)}

    def hint(self, node: ast.expr) -> Any:
        if isinstance(node, ast.Constant):
            return type(node.value)
        if isinstance(node, ast.Name) and node.id in self._parameters:
            return self._parameter(node)
        if isinstance(node, ast.UnaryOp) and isinstance(node.operand, ast.Constant):  # `-1`
            return bool if isinstance(node.op, ast.Not) else self.hint(node.operand)
        if isinstance(node, ast.Attribute):  # `settings.url`
            declared = self._member(node)
            if declared and declared.annotation is not MISSING:
                return attribute_hint(declared)
        if isinstance(node, ast.BoolOp):  # `given or Default()`
            return self.hint(node.values[-1])
        if isinstance(node, ast.IfExp):
            return self._either(node)
        if isinstance(node, ast.Call):
            return self._result(node.func)
        return _DISPLAYS.get(type(node), MISSING)

    def _member(self, node: ast.Attribute) -> Declared | None:
        """Of a parameter whose class has its types in its source, and no type variables."""
        holder = node.value
        is_parameter = isinstance(holder, ast.Name) and holder.id in self._parameters
        cls: Any = self.hint(holder) if is_parameter else None
        declared = declaration(cls, node.attr) if is_a(cls, type) and cls is not Any else None
        is_plain = declared and not (has_stubs(declared.owner) or type_variables(declared.owner))
        return declared if is_plain else None

    def _parameter(self, node: ast.Name) -> Any:
        annotation = self._parameters[node.id]
        if annotation is None:
            return Any
        hint = self._resolved(annotation)
        if typing.get_origin(hint) not in (typing.Union, UnionType):
            return hint
        earlier = [
            n for n in ast.walk(self._method) if getattr(n, "lineno", node.lineno) < node.lineno
        ]
        for each in reversed(earlier):
            if isinstance(each, ast.Assign) and ast.unparse(each.targets[0]) == node.id:
                return self.hint(each.value)  # `url = URL(url)`
        tests = (
            each.test
            for each in earlier
            if isinstance(each, ast.If) and (each.end_lineno or 0) >= node.lineno
        )
        is_narrowed = any(getattr(n, "id", "") == node.id for test in tests for n in ast.walk(test))
        options = tuple(each for each in typing.get_args(hint) if each is not type(None))
        return typing.Union[options] if is_narrowed else hint  # noqa: UP007

    def _either(self, node: ast.IfExp) -> Any:
        # A side that the test mentions is narrowed by it, so the other one tells more.
        tested = {each.id for each in ast.walk(node.test) if isinstance(each, ast.Name)}
        sides = sorted((node.body, node.orelse), key=lambda side: ast.unparse(side) in tested)
        hints = [self.hint(side) for side in sides]
        if type(None) in hints:
            return hints[0] | hints[1] if all(isinstance(h, type) for h in hints) else MISSING
        return hints[0]

    def _result(self, callee: ast.expr) -> Any:
        receiver = next(iter(self._parameters))
        if isinstance(callee, ast.Attribute) and ast.unparse(callee.value) == receiver:
            called = definition(class_attribute(self._owner, callee.attr), callee.attr)
        elif isinstance(callee, ast.Attribute) and (declared := self._member(callee)):
            called = declared.value  # `pool.connect()`
        else:
            called = self._resolved(callee)
        if (logging := sys.modules.get("logging")) and called is logging.getLogger:
            return logging.Logger
        if isinstance(called, FunctionType):
            if is_coroutine(code_of(called)) or "__wrapped__" in vars(called):
                return MISSING
            hint = resolve(return_annotation(called), called.__globals__, names_in(self._owner))
            return hint if isinstance(class_of(hint), type) else MISSING
        return called if isinstance(class_of(called), type) and not is_unknown(called) else MISSING

    def _resolved(self, node: ast.expr) -> Any:
        return resolve(ast.unparse(node), namespace_of(self._owner), names_in(self._owner))
