"""Answers that a mock keeps by itself: what was done to an attribute."""

from __future__ import annotations

from .._core import Answer, Handler, RegisteredStub
from .._matching import Pattern
from .._model import MISSING

__tracebackhide__ = __unittest = True


def remember(
    handler: Handler, name: str, value: object = MISSING, answer: Answer | None = None
) -> None:
    """Make reads of an attribute give what was last done to it, until a newer stub."""
    stub = RegisteredStub(Pattern(handler.shape.members[name], ()), None, value)
    if answer:
        stub.add(answer)
    stubs = handler.stubs.setdefault(name, [])
    if stubs and stubs[0].location is None:
        stubs[0] = stub
    else:
        stubs.insert(0, stub)


def forget_value(handler: Handler, name: str) -> None:
    stubs = handler.stubs.get(name, [])
    stubs[:] = [each for each in stubs if each.location is not None]
