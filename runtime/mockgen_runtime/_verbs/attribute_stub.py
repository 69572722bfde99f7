"""What `when(mock).attribute` gives."""

from __future__ import annotations

from typing import TYPE_CHECKING, Generic, TypeVar

from .._chains import CALL, Chain, Use, attribute_pattern
from .._core import Handler, RegisteredStub
from .._model import Kind
from .chain_stub import stub_for
from .stub import Stub

__tracebackhide__ = __unittest = True

R = TypeVar("R")
W = TypeVar("W")


class ReadOnlyStub(Stub[[], R]):
    """
    The stub for reading a property or an attribute.

        when(users).count.then_return(3)
    """

    __slots__ = ("_partial",)

    def __init__(self, handler: Handler, stub: RegisteredStub, partial: bool = False) -> None:
        super().__init__(handler, stub)
        self._partial = partial

    def get(self) -> Stub[[], R]:
        """The stub for reads, which is this one: `when(dial).level.get()` mirrors `verify`."""
        return self

    def delete(self) -> Stub[[], None]:
        """
        Stub deleting the attribute.

            when(dial).level.delete().then_raise(PermissionError)
        """
        return self._other_use("delete", ())

    def _other_use(self, kind: Kind, values: tuple[object, ...]) -> Stub[..., None]:
        self._withdraw()
        read = self._stub
        pattern = attribute_pattern(self._handler, read.pattern.member.name, kind, values)
        return Stub(self._handler, RegisteredStub(pattern, read.location))

    if not TYPE_CHECKING:

        def __call__(self, *args, **kwargs):
            self._withdraw()
            uses = (Use(CALL, args, kwargs, self._partial),)
            return stub_for(Chain(self._handler, self._stub.pattern, uses), self._stub.location)


class AttributeStub(ReadOnlyStub[R], Generic[R, W]):
    """
    The stub for an attribute that is read as `R` and written as `W`.

        when(dial).level.then_return(3)
    """

    __slots__ = ()

    def set(self, value: W, /) -> Stub[[W], None]:
        """
        Stub assigning a value.

            when(dial).level.set(arg.lt(0)).then_raise(ValueError)
        """
        return self._other_use("set", (value,))
