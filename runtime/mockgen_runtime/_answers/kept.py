"""Answers that a mock keeps by itself: assigned values, and the children of a deep mock."""

from __future__ import annotations

from typing import Any

from .._core.call import Call
from .._core.handler import Answer, Handler
from .._core.registered import RegisteredStub
from .._matching.compare import match
from .._matching.parts import holds_matcher
from .._matching.pattern import Pattern, pattern_of
from .._reflect.lookup import MISSING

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


def remember_child(handler: Handler, call: Call, child: object) -> Any:
    """Keep a deep answer for one argument list. If two threads race, both get the first."""
    member = call._member
    values = member.bind(*call._passed.args, **call._passed.kwargs)
    stubs = handler.stubs.setdefault(member.key, [])
    stubs.append(RegisteredStub(pattern_of(member, values), None, child))
    implicit = (each for each in stubs if each.location is None)
    return next((s.value for s in implicit if s.pattern.match(values) is not None), child)


def peek(handler: Handler, pattern: Pattern) -> Any:
    """The one value that a call is stubbed to give, or MISSING. Nothing is used up."""
    is_open = holds_matcher(pattern.values)
    for stub in handler.stubs.get(pattern.member.key, ()):
        if is_open or (stub.location is None and holds_matcher(stub.pattern.values)):
            fits = stub.pattern.show("") == pattern.show("")
        else:
            fits = match(stub.pattern.values, pattern.values, [])
        if fits:
            return stub.value if stub.answers is None else MISSING
    return MISSING
