"""The members of a mock class: a signature each, and one line that delegates."""

from __future__ import annotations

from ..model import (
    NO_LITERAL,
    NONE,
    Attribute,
    Member,
    Method,
    Parameter,
    Signature,
    Visibility,
    subscript,
)
from . import vocabulary as v
from .functions import any_call, heading, ignoring, overloads_for, receiver_name
from .names import Scope

Paragraph = list[str]

_CALLS = {"plain": "{}.call", "async": "await {}.call_async", "awaitable": "{}.call_awaitable"}
_HOOKS = {
    "__getattr__": "return self._mockgen.lookup(name)",
    "__setattr__": "self._mockgen.assign(name, value)",
    "__delattr__": "self._mockgen.remove(name)",
}
_OVERRIDES = "reportIncompatibleMethodOverride, reportIncompatibleVariableOverride"
_COMMENTS = {
    Visibility.FORCED: ignoring(
        "assignment, misc, override, type-var", _OVERRIDES, "incompatible-method-override"
    ),
    Visibility.DOUBTED: ignoring(pyright=_OVERRIDES),
}


def paragraphs(members: list[Member], scope: Scope) -> list[Paragraph]:
    variables = [m for m in members if isinstance(m, Attribute) and not m.is_property]
    found = [[_variable(each, scope) for each in variables]] if variables else []
    for member in members:
        if isinstance(member, Method):
            found += _marked(member, _method(member, scope))
        elif member.is_property:
            found += _marked(member, _property(member, scope))
    return found


def _marked(member: Member, found: list[Paragraph]) -> list[Paragraph]:
    """Checkers differ on the line they blame: the first decorator, or any `def`."""
    if member.visibility not in _COMMENTS:
        return found
    is_split = not isinstance(member, Method) or bool(member.overloads)
    return [
        [
            line + _COMMENTS[member.visibility]
            if line.startswith(("def ", "async def ")) or (is_split and not (i or j))
            else line
            for j, line in enumerate(paragraph)
        ]
        for i, paragraph in enumerate(found)
    ]


def _variable(attribute: Attribute, scope: Scope) -> str:
    type_ = attribute.type
    if attribute.is_class_variable and attribute.visibility != Visibility.RUN_TIME:
        type_ = subscript(v.CLASS_VAR, type_)
    arguments = "writable=False" if attribute.written is None else ""
    comment = _COMMENTS.get(attribute.visibility, "")
    return (
        f"{attribute.name}: {scope.text(type_)} = {scope.name(v.ATTRIBUTE)}({arguments}){comment}"
    )


def _property(attribute: Attribute, scope: Scope) -> list[Paragraph]:
    name, type_ = attribute.name, scope.text(attribute.type)
    verb = {"NoReturn": "raise ", "None": ""}.get(type_, "return ")
    found = [
        [
            f"@{scope.name(v.PROPERTY)}",
            f"def {name}(self) -> {type_}:",
            f'    {verb}self._mockgen.get("{name}")',
        ]
    ]
    if attribute.written is not None:
        value = attribute.setter_parameter
        found.append(
            [
                f"@{name}.setter",
                f"def {name}(self, {value}: {scope.text(attribute.written)}) -> None:",
                f'    self._mockgen.set("{name}", {value})',
            ]
        )
    if attribute.is_deletable:
        found.append(
            [
                f"@{name}.deleter",
                f"def {name}(self) -> None:",
                f'    self._mockgen.delete("{name}")',
            ]
        )
    return found


def _method(method: Method, scope: Scope) -> list[Paragraph]:
    lines = []
    signature = method.signature or any_call(method.overloads)
    for overload in overloads_for(signature, method.overloads):
        lines.append(f"@{scope.name(v.OVERLOAD)}")
        lines += _definition(method, overload, scope, is_overload=True)
    lines += _definition(method, signature, scope, is_overload=False)
    if method.visibility != Visibility.CHECKER:
        lines.append(f"    {_HOOKS.get(method.name) or _delegation(method, signature, scope)}")
    return [lines]


def _receiver(method: Method, signature: Signature) -> str | None:
    if method.binding == "static":
        return None
    return receiver_name("cls" if method.binding == "class" else "self", signature)


def _definition(
    method: Method, signature: Signature, scope: Scope, *, is_overload: bool
) -> list[str]:
    has_body = not is_overload and method.visibility != Visibility.CHECKER

    def default(p: Parameter) -> str:
        return scope.name(v.DEFAULT) if p.default == NO_LITERAL and has_body else str(p.default)

    decorators = (
        [f"@{scope.name(v.BINDINGS[method.binding])}"] if method.binding != "instance" else []
    )
    start = f"{'async ' * (signature.style == 'async')}def {method.name}"
    returns = scope.text(signature.returns)
    receiver = _receiver(method, signature)
    end = "" if has_body else " ..."
    return decorators + heading(start, receiver, signature, returns, scope, default, end)


def _delegation(method: Method, signature: Signature, scope: Scope) -> str:
    names = [p.name for p in signature.parameters]
    receiver = _receiver(method, signature)
    handler = f"{receiver}._mockgen" if receiver else scope.names.local(v.STATIC, names)
    values = f"({', '.join(names)}{',' * (len(names) == 1)})"
    if method.signature is None:
        values = f'{handler}.bind("{method.name}", args, kwargs)'
    call = f'{_CALLS[signature.style].format(handler)}("{method.name}", {values})'
    if signature.never_returns:
        return f"raise {call}"
    return call if signature.returns == NONE else f"return {call}"
