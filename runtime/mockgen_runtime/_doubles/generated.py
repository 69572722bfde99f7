"""The members of one mock class, worked out once and shared by all its mocks."""

from __future__ import annotations

import sys
from types import FunctionType
from typing import Any

from .._reflect.lookup import MISSING, Target, class_attribute
from .._reflect.member import Kind, Member, attribute_member, real_member, return_annotation
from .._reflect.signature import (
    POSITIONAL_ONLY,
    Parameter,
    Signature,
    parameters_of,
    real_parameters,
    set_defaults,
    without_receiver,
)
from .declarations import DEFAULT, OVERLOADS, Attribute, ClassMethod, StaticMethod

_COROUTINE = 0x80
_METHOD_TYPES = (FunctionType, StaticMethod, ClassMethod)
_ATTRIBUTE_HOOKS = ("__getattr__", "__setattr__", "__delattr__")
_NOT_MEMBERS = {"__init__", "__eq__", "__ne__", "__hash__", "__repr__", *_ATTRIBUTE_HOOKS}


class Members(dict[str, Member]):
    """Members by key. Each is made when first used, so big classes cost no more than small ones."""

    def __init__(self, shape: Shape) -> None:
        self._shape = shape

    def __missing__(self, key: str) -> Member:
        return self.setdefault(key, self._shape.make_member(key))


class Shape:
    """With no arguments, the shape of something intercepted: its members are added one by one."""

    def __init__(self, mock_class: type | None = None, target: Target | None = None) -> None:
        self.mock_class = mock_class
        self.target = target
        body = dict(vars(mock_class)) if mock_class else {}
        module = sys.modules.get(body.get("__module__", ""))
        self.namespace: dict[str, Any] = vars(module) if module else {}
        self.members = Members(self)
        self.methods: dict[str, Any] = {}
        self.attributes: dict[str, property | Attribute] = {}
        self.hooks = {name: body[name] for name in _ATTRIBUTE_HOOKS if name in body}
        # The target has a base class that the generator could not read.
        self.is_incomplete: bool = body.get("_mockgen_incomplete", False)
        self.front: Any = None
        self.ready = False
        self._overloads: dict[str, list[FunctionType]] = body.get(OVERLOADS, {})
        for name, value in body.items():
            if isinstance(value, (property, Attribute)):
                self.attributes[name] = value
            elif isinstance(value, _METHOD_TYPES) and name not in _NOT_MEMBERS:
                self.methods[name] = value

    def real_class(self) -> type | None:
        return self.target.resolve() if self.target else None

    def prepare(self) -> None:
        """Give the generated methods what only the real ones know."""
        for name, method in self.methods.items():
            function = getattr(method, "__func__", method)
            self._restore_mangled_names(name, function)
            defaults = (*(function.__defaults__ or ()), *(function.__kwdefaults__ or {}).values())
            if any(default is DEFAULT for default in defaults):
                set_defaults(function, self._with_real_defaults(name, parameters_of(function)))
        self.ready = True

    def make_member(self, key: str) -> Member:
        if key in self.methods:
            return self._method(key)
        name, _, use = key.rpartition(".")
        if use not in ("set", "delete") or not name:
            return attribute_member(key, "get", self._attribute_type(key), self.namespace)
        kind: Kind = "set" if use == "set" else "delete"
        return attribute_member(name, kind, None, self.namespace)

    def adopt(self, name: str, function: FunctionType) -> Member:
        """Make a member of a real method that is not generated, such as a private one."""
        if name not in self.members:
            self.members[name] = real_member(name, function, receiver=True)
        return self.members[name]

    def allows(self, name: str, kind: Kind) -> bool:
        """Whether an attribute can be set or deleted."""
        declared = self.attributes.get(name)
        if isinstance(declared, property):
            return (declared.fset if kind == "set" else declared.fdel) is not None
        return declared is None or declared.writable

    def _method(self, name: str) -> Member:
        method = self.methods[name]
        function = getattr(method, "__func__", method)

        def signature(declared: FunctionType) -> Signature:
            parameters = parameters_of(declared)
            if declared is not function:
                parameters = self._with_real_defaults(name, parameters)
            if not isinstance(method, StaticMethod):
                parameters = without_receiver(parameters)
            return Signature(name, parameters, return_annotation(declared))

        code = function.__code__
        return Member(
            signature(function),
            function.__globals__,
            is_async=bool(code.co_flags & _COROUTINE) or "call_awaitable" in code.co_names,
            overloads=[signature(overload) for overload in self._overloads.get(name, ())],
        )

    def _attribute_type(self, name: str) -> object:
        declared = self.attributes.get(name)
        if isinstance(declared, property):
            return return_annotation(declared.fget)
        if declared is None:
            return return_annotation(self.hooks.get("__getattr__"))
        return getattr(self.mock_class, "__annotations__", {}).get(name, MISSING)

    def _real_parameters(self, name: str) -> list[Parameter]:
        real = class_attribute(self.real_class(), name)
        real = getattr(real, "__func__", real)
        return real_parameters(real) if callable(real) else []

    def _with_real_defaults(self, name: str, parameters: list[Parameter]) -> list[Parameter]:
        real = self._real_parameters(name)
        by_name = {p.name: p.default for p in real}

        def default(index: int, p: Parameter) -> object:
            if p.default is not DEFAULT and p.default is not ...:
                return p.default
            found = by_name.get(p.name, MISSING)
            if found is MISSING and p.kind == POSITIONAL_ONLY and len(real) == len(parameters):
                found = real[index].default
            return DEFAULT if found is MISSING else found

        return [p._replace(default=default(i, p)) for i, p in enumerate(parameters)]

    def _restore_mangled_names(self, name: str, function: FunctionType) -> None:
        """Python turns a parameter `__key` into `_MockX__key`, where the target has `_X__key`."""
        prefix = f"_{getattr(self.mock_class, '__name__', '').lstrip('_')}__"
        code = function.__code__
        if not any(local.startswith(prefix) for local in code.co_varnames):
            return
        real = [p.name for p in self._real_parameters(name)]
        renamed = {f"{prefix}{each.partition('__')[2]}": each for each in real if "__" in each}
        function.__code__ = code.replace(
            co_varnames=tuple(renamed.get(local, local) for local in code.co_varnames)
        )
        if keywords := function.__kwdefaults__:
            function.__kwdefaults__ = {renamed.get(k, k): v for k, v in keywords.items()}
