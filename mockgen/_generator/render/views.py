"""What `when(mock)` and `verify(mock)` are to a type checker."""

from __future__ import annotations

from dataclasses import replace

from ..model import (
    ANY,
    ANY_CALL,
    NONE,
    STR,
    Attribute,
    Kind,
    Method,
    MockClass,
    Name,
    Parameter,
    Signature,
    Spelling,
    Visibility,
    joined,
    subscript,
)
from . import vocabulary as v
from .functions import any_call, heading, ignoring, overloads_for, receiver_name, takes_any_keyword
from .names import Names, Scope
from .prepared import Heading, View

# Any other result than `object` gives these is, to a checker, a faulty override.
_OF_OBJECT: dict[str, list[Spelling]] = {"__str__": [], "__format__": [(STR,)]}
_NOT_OBJECTS = ignoring(
    "override", "reportIncompatibleMethodOverride", "incompatible-method-override"
)
_ONLY_IN_ANNOTATIONS = ignoring(pyright="reportGeneralTypeIssues")
_UNPAIRED = ignoring(mypy="misc")
_ANY_NAME = Method(
    "__getattr__",
    "instance",
    Signature((Parameter("name", Kind.POSITIONAL, (STR,), (STR,)),), (ANY,), (ANY,)),
)


class Views:
    """Makes the views of a file's mocks.

    An attribute that can be called needs a class of its own in each view, to have a `__call__`.
    Those with no known type all use the same few, which are `shared`.
    """

    def __init__(self, names: Names) -> None:
        self._names = names
        self.shared: dict[tuple[bool, bool], View] = {}

    def of(self, mock: MockClass, name: str, scope: Scope, *, stubs: bool) -> list[View]:
        """A view, and before it the classes that only it needs."""
        generic = [scope.text(subscript(v.GENERIC, *mock.variables))] if mock.variables else []
        own: list[View] = []

        def type_of(attribute: Attribute) -> str:
            if not attribute.calls:
                return scope.text(_attribute(attribute, stubs))
            if attribute.type == (ANY,) and attribute.written in ((ANY,), None):
                return self._untyped(attribute.written is not None, stubs)
            words = "".join(word[:1].upper() + word[1:] for word in attribute.name.split("_"))
            own.append(_callable(self._names.fresh(name + words), attribute, generic, scope, stubs))
            return scope.text(subscript((own[-1].name,), *mock.variables))

        shown = [member for member in mock.members if member.visibility != Visibility.CHECKER]
        attributes = [(each.name, type_of(each)) for each in shown if isinstance(each, Attribute)]
        methods = {member.name: member for member in shown if isinstance(member, Method)}
        if mock.has_unknown_base:
            methods.setdefault(_ANY_NAME.name, _ANY_NAME)
        functions = []
        for method in methods.values():
            if method.name == "__getattr__":
                assert method.signature
                returns = type_of(_dynamic(method.signature, methods.get("__setattr__")))
                functions.append(_definition(method.name, method.signature, (returns,), scope))
            elif _is_as_in_object(method):
                functions.append(_text_method(method, scope, stubs))
            elif method.name not in ("__setattr__", "__delattr__"):
                functions += _method(method, scope, stubs, _comment(method.name, methods))
        return [*own, View(name, generic, attributes, functions)]

    def _untyped(self, is_writable: bool, stubs: bool) -> str:
        key = (is_writable, stubs)
        if key not in self.shared:
            name = f"_{'When' if stubs else 'Verify'}{'' if is_writable else 'ReadOnly'}Any"
            attribute = Attribute(name, (ANY,), (ANY,) if is_writable else None, calls=(ANY_CALL,))
            scope = Scope(self._names)
            self.shared[key] = _callable(self._names.fresh(name), attribute, [], scope, stubs)
        return self.shared[key].name


def _callable(
    name: str, attribute: Attribute, generic: list[str], scope: Scope, stubs: bool
) -> View:
    call = Method("__call__", "static", None, attribute.calls)
    base = _attribute(attribute, stubs)
    is_flagged = any(isinstance(each, Name) and each.is_for_checkers for each in base)
    comment = _ONLY_IN_ANNOTATIONS * is_flagged
    return View(name, [scope.text(base), *generic], [], _method(call, scope, stubs, ""), comment)


def _is_as_in_object(method: Method) -> bool:
    if method.name not in _OF_OBJECT or method.overloads or not method.signature:
        return False
    types = [p.type for p in method.signature.parameters if p.kind <= Kind.POSITIONAL]
    is_whole = len(types) == len(method.signature.parameters)
    return is_whole and types in (_OF_OBJECT[method.name], [(ANY,)] * len(_OF_OBJECT[method.name]))


def _text_method(method: Method, scope: Scope, stubs: bool) -> Heading:
    assert method.signature
    returns = subscript(v.TEXT_STUB, _answered(method.signature)) if stubs else (STR,)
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


def _attribute(attribute: Attribute, stubs: bool) -> Spelling:
    if attribute.written is None:
        return subscript(v.READ_ONLY_STUB, attribute.type) if stubs else (v.READ_ONLY_CHECK,)
    if stubs:
        return subscript(v.ATTRIBUTE_STUB, attribute.type, attribute.written)
    return subscript(v.ATTRIBUTE_CHECK, attribute.written)


def _dynamic(getter: Signature, setter: Method | None) -> Attribute:
    """Any attribute of a class with `__getattr__`."""
    read = getter.result
    written = setter.signature.parameters[-1].type if setter and setter.signature else read
    return Attribute("dynamic", read, written, calls=(ANY_CALL,) if read == (ANY,) else ())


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
