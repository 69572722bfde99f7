"""What `verify(mock).attribute` gives."""

from __future__ import annotations

from typing import TYPE_CHECKING, Generic, TypeVar

from .._reflect.member import Kind
from .chain import CALL, Chain, Use
from .front import Verb, attribute_pattern

__tracebackhide__ = __unittest = True

W = TypeVar("W")


class ReadOnlyCheck:
    """Verifies the uses of a property that cannot be set.

    verify(users).count.get()
    """

    def __init__(self, verb: Verb, name: str) -> None:
        self._verb = verb
        self._name = name

    def get(self) -> None:
        """Verify that it was read."""
        self._check("get")

    def delete(self) -> None:
        """Verify that it was deleted."""
        self._check("delete")

    def _check(self, kind: Kind, *values: object) -> None:
        self._verb.finished = True
        self._verb.take(attribute_pattern(self._verb.handler, self._name, kind, values))

    if not TYPE_CHECKING:

        def __call__(self, *args, **kwargs):
            verb = self._verb
            verb.finished = True
            read = attribute_pattern(verb.handler, self._name, "get", ())
            verb.check(Chain(verb.handler, read, (Use(CALL, args, kwargs),), verb.partial))


class AttributeCheck(ReadOnlyCheck, Generic[W]):
    """Verifies the uses of an attribute that is written as `W`.

    verify(dial).level.set(5)
    """

    def set(self, value: W, /) -> None:
        """Verify that it was assigned this value."""
        self._check("set", value)
