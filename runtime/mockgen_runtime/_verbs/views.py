"""What `when(mock)` and `verify(mock)` give: an object with the mock's member names."""

from __future__ import annotations

from typing import Any, NamedTuple

from .._chains import member_named
from .._core import Handler, current_scope, open_scopes
from .._cpython import Location, frame_at, is_receiver
from .._errors import MisuseError
from .._matching import Pattern, any_arguments, pattern_for
from .._messages import misuse
from .._model import Shape, is_special

__tracebackhide__ = __unittest = True


class Verb:
    """What to do with the member that a test names next: stub it, or verify it.

    It holds options only, so one verb serves every line that has none.
    """

    word: str

    def __init__(self, partial: bool = False) -> None:
        self.partial = partial

    def take(self, handler: Handler, pattern: Pattern, location: Location) -> Any:
        raise NotImplementedError

    def attribute(self, line: Line, name: str) -> Any:
        raise NotImplementedError

    def assign(self, line: Line, name: str, value: object) -> None:
        raise MisuseError(misuse.assigned_to_view(self.word, line.handler.label, name))


class _Unfinished:
    """The scope reports a `when(mock)` or a `verify(mock)` that is left at that."""

    def __init__(self, word: str, handler: Handler, location: Location) -> None:
        self.handler = handler
        self.location = location
        self.finished = False
        self._word = word
        if scope := current_scope():
            scope.begun.append(self)

    def lack(self) -> str:
        return (
            f"{self._word}({self.handler.label}) needs a call after it, such as .method(...) or "
            ".attribute.get()"
        )


class Line(NamedTuple):
    """What a test has written so far."""

    verb: Verb
    handler: Handler
    location: Location
    unfinished: _Unfinished | None

    def finish(self) -> None:
        if self.unfinished:
            self.unfinished.finished = True


class _View:
    __slots__ = ("_mockgen",)  # the fields of a `Line`, under a name that no member has

    def __init__(self, verb: Verb, handler: Handler, location: Location) -> None:
        unfinished = _Unfinished(verb.word, handler, location) if open_scopes else None
        self._mockgen = verb, handler, location, unfinished

    def __getattr__(self, name: str) -> Any:
        line = Line(*self._mockgen)
        verb, handler, shape = line.verb, line.handler, line.handler.shape
        if is_special(name):
            raise AttributeError(name)
        if name in shape.methods:
            setattr(type(self), name, method_of_view(name))
            return getattr(self, name)
        if name.startswith("then_") and "__call__" in shape.methods and verb.word == "when":
            line.finish()  # a checker takes a callable object for a function
            pattern = any_arguments(shape.members["__call__"])
            return getattr(verb.take(handler, pattern, line.location), name)
        try:
            is_method = member_named(handler, name).kind == "call"
        except Exception:
            line.finish()
            raise
        return method_of_view(name).__get__(self) if is_method else verb.attribute(line, name)

    def __repr__(self) -> str:
        line = Line(*self._mockgen)
        return f"{line.verb.word}({line.handler.label})"


def view_class(shape: Shape) -> type[_View]:
    """Python finds special methods on the class alone. The others are added as they are used."""
    if shape.view_class is None:
        body: dict[str, Any] = {
            name: method_of_view(name) for name in shape.methods if is_special(name)
        }
        body |= {name: _attribute(name) for name in shape.attributes}
        if shape.sole:
            body["__call__"] = method_of_view(shape.sole)
        if "__getattr__" in shape.hooks:  # only there, since it makes every view slower to set up
            body["__setattr__"] = _assign
        shape.view_class = type("View", (_View,), {"__slots__": (), **body})
    made: type[_View] = shape.view_class
    return made


def _attribute(name: str) -> property:
    def read(view: _View) -> Any:
        line = Line(*view._mockgen)
        return line.verb.attribute(line, name)

    return property(read, lambda view, value: _assign(view, name, value))


def _assign(view: _View, name: str, value: Any) -> None:
    if name == "_mockgen":
        object.__setattr__(view, name, value)
    else:
        line = Line(*view._mockgen)
        line.finish()
        line.verb.assign(line, name, value)


def method_of_view(name: str) -> Any:
    def method(view: _View, /, *args: Any, **kwargs: Any) -> Any:
        verb, handler, location, unfinished = view._mockgen
        if unfinished:
            unfinished.finished = True
        member = handler.shape.members[name]
        pattern = pattern_for(handler.subject.label, member, args, kwargs, verb.partial)
        taken = verb.take(handler, pattern, location)
        if taken is None and is_receiver((caller := frame_at(1)).f_code, caller.f_lasti):
            raise misuse.goes_on(verb.word, pattern.show(handler.label), "method", [])
        return taken

    return method
