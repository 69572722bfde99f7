"""The record of a generated class, with what only the running target can tell."""

from __future__ import annotations

from functools import cache, partial
from types import FunctionType
from typing import Any

from .._cpython import is_coroutine
from .._model import (
    ANY,
    ATTRIBUTE_HOOKS,
    DEFAULT,
    MISSING,
    POSITIONAL_ONLY,
    Access,
    Annotations,
    Binding,
    ClassRecord,
    Member,
    Method,
    Parameter,
    Signature,
    Type,
    attribute_member,
    code_of,
    parameters_of,
    set_defaults,
    without_receiver,
)
from .._read import describe_class
from .._types import annotations_for, annotations_of, place_of, read_type, signature_for
from .declarations import OVERLOADS, Attribute
from .stand_in import Target

_BINDINGS: dict[type, Binding] = {
    FunctionType: "instance",
    classmethod: "class",
    staticmethod: "static",
}
_NOT_MEMBERS = {"__init__", "__eq__", "__ne__", "__hash__", "__repr__", *ATTRIBUTE_HOOKS}


def describe_generated(mock_class: type, target: Target) -> ClassRecord:
    body = _Body(mock_class, target)
    hooks = [name for name in ATTRIBUTE_HOOKS if name in body.values]
    names = [*body.methods, *body.attributes, *hooks]
    # It is incomplete if the target has a base class that the generator could not read.
    is_complete = not body.values.get("_mockgen_incomplete", False)
    return ClassRecord(
        str(target),
        body.methods,
        body.attributes,
        hooks,
        names,
        cache(body.member),
        lambda name: name in names or is_complete,
    )


class _Body:
    def __init__(self, mock_class: type, target: Target) -> None:
        self._class = mock_class
        self._target = target
        self.values = dict(vars(mock_class))
        self.methods: dict[str, Method] = {}
        self.attributes: dict[str, Access] = {}
        for name, value in self.values.items():
            if isinstance(value, property):
                self.attributes[name] = Access(bool(value.fset), bool(value.fdel), True)
            elif isinstance(value, Attribute):
                self.attributes[name] = Access(value.writable, value.writable)
            elif type(value) in _BINDINGS and name not in _NOT_MEMBERS:
                self.methods[name] = _method(value)

    def member(self, name: str) -> Member | None:
        if name in self.methods:
            member = self._method_member(name)
        elif name in self.attributes or (name == "__getattr__" and name in self.values):
            member = attribute_member(name, "get", Annotations(partial(self._attribute_type, name)))
        else:
            return None
        return member.replace(variables=self._target.variables)

    def _attribute_type(self, name: str, use: str, declared_only: bool) -> Type | None:
        real_class = self._target.resolve() if self._target.is_loaded() else None
        if real := describe_class(real_class).member(name) if real_class else None:
            types = real.signature.annotations
            # A file does not show which types its checker inferred, or took from a descriptor.
            if declared_only and types.get(use, declared_only) in (None, Type(ANY)):
                return None
            if field := types.get("field", declared_only):  # only a running Django model tells
                return field
        value = self.values[name]
        if isinstance(value, Attribute):
            place = place_of(self._class, None, not declared_only)._replace(local={})
            found = read_type(annotations_of(self._class).get(name, Any), place)
            return None if declared_only and hasattr(found.origin, "__get__") else found
        if use == "value" and (setter := getattr(value, "fset", None)):
            return annotations_for(setter).get(parameters_of(setter)[1].name, declared_only)
        return annotations_for(getattr(value, "fget", value)).get("return", declared_only)

    def _method_member(self, name: str) -> Member:
        method = self.methods[name]
        function, calls = method.like, method.like.__code__.co_names
        self._restore_mangled_names(name, function)
        set_defaults(function, self._with_real_defaults(name, method))
        overloads = [_method(each) for each in self.values.get(OVERLOADS, {}).get(name, ())]
        member = Member(
            self._signature(name, method),
            is_async=method.is_coroutine,
            gives_awaitable="call_awaitable" in calls,
            overloads=[self._signature(name, each) for each in overloads],
            only_overloads="bind" in calls,
            binding=method.binding,
            like=function,
        )
        is_untyped = annotations_of(function).get("return", "Any") == "Any"
        real = self._real(name) if is_untyped or self._target.is_loaded() else None
        return _corrected(member, real, is_untyped) if real else member

    def _signature(self, name: str, method: Method) -> Signature:
        parameters = self._with_real_defaults(name, method)
        keywords = self.values.get("_mockgen_keywords", {}).get(name)
        has_receiver = method.binding != "static"
        return signature_for(name, method.like, parameters, has_receiver, keywords=keywords)

    def _real(self, name: str) -> Member | None:
        real_class = self._target.resolve()
        real = describe_class(real_class).member(name) if real_class else None
        return real if real and real.kind == "call" else None

    def _with_real_defaults(self, name: str, method: Method) -> list[Parameter]:
        """A file holds only literal defaults. The others are the real function's."""
        parameters = parameters_of(method.like)
        if not any(p.default is DEFAULT or p.default is ... for p in parameters):
            return parameters
        real = member.signature.parameters if (member := self._real(name)) else []
        own = parameters if method.binding == "static" else without_receiver(parameters)
        defaults = {p.name: p.default for p in real}
        if len(real) == len(own):
            pairs = zip(own, real, strict=True)
            defaults = {p.name: q.default for p, q in pairs if p.kind == POSITIONAL_ONLY} | defaults

        def default(p: Parameter) -> object:
            if p.default is not DEFAULT and p.default is not ...:
                return p.default
            found = defaults.get(p.name, MISSING)
            return DEFAULT if found is MISSING else found

        return [p._replace(default=default(p)) for p in parameters]

    def _restore_mangled_names(self, name: str, function: FunctionType) -> None:
        """Python turns a parameter `__key` into `_MockX__key`, where the target has `_X__key`."""
        prefix, code = f"_{self._class.__name__.lstrip('_')}__", function.__code__
        is_mangled = any(local.startswith(prefix) for local in code.co_varnames)
        if not is_mangled or (real := self._real(name)) is None:
            return
        names = [p.name for p in real.signature.parameters if "__" in p.name]
        renamed = {f"{prefix}{each.partition('__')[2]}": each for each in names}
        function.__code__ = code.replace(
            co_varnames=tuple(renamed.get(local, local) for local in code.co_varnames)
        )
        if keywords := function.__kwdefaults__:
            function.__kwdefaults__ = {renamed.get(k, k): v for k, v in keywords.items()}


def _method(value: Any) -> Method:
    function = getattr(value, "__func__", value)
    return Method(function, _BINDINGS[type(value)], is_coroutine(function.__code__))


def _corrected(member: Member, real: Member, is_untyped: bool) -> Member:
    """A checker sees neither what an untyped decorator does, nor that a body returns nothing."""
    if real.is_wrapped and real.function and real.gap is None:
        defined = parameters_of(real.function)[real.binding != "static" :]
        is_as_defined = _outline(member) == (is_coroutine(code_of(real.function)), _names(defined))
        if is_as_defined and _outline(real) != _outline(member):
            return real
    member = member.replace(function=real.function, is_wrapped=real.is_wrapped)
    if not is_untyped or member.overloads:
        return member

    def result(declared_only: bool) -> Type | None:
        if declared_only:
            return None
        return Type(None if real.signature.annotations.get("return") == Type(None) else ANY)

    return member.replace(signature=member.signature.giving(result))


def _outline(member: Member) -> tuple[bool, list[str]]:
    return member.is_coroutine, _names(member.signature.parameters)


def _names(parameters: list[Parameter]) -> list[str]:
    return [p.name for p in parameters]
