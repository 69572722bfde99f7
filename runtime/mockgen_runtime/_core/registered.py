"""A stub as the handler sees it: a pattern, and the answers still to give."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from typing import Any, NamedTuple

from .._matching import Pattern
from .._model import MISSING
from .._text import Location
from .._types import Type

__tracebackhide__ = __unittest = True


class RegisteredStub:
    """Most stubs give one value for ever. That is `value`, and `answers` is None for them.

    A stub with no location is implicit: it keeps what was done to an attribute.
    """

    __slots__ = ("_last", "answers", "location", "optional", "pattern", "used", "value")

    def __init__(self, pattern: Pattern, location: Location | None, value: Any = MISSING) -> None:
        self.pattern = pattern
        self.location = location
        self.value = value
        self.answers: deque[Callable[..., Any]] | None = None
        self.used = False
        self.optional = False

    @property
    def has_answer(self) -> bool:
        return self.value is not MISSING or self.answers is not None

    @property
    def fixed_value(self) -> Any:
        """The one value that it always gives, or MISSING."""
        return self.value if self.answers is None else MISSING

    @property
    def end(self) -> RegisteredStub:
        """The stub that has the answers: this one, unless it is a link of a chain."""
        return self

    def show(self, label: str) -> str:
        return self.pattern.show(label)

    def add(self, answer: Callable[..., Any]) -> None:
        self._last = answer
        if self.answers is not None:
            self.answers.append(answer)
        elif self.value is MISSING or self.used:
            self.answers = deque([answer])
        else:
            self.answers = deque([returning(self.value), answer])

    def coming_answer(self) -> Callable[..., Any] | None:
        """What `next_answer` would give, which stays in its place. None for a fixed value."""
        return None if self.answers is None else next(iter(self.answers.copy()), self._last)

    def next_answer(self) -> Callable[..., Any]:
        """The answers come in turn, and the last one repeats."""
        assert self.answers is not None
        try:
            return self.answers.popleft()
        except IndexError:
            return self._last


class Chained(RegisteredStub):
    """One call of a stubbed chain. `via` are the links before it that a stubbed mock answered."""

    __slots__ = ("via",)

    def __init__(self, pattern: Pattern, location: Location, via: tuple[Pattern, ...]) -> None:
        super().__init__(pattern, location)
        self.via = via


class Gives(NamedTuple):
    """The type of a child. If it is wrapped, the caller has to await or enter the result first."""

    wanted: Type
    is_wrapped: bool = False


class Link(Chained):
    """A call in the middle of a chain. It gives a child, on which the next call is stubbed."""

    __slots__ = ("gives", "next")

    def __init__(self, pattern: Pattern, gives: Gives, following: Chained) -> None:
        assert following.location
        super().__init__(pattern, following.location, following.via)
        self.gives = gives
        self.next = following

    @property
    def end(self) -> RegisteredStub:
        return self.next.end

    def show(self, label: str) -> str:
        return self.next.show(self.pattern.show(label))


def returning(value: object) -> Callable[..., Any]:
    return lambda handler, call: value
