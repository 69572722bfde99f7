"""What `when(mock)` and `verify(mock)` give: an object with the mock's member names."""

from __future__ import annotations

from typing import Any

from .._core.current import current_scope, open_scopes
from .._core.handler import Handler
from .._errors import MisuseError
from .._matching.pattern import Pattern, any_arguments, pattern_for
from .._messages import misuse
from .._reflect.lookup import MISSING, class_attribute, is_special
from .._reflect.member import Kind
from .._reflect.shape import Shape
from .._text.source import Location

__tracebackhide__ = __unittest = True


class Verb:
    """What to do with the member that a test names next: stub it, or verify it."""

    word: str

    def __init__(self, handler: Handler, location: Location, partial: bool = False) -> None:
        self.handler = handler
        self.location = location
        self.partial = partial
        self.finished = False

    def front(self) -> Any:
        """What the test names the member on. The scope reports one that is left at that."""
        if open_scopes and (scope := current_scope()):
            scope.begun.append(self)
        shape = self.handler.shape
        return (shape.front or front_class(shape))(self)

    def lack(self) -> str:
        return (
            f"{self.word}({self.handler.label}) needs a call after it, such as .method(...) or "
            ".attribute.get()"
        )

    def take(self, pattern: Pattern) -> Any:
        raise NotImplementedError

    def attribute(self, name: str) -> Any:
        raise NotImplementedError

    def assign(self, name: str, value: object) -> None:
        raise MisuseError(misuse.assigned_to_front(self.word, self.handler.label, name))


def attribute_pattern(
    handler: Handler, name: str, kind: Kind, values: tuple[object, ...]
) -> Pattern:
    if kind != "get" and not handler.shape.allows(name, kind):
        done = "set" if kind == "set" else "deleted"
        raise MisuseError(f"{handler.label}.{name} cannot be {done}: the target does not allow it.")
    return Pattern(handler.shape.members[name if kind == "get" else f"{name}.{kind}"], values)


class _Front:
    __slots__ = ("_mockgen",)

    def __init__(self, verb: Verb) -> None:
        self._mockgen = verb

    def __getattr__(self, name: str) -> Any:
        verb = self._mockgen
        handler = verb.handler
        shape = handler.shape
        if is_special(name):
            raise AttributeError(name)
        if name in shape.methods:
            setattr(type(self), name, _method(name))
            return getattr(self, name)
        if member := handler.adopt(name):
            return _method(name).__get__(self) if member.kind == "call" else verb.attribute(name)
        if name.startswith("then_") and "__call__" in shape.methods and verb.word == "when":
            verb.finished = True  # a checker takes a callable object for a function
            return getattr(verb.take(any_arguments(shape.members["__call__"])), name)
        real = class_attribute(handler.real_class(), name)
        if "__getattr__" not in shape.hooks or (real is not MISSING and callable(real)):
            verb.finished = True
            raise misuse.unknown_member(handler, name)
        return verb.attribute(name)

    def __repr__(self) -> str:
        return f"{self._mockgen.word}({self._mockgen.handler.label})"


def _assign(front: _Front, name: str, value: Any) -> None:
    if name == "_mockgen":
        object.__setattr__(front, name, value)
    else:
        front._mockgen.finished = True
        front._mockgen.assign(name, value)


def front_class(shape: Shape) -> type[_Front]:
    """Python finds special methods on the class alone. The others are added as they are used."""
    body: dict[str, Any] = {name: _method(name) for name in shape.methods if is_special(name)}
    body |= {name: _attribute(name) for name in shape.attributes}
    if "__getattr__" in shape.hooks:  # only there, since it makes every front slower to set up
        body["__setattr__"] = _assign
    shape.front = made = type("Front", (_Front,), {"__slots__": (), **body})
    return made


def _attribute(name: str) -> property:
    return property(
        lambda front: front._mockgen.attribute(name),
        lambda front, value: _assign(front, name, value),
    )


def _method(name: str) -> Any:
    def method(front: _Front, /, *args: Any, **kwargs: Any) -> Any:
        verb = front._mockgen
        verb.finished = True
        handler = verb.handler
        member = handler.shape.members[name]
        return verb.take(pattern_for(handler.subject.label, member, args, kwargs, verb.partial))

    return method
