"""What is kept of a call, and the readable form that tests see."""

from __future__ import annotations

import sys
from itertools import count
from types import CodeType, FrameType
from typing import TYPE_CHECKING, Any

from .._reflect.member import Kind
from .._reflect.signature import Values
from .._text.source import place, show_call

if TYPE_CHECKING:
    from .handler import Handler
    from .registered import RegisteredStub

__tracebackhide__ = __unittest = True

Location = tuple[CodeType, int]
"""A code object and an offset in it. Unlike a frame it keeps no locals alive."""

Entry = tuple[int, str, Values, CodeType, int, "RegisteredStub | None"]
"""A call's number, member key, values, location (two items) and the stub that answered it.

A bare tuple, because one is made for every call and few are ever read.
"""

WIDTH = 6
"""The items that each entry takes up in a handler's log."""

next_number = count().__next__
"""Numbers the calls of all mocks in one order. It is atomic, so threads need no lock."""


def outside_frame() -> FrameType:
    """The nearest frame that is neither ours nor generated."""
    frame = sys._getframe(1)
    while frame.f_globals.get("__tracebackhide__") is True and frame.f_back:
        frame = frame.f_back
    return frame


class Call:
    """One recorded use of a mock. `str(call)` reads as source code.

    (call,) = calls(mailer)
    assert call.name == "send"
    assert call.arguments["to"] == "ada@example.com"
    """

    __slots__ = ("_entry", "_handler", "_member")

    def __init__(self, handler: Handler, entry: Entry) -> None:
        self._handler = handler
        self._entry = entry
        self._member = handler.shape.members[entry[1]]

    @property
    def mock(self) -> Any:
        """The mock that was called, or None for an intercepted target."""
        return self._handler.mock()

    @property
    def name(self) -> str:
        """The name of the method or attribute."""
        return self._member.name

    @property
    def kind(self) -> Kind:
        """`"call"` for a method; `"get"`, `"set"` or `"delete"` for an attribute."""
        return self._member.kind

    @property
    def arguments(self) -> dict[str, Any]:
        """Every parameter's value by name, with defaults filled in."""
        signature, values = self._member.reading(self._entry[2])
        return {p.name: value for p, value in zip(signature.parameters, values, strict=True)}

    @property
    def args(self) -> tuple[Any, ...]:
        """The arguments that can go by position, however the caller spelled them."""
        return self._spelled()[0]

    @property
    def kwargs(self) -> dict[str, Any]:
        """The arguments that can only go by keyword."""
        return self._spelled()[1]

    @property
    def location(self) -> str:
        """Where the call was made, as `file:line`."""
        return place(self._entry[3:5])

    def _spelled(self) -> tuple[Values, dict[str, Any]]:
        signature, values = self._member.reading(self._entry[2])
        return signature.spell(values, defaults=True)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Call) and other._entry[0] == self._entry[0]

    def __hash__(self) -> int:
        return self._entry[0]

    def __repr__(self) -> str:
        return show_call(self._handler.label, self._member, self._entry[2])
