"""The record of a type."""

from __future__ import annotations

from collections import abc
from collections.abc import Callable
from types import GenericAlias
from typing import Any, NamedTuple

ANY, SELF, UNION, LITERAL, NEVER = "Any", "Self", "Union", "Literal", "Never"
PARAMETERS, VARIABLE = "Parameters", "Variable"


class Type(NamedTuple):
    """What an annotation means. `origin` is a class, None, `...` or one of the constants above.

    The `arguments` of a class are its type arguments, so `type[X]` is `Type(type, (X,))`. Those of
    `abc.Callable` are a PARAMETERS or `Type(...)`, and then the result. A UNION has its members,
    none of which is a union. A LITERAL has its values, with MISSING for one that cannot be found.
    A VARIABLE has the type to use if it gets no value. An ANY that has taken the place of a type
    variable has that variable's bound.

    `name` is that of a NewType, a type variable, or a class that cannot be found, which is ANY.
    `marks` are the qualifiers around the type, such as "ClassVar", and its `Mark`s.
    """

    origin: Any
    arguments: tuple[Any, ...] = ()
    name: str = ""
    marks: tuple[str, ...] = ()

    def alternatives(self) -> tuple[Type, ...]:
        return self.arguments if self.origin is UNION else (self,)

    def allows_none(self) -> bool:
        return any(each.origin is None for each in self.alternatives())

    def real(self) -> Any:
        """The type as an object to use in a subscript, or else this record."""
        if self.name or self.origin is abc.Callable or not isinstance(self.origin, type):
            return self
        arguments = tuple(each.real() for each in self.arguments)
        return GenericAlias(self.origin, arguments) if arguments else self.origin

    def __str__(self) -> str:
        origin = self.origin
        if self.name or origin is ...:
            return self.name or "..."
        if origin is UNION:
            return " | ".join(map(str, self.arguments))
        inside = ", ".join(map(repr if origin is LITERAL else str, self.arguments))
        if origin is PARAMETERS:
            return f"[{inside}]"
        head = getattr(origin, "__name__", str(origin))
        return f"{head}[{inside}]" if inside else head


class Mark(str):
    """A note in `Annotated[...]` that is kept in the type's `marks`. All others are dropped."""


def union_of(members: abc.Iterable[Type]) -> Type:
    found: list[Type] = []
    for member in members:
        found += (each for each in member.alternatives() if each not in found)
    return found[0] if len(found) == 1 else Type(UNION, tuple(found))


class Annotations:
    """The types of a signature's parameters and of its "return", each worked out once, when needed.

    With `declared_only`, a type comes from an annotation and from modules that are loaded already.
    Without it, modules may be imported and a type may be inferred. None means that nothing tells.
    """

    def __init__(self, read: Callable[[str, bool], Type | None]) -> None:
        self._read = read
        self._known: dict[tuple[str, bool], Type | None] = {}

    def giving(self, result: Type | Callable[[bool], Type | None]) -> Annotations:
        """These with another result, which may be a function of `declared_only`."""

        def read(name: str, declared_only: bool) -> Type | None:
            if name != "return":
                return self.get(name, declared_only)
            return result if isinstance(result, Type) else result(declared_only)

        return Annotations(read)

    def get(self, name: str, declared_only: bool = False) -> Type | None:
        key = (name, declared_only)
        if key not in self._known:
            self._known[key] = self._read(name, declared_only)
        return self._known[key]


UNTYPED = Annotations(lambda name, declared_only: None)
