"""Where the stubs of a chain go, given the stubs that are there already."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from .._answers import connect, enters_as_itself
from .._core import ChainEnd, Gives, Link, RegisteredStub, StubbedChain, StubTable
from .._errors import MisuseError
from .._matching import Pattern, covers, equal, overlaps
from .._model import MISSING
from .._text import place
from .chain import Chain

__tracebackhide__ = __unittest = True


class _Earlier(NamedTuple):
    stub: RegisteredStub
    is_whole: bool  # it holds for all that the chain has named so far, and not for a part only


class ChainPlan:
    """Works along a chain. Nothing changes until `connect`.

    A link that a stubbed mock answers needs no stub, so the plan starts anew from that mock.
    """

    def __init__(self, chain: Chain) -> None:
        self.via: tuple[Pattern, ...] = ()
        self._start_from(chain)
        while self.last.onward():
            self._advance()

    def _start_from(self, chain: Chain) -> None:
        self.last = chain
        self._start = chain.handler
        self._links: list[tuple[Pattern, Gives]] = []
        self._handlers = [(chain.handler, True)]  # those that exist at this depth
        self._waiting: list[tuple[StubTable, bool]] = []  # for children that do not exist yet

    def _rivals(self) -> list[_Earlier]:
        """The stubs that match some of what the present call does, newest first."""
        pattern = self.last.pattern

        def among(tables: Sequence[tuple[StubTable, bool]]) -> list[_Earlier]:
            return [
                _Earlier(stub, is_whole and covers(stub.pattern, pattern))
                for table, is_whole in tables
                for stub in table.stubs_near(pattern.member, pattern.values)
                if overlaps(stub.pattern, pattern)
            ]

        waiting = sorted(among(self._waiting), key=lambda each: -getattr(each.stub, "number", 0))
        return among(self._handlers) + waiting

    def _advance(self) -> None:
        call, rivals = self.last, [each for each in self._rivals() if not each.stub.is_blank]
        answer = next((each for each in rivals if not isinstance(each.stub, Link)), None)
        if answer:
            following = call.through(answer.stub.fixed_value) if answer.is_whole else None
            if following is None:
                raise self._hiding(answer.stub)
            self.via += (*(pattern for pattern, _ in self._links), call.pattern)
            self._start_from(following)
        elif enters_as_itself(call.handler, call.pattern.member):
            self.last = call.on(call.handler, call.onward())
        else:
            self._add_link(rivals)

    def _add_link(self, rivals: list[_Earlier]) -> None:
        pattern = self.last.pattern
        gives, following = self.last.by_type()
        self._waiting = []
        for stub, is_whole in rivals:
            if not isinstance(stub, Link) or stub.gives != gives:
                raise self._hiding(stub)
            self._waiting.append((stub.following, is_whole))
        self._handlers = [
            (child.handlers[0], is_whole and covers(child.pattern, pattern))
            for handler, is_whole in self._handlers
            for child in handler.children_near(pattern.member, pattern.values)
            if child.gives == gives and covers(pattern, child.pattern)
        ]
        self._links.append((pattern, gives))
        self.last = following

    def _hiding(self, stub: RegisteredStub) -> MisuseError:
        where = f"stubbed at {place(stub.location)}" if stub.location else "that was assigned"
        return MisuseError(
            f"This chain would hide the answer for {stub.show(self.last.handler.label)} {where}.\n"
            "Let that be one mock and stub the rest of the chain on it, or reset() the first."
        )

    def require_own_end(self) -> None:
        """Two paths that lead to one stubbed mock cannot have an answer each."""
        if not self.via:
            return
        for stub in (end for rival, _ in self._rivals() for _, end in rival.chains()):
            other = stub.via if isinstance(stub, ChainEnd) else ()
            is_same = len(other) == len(self.via) and all(map(equal, other, self.via))
            if other and not is_same and other[0].member.key == self.via[0].member.key:
                raise MisuseError(
                    f"This chain would hide the answer for {stub.show(self.last.handler.label)} "
                    "of another: an earlier stub gives the same mock to both.\n"
                    "Leave that stub out, and each chain gets a child of its own."
                )

    def connect(self, end: ChainEnd) -> None:
        connect(self._start, StubbedChain(tuple(self._links), end))

    def known_value(self) -> Any:
        """The one value that the chain is stubbed to give, or MISSING. Nothing is used up."""
        for stub, is_whole in self._rivals():
            if not isinstance(stub, Link):
                return stub.fixed_value if is_whole else MISSING
        children = (c for handler, is_whole in self._handlers for c in handler.children if is_whole)
        return next((c.result for c in children if covers(c.pattern, self.last.pattern)), MISSING)
