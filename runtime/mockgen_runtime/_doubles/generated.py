"""The shape of a generated class."""

from __future__ import annotations

import sys
from types import FunctionType
from typing import Any

from .._core import heard
from .._cpython import is_coroutine
from .._errors import StaleMockError
from .._model import (
    MISSING,
    POSITIONAL_ONLY,
    Member,
    Parameter,
    Shape,
    Signature,
    attribute_member,
    class_attribute,
    parameters_of,
    set_defaults,
)
from .._read import (
    ATTRIBUTE_HOOKS,
    Access,
    Declared,
    Method,
    declaration,
    definition,
    method_of,
    parameters_behind,
    signature_from,
)
from .._text import regeneration_command, snake_case
from .._types import annotations_of, return_annotation
from .declarations import DEFAULT, OVERLOADS, Attribute
from .entries import entry_for
from .staleness import change_in, is_gone, is_written
from .stand_in import Target

_BINDINGS: dict[type, Any] = {
    FunctionType: "instance",
    classmethod: "class",
    staticmethod: "static",
}
_NOT_MEMBERS = {"__init__", "__eq__", "__ne__", "__hash__", "__repr__", *ATTRIBUTE_HOOKS}


class GeneratedShape(Shape):
    def __init__(self, mock_class: type, target: Target) -> None:
        super().__init__(str(target))
        self.mock_class = mock_class
        self.has_views = True
        self._name = mock_class.__name__
        self.target = target
        self.variables = target.variables
        self._body = body = dict(vars(mock_class))
        module = sys.modules.get(body.get("__module__", ""))
        self.namespace = vars(module) if module else {}
        self.hooks = {name: body[name] for name in ATTRIBUTE_HOOKS if name in body}
        # The target has a base class that the generator could not read.
        self.is_incomplete = body.get("_mockgen_incomplete", False)
        for name, value in body.items():
            if isinstance(value, property):
                self.attributes[name] = Access(bool(value.fset), bool(value.fdel), True)
            elif isinstance(value, Attribute):
                self.attributes[name] = Access(value.writable, value.writable)
            elif type(value) in _BINDINGS and name not in _NOT_MEMBERS:
                function = getattr(value, "__func__", value)
                self.methods[name] = method = Method(
                    function,
                    _BINDINGS[type(value)],
                    is_coroutine(function.__code__),
                    "call_awaitable" in function.__code__.co_names,
                )
                setattr(mock_class, name, entry_for(name, method))

    def real_class(self) -> type | None:
        return self.target.resolve()

    def prepare(self) -> None:
        """Give the generated methods what only the real ones know."""
        self.label = snake_case(self.target.qualname.rpartition(".")[2])
        for name, method in self.methods.items():
            function = method.like
            self._restore_mangled_names(name, function)
            defaults = (*(function.__defaults__ or ()), *(function.__kwdefaults__ or {}).values())
            if any(default is DEFAULT for default in defaults):
                set_defaults(function, self._with_real_defaults(name, parameters_of(function)))
        self.drop_false_descriptor()
        super().prepare()

    def method_member(self, name: str) -> Member:
        method = self.methods[name]
        function = method.like

        def signature(declared: FunctionType) -> Signature:
            parameters = parameters_of(declared)
            if declared is not function:
                parameters = self._with_real_defaults(name, parameters)
            keywords = self._body.get("_mockgen_keywords", {}).get(name)
            return signature_from(name, declared, parameters, method.binding != "static", keywords)

        member = Member(
            signature(function),
            function.__globals__,
            is_async=method.is_coroutine,
            gives_awaitable=method.gives_awaitable,
            overloads=[signature(each) for each in self._body.get(OVERLOADS, {}).get(name, ())],
            only_overloads="bind" in function.__code__.co_names,
        )
        if member.signature.returns in ("Any", MISSING):  # the real code may show that it is None
            mro = getattr(self.real_class(), "__mro__", ())
            member.owner = next((base for base in mro if name in vars(base)), None)
            member.function = definition(class_attribute(member.owner, name), name)
        return member

    def attribute_member(self, name: str) -> Member:
        return attribute_member(name, "get", self._annotation(name), self.namespace)

    def _annotation(self, name: str) -> object:
        if self.is_property(name):
            return return_annotation(self._body[name].fget)
        if name not in self.attributes:
            return return_annotation(self.hooks.get("__getattr__"))
        return annotations_of(self.mock_class).get(name, MISSING)

    def make_member(self, key: str) -> Member:
        name = key.partition(".")[0]
        is_listed = name in self.methods or name in self.attributes
        # A test that has not imported the target does not pay for importing it.
        is_compared = is_listed and self.target.module in sys.modules
        real_class = self.real_class() if is_compared else None
        if is_compared and real_class is None and is_gone(self.target):
            raise heard(self._stale(f"{self.title} has been removed, but {self._name} has not."))
        if real_class and (
            change := change_in(real_class, self.target, name, self.methods.get(name))
        ):
            text = f"{self.title}.{name} {change}, so {self._name} is older than its target."
            raise heard(self._stale(text))
        return super().make_member(key)

    def is_open(self) -> bool:
        """What an unreadable base declares is adopted from the real class, if that can tell."""
        if not self.is_incomplete:
            return False
        real_class = self.real_class()
        return real_class is None or any(declaration(real_class, each) for each in ATTRIBUTE_HOOKS)

    def should_list(self, declared: Declared) -> bool:
        return not self.is_incomplete and is_written(declared)

    def staleness(self, name: str) -> Exception | None:
        real_class = self.real_class()
        declared = declaration(real_class, name) if real_class else None
        if name.startswith("_") or declared is None or not self.should_list(declared):
            return None
        return self._stale(
            f"{self.title} has {name!r}, but {self._name} does not: "
            "the mock is older than its target, or type checkers cannot see that member."
        )

    def _stale(self, text: str) -> StaleMockError:
        command = regeneration_command(self.namespace.get("__file__", ""))
        return StaleMockError(f"{text}\nRun `{command}`.")

    def _real_parameters(self, name: str) -> list[Parameter]:
        real = class_attribute(self.real_class(), name)
        method = None if real is MISSING else method_of(real, name)
        return parameters_behind(method.like, name) if method else []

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
        prefix = f"_{self._name.lstrip('_')}__"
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
