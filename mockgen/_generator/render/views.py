"""What `when(mock)` and `verify(mock)` are to a type checker."""

from __future__ import annotations

from dataclasses import replace

from ..model import (
    ANY,
    NONE,
    Attribute,
    Kind,
    Member,
    Method,
    Signature,
    Spelling,
    Visibility,
    joined,
    subscript,
)
from . import vocabulary as v
from .functions import any_call, heading, ignoring, overloads_for, receiver_name, takes_any_keyword
from .names import Scope
from .prepared import Heading, View

# Any other result than `object` gives these is, to a checker, a faulty override.
_OF_OBJECT: dict[str, list[Spelling]] = {"__str__": [], "__format__": [(v.STR,)]}
_NOT_OBJECTS = ignoring(
    "override", "reportIncompatibleMethodOverride", "incompatible-method-override"
)
_UNPAIRED = ignoring(mypy="misc")


def view(name: str, bases: str, members: tuple[Member, ...], scope: Scope, *, stubs: bool) -> View:
    shown = [member for member in members if member.visibility != Visibility.CHECKER]
    attributes = [
        (each.name, scope.text(_attribute(each.type, each.written, stubs)))
        for each in shown
        if isinstance(each, Attribute)
    ]
    methods = {member.name: member for member in shown if isinstance(member, Method)}
    functions = []
    for method in methods.values():
        if method.name == "__getattr__":
            functions.append(_dynamic(method, methods.get("__setattr__"), scope, stubs))
        elif _is_as_in_object(method):
            functions.append(_text_method(method, scope, stubs))
        elif method.name not in ("__setattr__", "__delattr__"):
            functions += _method(method, scope, stubs, _comment(method.name, methods))
    return View(name, bases, attributes, functions)


def _is_as_in_object(method: Method) -> bool:
    if method.name not in _OF_OBJECT or method.overloads or not method.signature:
        return False
    types = [p.type for p in method.signature.parameters if p.kind <= Kind.POSITIONAL]
    is_whole = len(types) == len(method.signature.parameters)
    return is_whole and types in (_OF_OBJECT[method.name], [(ANY,)] * len(_OF_OBJECT[method.name]))


def _text_method(method: Method, scope: Scope, stubs: bool) -> Heading:
    assert method.signature
    returns = subscript(v.TEXT_STUB, _answered(method.signature)) if stubs else (v.STR,)
    return _definition(method.name, method.signature, returns, scope)


def _comment(name: str, methods: dict[str, Method]) -> str:
    if name in _OF_OBJECT:
        return _NOT_OBJECTS
    # mypy holds `__iadd__` to the parameters of `__add__`.
    forward = methods.get(f"__{name[3:]}") if name.startswith("__i") else None
    if forward is None:
        return ""
    ours, theirs = (
        [[p.type for p in s.parameters] for s in _signatures(m)] for m in (methods[name], forward)
    )
    return "" if ours == theirs else _UNPAIRED


def _signatures(method: Method) -> tuple[Signature, ...]:
    return method.overloads or ((method.signature,) if method.signature else ())


def _attribute(read: Spelling, written: Spelling | None, stubs: bool) -> Spelling:
    if written is None:
        return subscript(v.READ_ONLY_STUB, read) if stubs else (v.READ_ONLY_CHECK,)
    if stubs:
        return subscript(v.ATTRIBUTE_STUB, read, written)
    return subscript(v.ATTRIBUTE_CHECK, written)


def _dynamic(getter: Method, setter: Method | None, scope: Scope, stubs: bool) -> Heading:
    assert getter.signature
    read = getter.signature.result
    written = setter.signature.parameters[-1].type if setter and setter.signature else read
    return _definition(getter.name, getter.signature, _attribute(read, written, stubs), scope)


def _method(method: Method, scope: Scope, stubs: bool, comment: str) -> list[Heading]:
    signatures = [
        replace(each, positional_receiver=True)
        if method.binding != "instance" and takes_any_keyword(each)
        else each
        for each in _signatures(method)
    ]
    if len(signatures) == 1:
        (only,) = signatures
        return [_definition(method.name, only, _stub(only) if stubs else NONE, scope, comment)]
    implementation = any_call(signatures)
    # Versions of mypy report an unpaired operator at the first line or at the last.
    inner = "" if comment == _UNPAIRED else comment
    overloads = [
        replace(
            _definition(method.name, each, _stub(each) if stubs else NONE, scope, inner),
            decorators=[scope.name(v.OVERLOAD) + ("" if index else comment)],
        )
        for index, each in enumerate(overloads_for(implementation, signatures))
    ]
    return [*overloads, _definition(method.name, implementation, (ANY,), scope, comment)]


def _definition(
    name: str, signature: Signature, returns: Spelling, scope: Scope, comment: str = ""
) -> Heading:
    receiver = receiver_name("self", signature)
    return heading(name, receiver, signature, returns, scope, comment=comment, has_defaults=False)


def _answered(signature: Signature) -> Spelling:
    return ("[", *joined(", ", [p.packed for p in signature.parameters]), "]")


def _stub(signature: Signature) -> Spelling:
    kind = v.STUB if signature.style == "plain" else v.ASYNC_STUB
    return subscript(kind, _answered(signature), signature.result)
