"""From an annotation, be it an object or text, to a `Type`. No annotation is executed."""

from __future__ import annotations

import sys
import typing
from collections import abc
from types import GenericAlias, UnionType
from typing import Any, ForwardRef, ParamSpec, TypeVar

from .._model import (
    ANY,
    LITERAL,
    NEVER,
    PARAMETERS,
    SELF,
    Type,
    is_a,
    package_of,
    union_of,
)
from .forms import TYPING, applied, filled, form_of, marked, marks_among, variable
from .place import NOWHERE, Place

DEEPEST = 8  # aliases can be recursive
_FORMS: dict[str, object] = {
    "Any": ANY,
    "LiteralString": str,
    "Never": NEVER,
    "NoReturn": NEVER,
    "Self": SELF,
    "TypeGuard": bool,
    "TypeIs": bool,
}
_QUALIFIERS = ("ClassVar", "Final", "InitVar", "NotRequired", "ReadOnly", "Required", "Unpack")


def type_of(annotation: object, place: Place = NOWHERE) -> Type:
    """What an annotation means. Any part that cannot be worked out is ANY."""
    return filled(read_type(annotation, place), {})


def read_type(hint: Any, place: Place, depth: int = DEEPEST) -> Type:
    """As `type_of`, with the type variables still in it."""
    if is_a(hint, Type):
        return hint  # type: ignore[no-any-return]
    if hint is None or hint is type(None) or hint is ...:
        return Type(... if hint is ... else None)
    if is_a(hint, str) and hint == "None":  # the commonest text of all
        return Type(None)
    if depth <= 0:
        return Type(ANY)
    if is_a(hint, str, ForwardRef):
        from .text import TextReader  # it needs `ast`, which takes long to import

        return TextReader(place, _with_arguments).text(hint, depth)
    if is_a(hint, list, tuple):
        return Type(PARAMETERS, tuple(read_type(each, place, depth - 1) for each in hint))
    if not is_a(hint, type) and package_of(type(hint)) not in (*TYPING, "types", "collections"):
        is_init_var = type(hint).__name__ == "InitVar"
        return marked(read_type(hint.type, place), "InitVar") if is_init_var else Type(ANY)
    return _read_object(hint, place, depth)


def _read_object(hint: Any, place: Place, depth: int) -> Type:
    if is_a(hint, TypeVar, ParamSpec):
        default = getattr(hint, "__default__", None) or Any
        parts = (read_type(each, place, depth - 1) for each in (default, hint.__bound__ or Any))
        return variable(hint.__name__, *parts)
    if type(hint).__name__ == "NewType":
        return read_type(hint.__supertype__, place, depth - 1)._replace(name=hint.__name__)
    head, arguments = typing.get_origin(hint) or hint, typing.get_args(hint)
    if form_of(head) == "Literal":
        return Type(LITERAL, arguments)
    if form_of(head) == "Annotated" and arguments:
        return marked(read_type(arguments[0], place, depth), *marks_among(arguments[1:]))
    read = tuple(read_type(each, place, depth - 1) for each in arguments)
    found = _subscripted(head, read, place, depth)
    is_starred = type(hint) is GenericAlias and getattr(hint, "__unpacked__", False)
    return marked(found, "Unpack") if is_starred else found


def _with_arguments(head: Any, arguments: tuple[Type, ...], place: Place, depth: int) -> Type:
    if arguments:
        return _subscripted(head, arguments, place, depth)
    return read_type(head, place, depth - 1)


def _subscripted(head: Any, arguments: tuple[Type, ...], place: Place, depth: int) -> Type:
    """What a class, a form of `typing` or an alias means with these type arguments, if any."""
    form = form_of(head)
    if form in _FORMS:
        return Type(_FORMS[form])
    if form == "Concatenate":
        return Type(..., arguments)
    if form in _QUALIFIERS:
        return marked(arguments[0] if arguments else Type(ANY), form)
    if head is UnionType or form in ("Union", "Optional"):
        members = (*arguments, Type(None)) if form == "Optional" else arguments
        return union_of(members) if arguments else Type(ANY)
    if type(head).__name__ == "TypeAliasType":
        names = [each.__name__ for each in head.__type_params__]
        return applied(_aliased(head, place, depth), names, arguments)
    if typing.get_args(head):  # an alias such as `Pair = tuple[T, T]`
        names = [each.__name__ for each in getattr(head, "__parameters__", ())]
        return applied(read_type(head, place, depth - 1), names, arguments)
    origin = typing.get_origin(head) or head
    if origin is abc.Callable and arguments and arguments[0].origin is ANY:
        arguments = (Type(...), *arguments[1:])
    is_class = is_a(origin, type) and origin is not typing.Annotated
    return Type(origin, arguments) if is_class else Type(ANY)


def _aliased(alias: Any, place: Place, depth: int) -> Type:
    """What a `type` statement stands for."""
    namespace = getattr(sys.modules.get(alias.__module__), "__dict__", {})
    home = Place(namespace, {v.__name__: v for v in alias.__type_params__}, place.may_import)
    try:
        return read_type(alias.__value__, home, depth - 1)
    except Exception:  # it has a name that only checkers import
        from .text import TextReader

        return TextReader(home, _with_arguments).alias(alias.__name__, depth - 1)
