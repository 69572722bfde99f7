"""Keeping arguments for a test to look at."""

from __future__ import annotations

from typing import Any, Generic, TypeVar

from .._errors import MisuseError
from .matcher import Found, Matcher
from .originals import original_of

__tracebackhide__ = __unittest = True

T = TypeVar("T")
Slot = tuple[int, int]
"""The number of a call, and which of a captor's places in that call."""


class Captor(Generic[T]):
    """
    Takes the arguments that stood where its `capture()` does, in the order of the calls.

        saved = Captor[User]()
        verify(users).save(saved.capture())
        assert saved.value.name == "Ada"
    """

    def __init__(self, name: str | None = None) -> None:
        self._name = name
        self._taken: dict[Slot, T] = {}
        self._latest: Slot | None = None

    def capture(self) -> T:
        """A matcher for any value, which is kept once the whole call has matched."""
        return Capturing(self)  # type: ignore[return-value]

    @property
    def values(self) -> list[T]:
        """Everything captured so far."""
        taken = self._taken.copy()
        return [taken[slot] for slot in sorted(taken)]

    @property
    def value(self) -> T:
        """The last value of the newest check, or of the newest call that a stub answered."""
        if not self._taken:
            raise MisuseError(
                f"{self._name or 'The captor'} has captured nothing. It takes a value when a stub "
                "that holds its capture() answers a call, or when such a verify passes."
            )
        return self._taken[self._latest] if self._latest in self._taken else self.values[-1]

    def __repr__(self) -> str:
        return f"<captor{f' {self._name}' if self._name else ''} with {len(self._taken)} values>"


class Capturing(Matcher[Any]):
    def __init__(self, captor: Captor[Any]) -> None:
        self._captor = captor

    def matches(self, value: Any) -> bool:
        return True

    def describe(self) -> str:
        return f"capture {self._captor._name}" if self._captor._name else "capture"

    def _match(self, value: Any, found: Found) -> bool:
        found.append((self._captor, value))
        return True


def capture(found: Found, number: int) -> list[tuple[Captor[Any], Slot]]:
    """Hand one call's values to their captors, and say which of them were new."""
    new = []
    places: dict[Captor[Any], int] = {}
    for captor, value in found:
        if captor is None:
            continue
        place = places.get(captor, 0)
        # Another check may have taken another argument of this call.
        while original_of(captor._taken.get((number, place), value)) is not original_of(value):
            place += 1
        places[captor] = place + 1
        captor._latest = slot = (number, place)
        if slot not in captor._taken:
            captor._taken[slot] = value
            new.append((captor, slot))
    return new


def release(captured: list[tuple[Captor[Any], Slot]]) -> None:
    for captor, slot in captured:
        captor._taken.pop(slot, None)
