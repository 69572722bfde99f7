"""A stub as the handler sees it: a pattern, and the answers still to give."""

from __future__ import annotations

from collections import deque
from functools import cached_property
from typing import TYPE_CHECKING, Any

from .._answers.values import Answer, returning
from .._matching.compare import match
from .._matching.parts import holds_matcher
from .._matching.pattern import Pattern, pattern_of
from .._reflect.lookup import MISSING
from .._reflect.member import Member
from .._reflect.signature import Values

if TYPE_CHECKING:
    from .call import Entry, Location
    from .handler import Handler

__tracebackhide__ = __unittest = True


class RegisteredStub:
    """Most stubs give one value for ever. That is `value`, and `answers` is None for them.

    A stub with no location is implicit: an assigned attribute, a link of a chain or a deep child.
    """

    member: Member
    literal: Values | None
    location: Location | None
    # Every call uses these three, which a default on the class would slow from Python 3.12 on.
    value: Any
    answers: deque[Answer] | None
    used: bool
    last: Answer
    optional = False

    @cached_property
    def pattern(self) -> Pattern:
        """Made late for a stub of plain values, which as a rule never needs one."""
        assert self.literal is not None
        return Pattern(self.member, self.literal)

    @property
    def has_answer(self) -> bool:
        return self.value is not MISSING or self.answers is not None

    def register(self, handler: Handler) -> None:
        handler.stubs.setdefault(self.member.key, []).insert(0, self)

    def add(self, answer: Answer) -> None:
        self.last = answer
        if self.answers is not None:
            self.answers.append(answer)
        elif self.value is MISSING or self.used:
            self.answers = deque([answer])
        else:
            self.answers = deque([returning(self.value), answer])

    def answer(self, handler: Handler, entry: Entry) -> Any:
        try:
            answer = self.answers.popleft()  # type: ignore[union-attr]
        except IndexError:
            answer = self.last
        return answer(handler, entry)


def stub_for(pattern: Pattern, location: Location | None) -> RegisteredStub:
    stub = RegisteredStub()
    stub.member, stub.literal, stub.location = pattern.member, pattern.literal, location
    stub.value, stub.answers, stub.used = MISSING, None, False
    stub.pattern = pattern
    return stub


def remember(
    handler: Handler, name: str, value: object = MISSING, answer: Answer | None = None
) -> None:
    """Make reads of an attribute give what was last done to it, until a newer stub."""
    stub = stub_for(Pattern(handler.shape.members[name], ()), None)
    stub.value = value
    if answer:
        stub.add(answer)
    stubs = handler.stubs.setdefault(name, [])
    if stubs and stubs[0].location is None:
        stubs[0] = stub
    else:
        stubs.insert(0, stub)


def remember_child(handler: Handler, entry: Entry, child: object) -> Any:
    """Keep a deep answer for one argument list. If two threads race, both get the first."""
    stub = stub_for(pattern_of(handler.shape.members[entry[1]], entry[2]), None)
    stub.value = child
    stubs = handler.stubs.setdefault(entry[1], [])
    stubs.append(stub)
    implicit = (each for each in stubs if each.location is None)
    return next((s.value for s in implicit if s.pattern.match(entry[2]) is not None), child)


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
