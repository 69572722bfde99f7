"""The members of a real class, found without running any of its code."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from functools import cached_property, lru_cache
from keyword import iskeyword
from types import FunctionType, GetSetDescriptorType, MemberDescriptorType
from typing import Any

from .._cpython import assigned_on_receiver, is_coroutine
from .._model import ATTRIBUTE_HOOKS, MISSING, class_attribute, code_of, is_a, is_in_c, is_standard
from .._types import annotations_of, globals_of, is_awaitable
from .class_source import checker_syntax, class_syntax, stub_syntax
from .declared import Declared, head_of
from .layers import definition, layers
from .overloads import has_only_overloads
from .stubbed import stub_globals, stubbed_statements
from .syntax import Definition, bound_names, decorator_names, definitions, function_from, statements

# They take any attribute, which only the standard library's stubs say.
_NAMESPACES = """_thread._local argparse.Namespace builtins.module optparse.Values
    types.SimpleNamespace""".split()


@lru_cache(maxsize=512)
def contents(cls: type) -> dict[str, Declared]:
    """Every name that instances have, private ones too, with the class that declares it."""
    found: dict[str, Declared] = {}
    for base in reversed(cls.__mro__[:-1]):
        for name, declared in _own(base).items():
            known = found.get(name)
            if known and declared.annotation is MISSING:
                if declared.value is MISSING:
                    continue  # assigning on `self` does not declare it anew
                if known.annotation is not MISSING and not _has_code(declared):
                    declared = known._replace(value=declared.value)  # only a new default
            found[name] = declared
    return found


def declaration(cls: type, name: str) -> Declared | None:
    """As in `contents`, or else what the class has been given since, as Django's models are."""
    if name in (known := contents(cls)):
        return known[name]
    owner = next((base for base in cls.__mro__[:-1] if name in vars(base)), None)
    if owner:
        return Declared(owner, name, vars(owner)[name])
    return next((Declared(base, name) for base in cls.__mro__ if _annotates(base, name)), None)


def _annotates(cls: type, name: str) -> bool:
    """A bare `self.name: int` leaves no trace in the code."""
    syntax = None if is_standard(cls) else class_syntax(cls, f"self.{name}:")
    return any(
        isinstance(node, ast.AnnAssign) and ast.unparse(node.target) == f"self.{name}"
        for method, _ in statements(syntax.body if syntax else [])
        if isinstance(method, Definition)
        for node in ast.walk(method)
    )


def _has_code(declared: Declared) -> bool:
    return callable(declared.value) or definition(declared.value, declared.name) is not None


@lru_cache(maxsize=1024)
def _own(cls: type) -> dict[str, Declared]:
    body, annotations = dict(vars(cls)), annotations_of(cls)
    code = {name: value for name, value in body.items() if _is_code(value)}
    found = {name: Declared(cls, name) for name in _assigned(code)}
    for name in {**annotations, **body}:
        annotation = annotations.get(name, MISSING)
        is_name = isinstance(name, str) and name.isidentifier() and not iskeyword(name)
        if is_name and (annotation is MISSING or not _is_init_var(annotation)):
            found[name] = Declared(cls, name, body.get(name, MISSING), annotation)
    for name, value in () if is_in_c(cls) else code.items():
        if name in found and _is_foreign(cls, name, value):
            _restore(found, cls, name)
    for hook in ("__setattr__", "__delattr__"):
        # One in C is the usual behaviour, and one that the class was given only refuses values.
        function = body.get(hook)
        if type(function) is not FunctionType or _only_refuses(function):
            found.pop(hook, None)
    if syntax := checker_syntax(cls):
        _add_for_checkers(cls, syntax, found)
    if syntax := stub_syntax(cls):
        _add_from_stub(cls, syntax, found)
    if is_standard(cls):
        _add_assigned_methods(cls, found)
    if f"{cls.__module__}.{cls.__name__}" in _NAMESPACES:
        found["__getattr__"] = Declared(cls, "__getattr__")
    return found


def _is_code(value: object) -> bool:
    """Whether it is a function, or may hold one."""
    kind = type(value)
    if kind in (FunctionType, MemberDescriptorType, GetSetDescriptorType) or issubclass(kind, type):
        return kind is FunctionType
    return callable(value) or class_attribute(kind, "__get__") is not MISSING


def _is_init_var(annotation: object) -> bool:
    return "InitVar" in (*head_of(annotation), type(annotation).__name__)


def _is_foreign(cls: type, name: str, value: object) -> bool:
    """Whether this may have been put in the place of a `def`, by a patch that is open now."""
    if type(value) is FunctionType and value.__qualname__ == f"{cls.__qualname__}.{name}":
        return False
    if not (callable(value) or is_a(value, property)):
        return False
    function = definition(value, name)
    return function is None or not (
        function.__qualname__.startswith(f"{cls.__qualname__}.") or has_only_overloads(function)
    )


def _restore(found: dict[str, Declared], cls: type, name: str) -> None:
    for index, node in enumerate(definitions(class_syntax(cls, f"def {name}("), name)):
        found[name] = _defined(found[name] if index else Declared(cls, name), node)
        receiver = [each.arg for each in (*node.args.posonlyargs, *node.args.args)][:1]
        for each in ast.walk(node):
            if not isinstance(each, ast.Attribute) or not isinstance(each.ctx, ast.Store):
                continue
            if [ast.unparse(each.value)] == receiver:
                found.setdefault(each.attr, Declared(cls, each.attr))


def _only_refuses(hook: FunctionType) -> bool:
    """As that of a frozen class does, or the one with which attrs runs validators."""
    if hook.__globals__.get("__name__") == "attr._make":
        return True
    return "frozen" in hook.__name__ or "FrozenInstanceError" in (
        *code_of(hook).co_names,
        *code_of(hook).co_freevars,
    )


def _assigned(code: dict[str, Any]) -> Iterator[str]:
    for name, value in code.items():
        parts = [value.fget, value.fset] if type(value) is property else [value]
        for part in parts:
            found = layers(part, name)
            function = found[-1]
            if type(function) is FunctionType and not any(is_a(f, staticmethod) for f in found):
                yield from assigned_on_receiver(code_of(function))


def _add_for_checkers(cls: type, syntax: ast.ClassDef, found: dict[str, Declared]) -> None:
    """What is under `if TYPE_CHECKING:` says what the class has, and how it is meant to be used."""
    for node, seen_by in statements(syntax.body):
        for name in bound_names(node):
            if seen_by == "run time" and name in ATTRIBUTE_HOOKS:
                found.pop(name, None)  # hidden, so that a misspelt name is an error
    for node, seen_by in statements(syntax.body):
        if seen_by != "checker":
            continue
        for name in bound_names(node):
            known = found.get(name, Declared(cls, name))
            if isinstance(node, Definition):
                found[name] = _defined(known, node)
            elif isinstance(node, ast.AnnAssign):
                found[name] = known._replace(annotation=ast.unparse(node.annotation))
            elif isinstance(node, ast.Assign) and known.value is MISSING:
                found[name] = found.get(ast.unparse(node.value), known)._replace(name=name)


def _add_from_stub(cls: type, syntax: ast.ClassDef, found: dict[str, Declared]) -> None:
    """What only a stub file shows: names that come about at run time, and methods made async."""
    for node, _ in statements(syntax.body):
        for name in (each for each in bound_names(node) if each not in found):
            declared = Declared(cls, name)
            if isinstance(node, Definition):
                declared = _defined(declared, node, stub_globals(cls))
            if class_attribute(cls, name) is MISSING or _is_made_async(declared):
                found[name] = declared


def _is_made_async(declared: Declared) -> bool:
    """As when a subclass wraps its base's methods in futures, with a loop that runs at import."""
    function = declared.value
    inherited = definition(class_attribute(declared.owner, declared.name), declared.name)
    if type(function) is not FunctionType or inherited is None:
        return False
    was, is_now = (is_awaitable(annotations_of(f).get("return"), f) for f in (inherited, function))
    return is_now and not was and not is_coroutine(code_of(inherited))


def _add_assigned_methods(cls: type, found: dict[str, Declared]) -> None:
    """Only the stubs show that `self.release = lock.release` makes a method."""
    for name, declared in found.items():
        if declared.value is MISSING and not name.startswith("_"):
            owner, written = stubbed_statements(cls, name)
            node = written[0] if owner is cls and len(written) == 1 else None
            if isinstance(node, Definition) and not node.decorator_list:
                found[name] = _defined(declared, node, stub_globals(cls))


def _defined(known: Declared, node: Definition, home: dict[str, Any] | None = None) -> Declared:
    decorators = decorator_names(node)
    if "overload" in decorators and known.value is not MISSING:
        return known
    function = function_from(node, home or globals_of(known.owner))
    function.__qualname__ = f"{known.owner.__qualname__}.{node.name}"
    value: Any = function
    if "overload" in decorators:
        vars(function)["only_overloads"] = True
    if decorators & {"setter", "deleter"} and type(known.value) is property:
        value = (known.value.setter if "setter" in decorators else known.value.deleter)(function)
    elif "property" in decorators:
        value = property(function)
    elif any("property" in each or "attribute" in each for each in decorators):
        value = cached_property(function)
    elif decorators & {"classmethod", "staticmethod"}:
        value = (classmethod if "classmethod" in decorators else staticmethod)(function)
    return known._replace(value=value, annotation=MISSING)
