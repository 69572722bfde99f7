"""`verify` and its modes."""

from __future__ import annotations

from typing import TypeVar

from .._chains import find
from .._core import ONCE, Count, Handler, count_for, heard
from .._cpython import Location
from .._errors import MisuseError, VerificationError
from .._matching import Pattern
from .._messages import failures
from .._text import show
from .._verbs import Verify, counts, require_seconds
from .verbs import view

__tracebackhide__ = __unittest = True

T = TypeVar("T")


class Mode:
    """
    How often a call is wanted, and how long to wait for it.

        verify(mailer, timeout(2.0).times(3)).send(arg.any(), arg.any())
    """

    def __init__(self, count: Count, within: float | None = None, is_only: bool = False) -> None:
        self._count = count
        self._within = within
        self._is_only = is_only

    def times(self, count: int, /) -> Mode:
        """After `timeout`: wait for exactly this many calls."""
        return Mode(count_for(count, None, None), self._within, self._is_only)

    def at_least(self, count: int, /) -> Mode:
        """After `timeout`: wait for this many calls or more."""
        return Mode(count_for(None, count, None), self._within, self._is_only)

    def _check(self, handler: Handler, pattern: Pattern, location: Location) -> None:
        wanted = find(handler.calls(), pattern) if self._is_only else {}
        others = [c for c in handler.calls() if wanted and c not in wanted and counts(handler, c)]
        if others:
            raise heard(VerificationError(failures.not_only(handler.label, pattern, others)))
        Verify(self._count, self._within).take(handler, pattern, location)


def verify(mock: T, mode: Mode | None = None, /) -> T:
    """
    Check the call that follows: that it was made exactly once, unless a mode says otherwise.

        verify(users, times(2)).get(7)
    """
    if mode is not None and not isinstance(mode, Mode):
        raise MisuseError(
            f"verify needs a mode, such as times(2) or never(), but got {show(mode)}."
        )
    return view(mock, "verify", (mode or Mode(ONCE))._check)  # type: ignore[no-any-return]


def times(count: int, /) -> Mode:
    """Exactly this many calls: `verify(users, times(2)).get(7)`."""
    return Mode(count_for(count, None, None))


def never() -> Mode:
    """No such call: `verify(users, never()).get(7)`."""
    return times(0)


def at_least(count: int, /) -> Mode:
    """This many calls or more: `verify(users, at_least(1)).get(7)`."""
    return Mode(count_for(None, count, None))


def at_most(count: int, /) -> Mode:
    """This many calls or fewer: `verify(users, at_most(2)).get(7)`."""
    return Mode(count_for(None, None, count))


def only() -> Mode:
    """One such call, and no other to this mock: `verify(users, only()).get(7)`."""
    return Mode(ONCE, is_only=True)


def timeout(seconds: float, /) -> Mode:
    """
    Wait for another thread's call. Unlike Mockito's, this takes seconds.

        verify(mailer, timeout(2.0)).send("ada@example.com", arg.any())
    """
    require_seconds("The timeout", seconds)
    return Mode(ONCE, seconds)
