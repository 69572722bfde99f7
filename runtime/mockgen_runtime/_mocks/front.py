"""What `when(mock)` and `verify(mock)` give: an object with the mock's member names."""

from __future__ import annotations

from collections.abc import Callable
from types import FunctionType
from typing import TYPE_CHECKING, Any

from .._calls.log import Location
from .._errors import MisuseError
from .._messages import misuse
from .identity import HasHandler
from .member import Member
from .signature import Values
from .stand_in import MISSING, class_attribute, is_special

if TYPE_CHECKING:
    from .._calls.handler import Handler
    from .shape import Shape

__tracebackhide__ = __unittest = True

intercepted: dict[int, list[Handler]] = {}
"""The handlers of the targets of open `intercept` blocks, by the target's id, innermost last."""


def handler_of(mock: object, function: str) -> Handler:
    """The handler of a mock or an intercepted target that was passed to a public function."""
    if issubclass(type(mock), HasHandler):
        return mock._mockgen  # type: ignore[attr-defined,no-any-return]
    if id(mock) in intercepted:
        return intercepted[id(mock)][-1]
    raise MisuseError(misuse.not_a_mock(mock, function))


class Verb:
    """What to do with the member that a test names next: stub it, or verify it."""

    __slots__ = ("finished", "handler", "location")
    word: str
    handler: Handler
    location: Location
    finished: bool

    def method(self, member: Member, args: Values, kwargs: dict[str, Any]) -> Any:
        raise NotImplementedError

    def attribute(self, name: str) -> Any:
        raise NotImplementedError

    def assign(self, name: str, value: object) -> None:
        raise MisuseError(misuse.assigned_to_front(self.word, self.handler.label, name))


class _Front:
    __slots__ = ("_mockgen",)
    _mockgen: Verb

    def __getattr__(self, name: str) -> Any:
        verb = self._mockgen
        handler = verb.handler
        shape = handler.shape
        if is_special(name) and name not in shape.attributes:
            raise AttributeError(name)
        if name in shape.methods:
            setattr(type(self), name, _method(shape, name))
            return getattr(self, name)
        real = class_attribute(handler.real_class(), name)
        if name not in shape.attributes:
            if isinstance(real, FunctionType) and handler.adopts(name):
                shape.adopt(name, real)
                return _method(shape, name).__get__(self)
            if "__getattr__" not in shape.hooks or (real is not MISSING and callable(real)):
                verb.finished = True
                raise misuse.unknown_member(handler, name)
        return verb.attribute(name)

    def __setattr__(self, name: str, value: object) -> None:
        verb = self._mockgen
        verb.finished = True
        verb.assign(name, value)

    def __repr__(self) -> str:
        return f"{self._mockgen.word}({self._mockgen.handler.label})"


_set_verb: Callable[[object, Verb], None] = vars(_Front)["_mockgen"].__set__


def front_for(verb: Verb) -> Any:
    shape = verb.handler.shape
    if shape.front is None:
        # Python finds special methods on the class alone. The others are added as they are used.
        special = {name: _method(shape, name) for name in shape.methods if is_special(name)}
        shape.front = type("Front", (_Front,), {"__slots__": (), **special})
    front = shape.front()
    _set_verb(front, verb)
    return front


def _method(shape: Shape, name: str) -> Any:
    members = shape.members

    def method(front: _Front, /, *args: Any, **kwargs: Any) -> Any:
        verb = front._mockgen
        verb.finished = True
        return verb.method(members[name], args, kwargs)

    return method
