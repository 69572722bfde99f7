"""The members of a mock class: a signature each, and one line that delegates."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..model import NONE, Attribute, Kind, Member, Method, Signature, Visibility, subscript
from . import vocabulary as v
from .functions import any_call, heading, ignoring, overloads_for, receiver_name, takes_any_keyword
from .names import Scope
from .prepared import Delegation, Heading, Members, MethodText, PropertyText, VariableText

_OPERATIONS = {"plain": "call", "async": "call_async", "awaitable": "call_awaitable"}
# The verb, the handler's operation and its arguments.
_HOOKS = {
    "__getattr__": ("return ", "lookup", "name"),
    "__setattr__": ("", "assign", "name, value"),
    "__delattr__": ("", "remove", "name"),
}
_OVERRIDES = "reportIncompatibleMethodOverride, reportIncompatibleVariableOverride"
# Checkers differ on the line they blame, so these go on the first decorator and on every `def`.
_COMMENTS = {
    Visibility.FORCED: ignoring(
        "assignment, misc, override, type-var", _OVERRIDES, "incompatible-method-override"
    ),
    Visibility.DOUBTED: ignoring(pyright=_OVERRIDES),
}


def members_text(members: list[Member], scope: Scope) -> Members:
    found = Members([], [])
    for member in members:
        comment = _COMMENTS.get(member.visibility, "")
        if isinstance(member, Method):
            found.functions.append(_method(member, scope, comment))
        elif member.is_property:
            found.functions.append(_property(member, scope, comment))
        else:
            found.variables.append(_variable(member, scope, comment))
    return found


def keyword_tuples(members: Sequence[Member]) -> Iterator[tuple[str, str]]:
    """The methods whose `**kwargs` is a TypedDict, each with the names that may end up in it."""
    for method in (member for member in members if isinstance(member, Method)):
        signatures = method.overloads or ((method.signature,) if method.signature else ())
        packing = [each.keywords for each in signatures if takes_any_keyword(each)]
        if not packing or None in packing:
            continue
        names = {name for keywords in packing for name in keywords or ()}
        # An implementation may leave to `**kwargs` what an overload has a parameter for.
        named = (p for each in method.overloads for p in each.parameters)
        names |= {f'"{p.name}"' for p in named if p.kind in (Kind.POSITIONAL, Kind.KEYWORD_ONLY)}
        yield method.name, _tuple(sorted(names))


def _tuple(items: list[str]) -> str:
    return f"({', '.join(items)}{',' * (len(items) == 1)})"


def _variable(attribute: Attribute, scope: Scope, comment: str) -> VariableText:
    type_ = attribute.type
    if attribute.is_class_variable and attribute.visibility != Visibility.RUN_TIME:
        type_ = subscript(v.CLASS_VAR, type_)
    arguments = "writable=False" if attribute.written is None else ""
    maker = scope.name(v.ATTRIBUTE)
    return VariableText(attribute.name, scope.text(type_), maker, arguments, comment)


def _property(attribute: Attribute, scope: Scope, comment: str) -> PropertyText:
    type_ = scope.text(attribute.type)
    return PropertyText(
        attribute.name,
        scope.name(v.PROPERTY),
        type_,
        {"NoReturn": "raise ", "None": ""}.get(type_, "return "),
        None if attribute.written is None else scope.text(attribute.written),
        attribute.setter_parameter,
        attribute.is_deletable,
        comment,
    )


def _method(method: Method, scope: Scope, comment: str) -> MethodText:
    def define(signature: Signature, above: Sequence[str] = (), has_body: bool = False) -> Heading:
        binding = [scope.name(v.BINDINGS[method.binding])] if method.binding != "instance" else []
        return heading(
            method.name,
            _receiver(method, signature),
            signature,
            signature.returns,
            scope,
            decorators=[*above, *binding],
            comment=comment,
            is_async=signature.style == "async",
            has_body=has_body,
        )

    signature = method.signature or any_call(method.overloads)
    overloads = [
        define(each, [scope.name(v.OVERLOAD) + ("" if index else comment)])
        for index, each in enumerate(overloads_for(signature, method.overloads))
    ]
    if method.visibility == Visibility.CHECKER:
        return MethodText([*overloads, define(signature)], None)
    function = define(signature, has_body=True)
    return MethodText(overloads, _delegation(function, method, signature, scope))


def _receiver(method: Method, signature: Signature) -> str | None:
    if method.binding == "static":
        return None
    return receiver_name("cls" if method.binding == "class" else "self", signature)


def _delegation(
    function: Heading, method: Method, signature: Signature, scope: Scope
) -> Delegation:
    names = [p.name for p in signature.parameters]
    receiver = _receiver(method, signature)
    handler = f"{receiver}._mockgen" if receiver else scope.names.local(v.STATIC, names)
    if method.name in _HOOKS:
        verb, operation, arguments = _HOOKS[method.name]
        return Delegation(function, verb, handler, operation, arguments)
    values = _tuple(names)
    if method.signature is None:
        values = f'{handler}.bind("{method.name}", args, kwargs)'
    verb = "raise " if signature.never_returns else "" if signature.returns == NONE else "return "
    verb += "await " * (signature.style == "async")
    operation = _OPERATIONS[signature.style]
    return Delegation(function, verb, handler, operation, f'"{method.name}", {values}')
