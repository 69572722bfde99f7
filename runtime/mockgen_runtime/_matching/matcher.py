"""The base class of all matchers."""

from __future__ import annotations

from collections.abc import Iterator
from types import (
    AsyncGeneratorType,
    CoroutineType,
    GeneratorType,
)
from typing import Any, Generic, TypeVar

from .._cpython import frame_at, is_call, is_ours
from .._errors import MisuseError
from .author import writes_matchers

__tracebackhide__ = __unittest = True

T = TypeVar("T")

Found = list[tuple[Any, Any]]
"""Captors, each with the value that it would take should the whole call match."""

BY_LIKENESS = (None, None)
"""Among what was found: an error that is like the wanted one, but is not that very object.

Such a match counts only where there is none without it, so a test can tell two like errors apart.
"""

formatted: set[str] = set()
"""The texts of the matchers that other code has formatted, until their test ends."""


class Matcher(Generic[T]):
    """
    A test that takes an argument's place. Subclass it, and pass it through `arg.that`.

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
        return verdict(self.matches(value), self)

    def _parts(self, value: Any) -> list[tuple[str, Any, Any]] | None:
        """Paths with wanted and actual values, where a message can point inside the value."""
        return None

    def __repr__(self) -> str:
        return f"<{self.describe()}>"

    # A constructor or a factory that is handed a matcher may look at it. The test itself may not.

    def __bool__(self) -> bool:
        frame = frame_at(1)
        if writes_matchers(frame, self) and not is_call(frame.f_code, frame.f_lasti):
            raise MisuseError(
                f"`and`, `or`, `not` and `if` take {self!r} for True, and check nothing.\n"
                "Use arg.all_of(...), arg.any_of(...) or arg.not_(...)."
            )
        return True

    def __format__(self, specification: str) -> str:
        frame = frame_at(1)
        if writes_matchers(frame, self):
            raise _formatted(self)
        if not is_ours(frame):
            formatted.add(repr(self))
        return format(repr(self), specification)

    def __str__(self) -> str:
        frame = frame_at(1)
        if writes_matchers(frame, self) and (
            frame.f_code.co_name == "<lambda>" or not is_call(frame.f_code, frame.f_lasti)
        ):
            raise _formatted(self)
        if not is_ours(frame):
            formatted.add(repr(self))
        return repr(self)


def _formatted(matcher: Matcher[Any]) -> MisuseError:
    return MisuseError(
        f"Formatting turns {matcher!r} into plain text, which matches nothing.\n"
        "Use arg.starts_with(...), arg.contains(...) or arg.matches(...) for the whole text."
    )


def verdict(outcome: object, matcher: Matcher[Any]) -> bool:
    """What a user's test gave. Some things are true whatever the value, so they are refused."""
    if type(outcome) is CoroutineType:
        outcome.close()
    elif type(outcome) not in (GeneratorType, AsyncGeneratorType) and not is_matcher(outcome):
        return bool(outcome)
    kind = "matcher" if is_matcher(outcome) else type(outcome).__name__
    raise MisuseError(
        f"The test of {matcher!r} gave a {kind}, which is always true. "
        "It has to be a plain function that returns a bool."
    )


def is_by_likeness(found: Found) -> bool:
    return any(each is BY_LIKENESS for each in found)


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
