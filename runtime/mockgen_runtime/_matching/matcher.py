"""The base class of all matchers."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, Generic, TypeVar

T = TypeVar("T")

Found = list[tuple[Any, Any]]
"""Captors, each with the value that it would take should the whole call match."""


class Matcher(Generic[T]):
    """A test that takes an argument's place. Subclass it, and pass it through `arg.that`.

    class Even(Matcher[int]):
        def matches(self, value: int) -> bool:
            return value % 2 == 0

    when(users).get(arg.that(Even())).then_return(ada)
    """

    __slots__ = ()

    def matches(self, value: T) -> bool:
        """Whether an argument passes. This can be asked any number of times for one call."""
        raise NotImplementedError(f"{type(self).__name__} must define matches(self, value)")

    def describe(self) -> str:
        """What messages show in angle brackets. By default, the class's name."""
        return type(self).__name__

    def explain(self, value: T) -> str:
        """Why a value fails, as the rest of a sentence that starts with the value."""
        return f"does not match {self!r}"

    def _match(self, value: Any, found: Found) -> bool:
        return bool(self.matches(value))

    def _parts(self, value: Any) -> list[tuple[str, Any, Any]] | None:
        """Paths with wanted and actual values, where a message can point inside the value."""
        return None

    def __repr__(self) -> str:
        return f"<{self.describe()}>"


def is_matcher(value: object) -> bool:
    return issubclass(type(value), Matcher)


class Rest(Matcher[Any]):
    """Any further items. It also unpacks, as `*arg.rest()` and `**arg.rest()`."""

    KEY = "..."  # no identifier, so it is never a parameter's name

    def matches(self, value: Any) -> bool:
        return True

    def describe(self) -> str:
        return "rest"

    def __iter__(self) -> Iterator[Rest]:
        yield self

    def keys(self) -> list[str]:
        return [self.KEY]

    def __getitem__(self, key: str) -> Rest:
        return self


REST = Rest()
OPEN = Rest()
"""In the place of a declared parameter that was not written. Messages leave it out."""
