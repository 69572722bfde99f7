"""A stub as the handler sees it: a pattern, and the answers still to give."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from typing import Any

from .._matching.pattern import Pattern
from .._reflect.lookup import MISSING
from .._text.source import Location

__tracebackhide__ = __unittest = True


class RegisteredStub:
    """Most stubs give one value for ever. That is `value`, and `answers` is None for them.

    A stub with no location is implicit: an assigned attribute, a link of a chain or a deep child.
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

    def add(self, answer: Callable[..., Any]) -> None:
        self._last = answer
        if self.answers is not None:
            self.answers.append(answer)
        elif self.value is MISSING or self.used:
            self.answers = deque([answer])
        else:
            self.answers = deque([returning(self.value), answer])

    def next_answer(self) -> Callable[..., Any]:
        """The answers come in turn, and the last one repeats."""
        assert self.answers is not None
        try:
            return self.answers.popleft()
        except IndexError:
            return self._last


def returning(value: object) -> Callable[..., Any]:
    return lambda handler, call: value
