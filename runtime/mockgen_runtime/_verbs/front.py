"""What `when(mock)` and `verify(mock)` give: an object with the mock's member names."""

from __future__ import annotations

from types import FunctionType
from typing import TYPE_CHECKING, Any

from .._core.call import Location
from .._errors import MisuseError
from .._matching.parts import SCALARS
from .._matching.pattern import Pattern, pattern_for
from .._messages import misuse
from .._reflect.identity import HasHandler
from .._reflect.lookup import MISSING, class_attribute, is_special
from .._reflect.member import Member
from .._reflect.signature import POSITIONAL, Signature, Values

if TYPE_CHECKING:
    from .._core.handler import Handler
    from .._doubles.generated import Shape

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

    word: str
    handler: Handler
    location: Location
    finished = False
    partial = False

    def take(self, pattern: Pattern) -> Any:
        raise NotImplementedError

    def take_plain(self, member: Member, values: Values) -> Any:
        """For a call of plain scalars alone, the usual case, which `==` is enough to match."""
        return self.take(Pattern(member, values))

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
        if is_special(name):
            raise AttributeError(name)
        if name in shape.methods:
            setattr(type(self), name, _method(shape, name))
            return getattr(self, name)
        real = class_attribute(handler.real_class(), name)
        if isinstance(real, FunctionType) and handler.adopts(name):
            shape.adopt(name, real)
            return _method(shape, name).__get__(self)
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
    body: dict[str, Any] = {
        name: _method(shape, name) for name in shape.methods if is_special(name)
    }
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


def _method(shape: Shape, name: str) -> Any:
    member = shape.members[name]
    signature = member.signature
    tails = _plain_tails(signature)

    def method(front: _Front, /, *args: Any, **kwargs: Any) -> Any:
        verb = front._mockgen
        verb.finished = True
        if verb.partial:
            values = None
        elif not kwargs and len(args) in tails:
            values = args + tails[len(args)]
        else:
            values = None if signature.variadics else signature.try_bind(args, kwargs)
        if values is None:
            return verb.take(pattern_for(verb.handler, member, args, kwargs, verb.partial))
        for value in values:
            if type(value) not in SCALARS:
                return verb.take(Pattern(member, values))
        return verb.take_plain(member, values)

    return method


def _plain_tails(signature: Signature) -> dict[int, Values]:
    """The defaults that complete each number of positional arguments, where all are scalars."""
    defaults = tuple(p.default for p in signature.parameters)
    positional = sum(p.kind <= POSITIONAL for p in signature.parameters)
    return {
        count: defaults[count:]
        for count in range(positional + 1)
        if not signature.variadics and SCALARS.issuperset(map(type, defaults[count:]))
    }
