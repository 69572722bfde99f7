"""The member that a test means by a name."""

from __future__ import annotations

from .._core import Handler
from .._errors import MisuseError
from .._matching import Pattern
from .._messages import misuse
from .._model import MISSING, Kind, Member, class_attribute

__tracebackhide__ = __unittest = True


def member_named(handler: Handler, name: str) -> Member:
    """A method, or the reading of an attribute. An unknown name is a MisuseError."""
    shape = handler.shape
    if name in shape.methods or name in shape.attributes:
        return shape.members[name]
    if member := handler.adopt(name):
        return member
    real = class_attribute(handler.real_class(), name)
    if "__getattr__" not in shape.hooks or (real is not MISSING and callable(real)):
        raise misuse.unknown_member(handler, name)
    return shape.members[name]


def attribute_pattern(
    handler: Handler, name: str, kind: Kind, values: tuple[object, ...]
) -> Pattern:
    if kind != "get" and not handler.shape.allows(name, kind):
        done = "set" if kind == "set" else "deleted"
        raise MisuseError(f"{handler.label}.{name} cannot be {done}: the target does not allow it.")
    return Pattern(handler.shape.members[name if kind == "get" else f"{name}.{kind}"], values)
