"""What `verify(mock).attribute` gives."""

from __future__ import annotations

from typing import TYPE_CHECKING, Generic, TypeVar

from .._chains import CALL, Use, attribute_pattern
from .._matching import qualified
from .._messages import misuse
from .._model import Kind
from .views import Line

__tracebackhide__ = __unittest = True

W = TypeVar("W")


class ReadOnlyCheck:
    """
    Verifies the uses of a property that cannot be set.

        verify(users).count.get()
    """

    def __init__(self, line: Line, name: str) -> None:
        self._line = line
        self._name = name

    def get(self) -> None:
        """Verify that it was read."""
        self._check("get")

    def delete(self) -> None:
        """Verify that it was deleted."""
        self._check("delete")

    def _check(self, kind: Kind, *values: object) -> None:
        verb, handler, location, _ = self._line
        self._line.finish()
        verb.take(handler, attribute_pattern(handler, self._name, kind, values), location)

    if not TYPE_CHECKING:

        def __call__(self, *args, **kwargs):
            verb, handler, location, _ = self._line
            self._line.finish()
            read = attribute_pattern(handler, self._name, "get", ())
            verb.take(handler, read, location, (Use(CALL, args, kwargs, verb.partial),))

        def __getattr__(self, name):
            if name.startswith("_"):
                raise AttributeError(name)
            self._line.finish()
            read = qualified(self._line.handler.label, self._name)
            raise misuse.goes_on("verify", read, name, ["get", "set", "delete"])


class AttributeCheck(ReadOnlyCheck, Generic[W]):
    """
    Verifies the uses of an attribute that is written as `W`.

        verify(dial).level.set(5)
    """

    def set(self, value: W, /) -> None:
        """Verify that it was assigned this value."""
        self._check("set", value)
