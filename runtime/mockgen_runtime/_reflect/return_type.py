"""What a member returns, read from its annotation when a policy or a chain first needs it."""

from __future__ import annotations

import typing
from collections import abc
from types import UnionType
from typing import Any, TypeVar

from .._model.lookup import MISSING
from .._model.types import ANY, LITERAL, NEVER, PARAMETERS, SELF, UNION, Type
from .annotations import annotations_of
from .evaluation import form_of, names_in, resolve
from .hints import Variables, aliased, is_typed_dict, type_variables, variables_of
from .member import Member
from .names import is_unknown
from .signature import Signature, Values
from .source import namespace_of

_FORMS: dict[str, object] = {
    "Any": ANY,
    "Self": SELF,
    "Never": NEVER,
    "NoReturn": NEVER,
    "LiteralString": str,
    "TypeGuard": bool,
    "TypeIs": bool,
}
_QUALIFIERS = ("Annotated", "ClassVar", "Final", "NotRequired", "ReadOnly", "Required")
_PLAIN = (str, bytes, int, bool, slice)
_DEEPEST = 8  # aliases can be recursive


def return_type(member: Member, values: Values | None, arguments: tuple[Any, ...] = ()) -> Type:
    """What a call gives, once awaited if the member is async. `arguments` are a generic mock's."""
    return _results(member, values, arguments, 1)[0]


def declared_type(member: Member, arguments: tuple[Any, ...] = ()) -> Type:
    """As `return_type`, but by the annotation alone, so it never waits for the generator."""
    return _result(member, member.signature, arguments) or Type(ANY)


def possible_results(
    member: Member, values: Values | None, arguments: tuple[Any, ...] = ()
) -> list[Type]:
    """All that a call may give: each member of a union, for each overload that takes the call."""
    found = [each for one in _results(member, values, arguments) for each in one.alternatives()]
    return [each for index, each in enumerate(found) if each not in found[:index]]


def field_types(wanted: Type) -> dict[str, Type] | None:
    """A TypedDict's values by key, or None for any other type."""
    cls = wanted.origin
    if not is_typed_dict(cls):
        return None
    reader = _Reader([dict(zip(type_variables(cls), wanted.arguments, strict=False))])
    namespace, local = namespace_of(cls), names_in(cls)
    return {
        key: reader.read(resolve(annotation, namespace, local))
        for key, annotation in annotations_of(cls).items()
    }


def type_of(hint: Any) -> Type:
    """For a type that is at hand as an object, such as `Callable[[int], str]`."""
    return _Reader([]).read(hint)


def _results(
    member: Member, values: Values | None, arguments: tuple[Any, ...], most: int | None = None
) -> list[Type]:
    call = None if values is None or not member.overloads else member.signature.spell(values)
    found = [_result(member, each, arguments) for each in _fitting(member, call)[:most]]
    if found == [None] and (checked := member.as_checked()):
        call = None if values is None else member.signature.spell(values)
        found = [_result(checked, each, arguments) for each in _fitting(checked, call)[:most]]
    return [each or Type(ANY) for each in found]


def _fitting(member: Member, call: tuple[Values, dict[str, Any]] | None) -> list[Signature]:
    taking = [each for each in member.overloads if call and each.try_bind(*call) is not None]
    if call and len(taking) > 1:
        taking = [each for each in taking if _suits(member, each, call)] or taking
    return taking or list(member.overloads) or [member.signature]


def _suits(member: Member, overload: Signature, call: tuple[Values, dict[str, Any]]) -> bool:
    """Plain values tell overloads apart, as in `create(stream=True)` and `rows[:3]`."""
    local = names_in(member.owner, member.function)
    for p, value in zip(overload.parameters, overload.bind(*call[0], **call[1]), strict=True):
        if type(value) in _PLAIN and value is not p.default and p.name in overload.annotations:
            wanted = type_of(resolve(overload.annotations[p.name], member.namespace, local))
            if not any(_admits(each, value) for each in wanted.alternatives()):
                return False
    return True


def _admits(wanted: Type, value: object) -> bool:
    origin = wanted.origin
    if origin is LITERAL:
        return any(type(each) is type(value) and each == value for each in wanted.arguments)
    if type(origin) is not type:  # only a plain class says for certain what it leaves out
        return origin is not None
    return isinstance(value, origin) or (isinstance(value, int) and origin in (float, complex))


def _result(member: Member, signature: Signature, arguments: tuple[Any, ...]) -> Type | None:
    if member.has_no_result:
        return Type(None)
    local = names_in(member.owner, member.function)
    hint = resolve(signature.returns, member.namespace, local)
    if hint is MISSING:
        return None
    scopes = [dict(zip(member.variables, arguments, strict=False))]
    if member.target and member.owner and member.owner is not member.target:
        scopes.insert(0, variables_of(member.target, member.owner) or {})
    if signature.receiver is not MISSING:  # `def copy(self: T) -> T`, or `cls: type[T]`
        receiver = resolve(signature.receiver, member.namespace, local)
        receiver = typing.get_args(receiver)[0] if typing.get_origin(receiver) is type else receiver
        if isinstance(receiver, TypeVar):
            scopes[0] = {**scopes[0], receiver: Type(SELF)}
    found = _Reader(scopes).read(hint)
    is_awaited = member.is_async and found.origin in (abc.Awaitable, abc.Coroutine)
    return (found.arguments or [Type(ANY)])[-1] if is_awaited else found


class _Reader:
    """`scopes` give values to type variables. Each scope's values are in terms of the next."""

    def __init__(self, scopes: list[Variables]) -> None:
        self._scopes = scopes

    def read(self, hint: Any, depth: int = _DEEPEST) -> Type:
        if isinstance(hint, Type):
            return hint
        if hint is None or hint is type(None):
            return Type(None)
        if not depth or is_unknown(typing.get_origin(hint) or hint):
            return Type(ANY)
        if isinstance(hint, TypeVar):
            return self._variable(hint, depth)
        if isinstance(hint, list):
            return Type(PARAMETERS, tuple(self.read(each, depth - 1) for each in hint))
        origin, arguments = typing.get_origin(hint) or hint, typing.get_args(hint)
        form = form_of(origin)
        if form in _FORMS:
            return Type(_FORMS[form])
        if form == "Literal":
            return Type(LITERAL, arguments)
        if form in _QUALIFIERS:
            return self.read(arguments[0], depth) if arguments else Type(ANY)
        read = tuple(self.read(each, depth - 1) for each in arguments)
        if origin is UnionType or origin is typing.Union:
            return Type(UNION, tuple(each for one in read for each in one.alternatives()))
        if isinstance(origin, type):
            return Type(origin, read)
        if hasattr(origin, "__supertype__"):  # a NewType
            return self.read(origin.__supertype__, depth - 1)
        if type(origin).__name__ == "TypeAliasType":
            return self._alias(origin, read, depth)
        return Type(... if hint is ... else ANY)

    def _variable(self, variable: Any, depth: int) -> Type:
        scope, *rest = self._scopes or [{}]
        # A generated class knows its variables by their names.
        value = scope.get(variable, scope.get(variable.__name__, MISSING))
        if value is not MISSING:
            return _Reader(rest).read(value, depth)
        if variable.__name__ == "Self":
            return Type(SELF)
        default = getattr(variable, "_mockgen_default", getattr(variable, "__default__", None))
        return self.read(default or Any, depth - 1)

    def _alias(self, alias: Any, arguments: tuple[Type, ...], depth: int) -> Type:
        scope = dict(zip(alias.__type_params__, arguments, strict=False))
        return _Reader([scope]).read(aliased(alias), depth - 1)
