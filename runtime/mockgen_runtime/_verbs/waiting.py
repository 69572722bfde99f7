"""When a check runs: now, as soon as it holds, after a while, or as an `eventually` closes."""

from __future__ import annotations

import sys
from contextvars import ContextVar
from time import monotonic, sleep
from typing import TYPE_CHECKING

from .._core.handler import Handler
from .._errors import MisuseError, VerificationError
from .check import Attempt, Failure

__tracebackhide__ = __unittest = True

current_eventually: ContextVar[Eventually | None] = ContextVar("mockgen_eventually", default=None)

# A call that was already under way when a check began to wait does not wake it.
_LONGEST_WAIT = 0.1
_POLL = 0.002


def require_seconds(name: str, seconds: float | None) -> None:
    if seconds is not None and not (isinstance(seconds, (int, float)) and seconds >= 0):
        raise MisuseError(f"{name} must be a number of seconds, 0 or more, but is {seconds!r}.")


def _report(failure: Failure, message: str | None, waited: str = "") -> VerificationError:
    lines = [message, failure.text(), waited and not failure.is_final and f"  {waited}"]
    return VerificationError("\n".join(line for line in lines if line))


def settle(attempt: Attempt, message: str | None = None) -> None:
    """Run a check now, unless an `eventually` block will."""
    if block := current_eventually.get():
        block.checks.append((attempt, message))
    elif failure := attempt():
        raise _report(failure, message)


def settle_within(attempt: Attempt, message: str | None, handler: Handler, seconds: float) -> None:
    from threading import Event

    _refuse_blocking("within")
    deadline = monotonic() + seconds
    called = Event()
    waiters = handler.recording().waiters
    waiters.append(called)
    try:
        while failure := attempt():
            remaining = deadline - monotonic()
            if failure.is_final or remaining <= 0:
                raise _report(failure, message, f"waited {seconds:g} s")
            called.wait(min(remaining, _LONGEST_WAIT))
            called.clear()
    finally:
        waiters.remove(called)


def settle_after(attempt: Attempt, message: str | None, seconds: float) -> None:
    _refuse_blocking("after")
    sleep(seconds)
    if failure := attempt():
        raise _report(failure, message, f"waited {seconds:g} s")


def _refuse_blocking(option: str) -> None:
    if current_eventually.get():
        raise MisuseError(f"{option}= would block the event loop. `eventually` does the waiting.")


class Eventually:
    def __init__(self, seconds: float) -> None:
        self.checks: list[tuple[Attempt, str | None]] = []
        self._seconds = seconds

    async def __aenter__(self) -> None:
        self._token = current_eventually.set(self)

    async def __aexit__(self, error_class: type[BaseException] | None, *details: object) -> None:
        current_eventually.reset(self._token)
        if error_class:
            return
        if not self.checks:
            raise MisuseError("This eventually block has no verify in it, so it checks nothing.")
        deadline = monotonic() + self._seconds
        for attempt, message in self.checks:
            while failure := attempt():
                if failure.is_final or monotonic() >= deadline:
                    raise _report(failure, message, f"waited {self._seconds:g} s")
                await _pause()

    if not TYPE_CHECKING:

        def __enter__(self):
            raise MisuseError("Write `async with eventually(...)`, or verify(..., within=...).")

        def __exit__(self, *details):
            return None


async def _pause() -> None:
    import asyncio

    try:
        asyncio.get_running_loop()
    except RuntimeError:
        await sys.modules["trio"].sleep(_POLL)
    else:
        await asyncio.sleep(_POLL)


def eventually(seconds: float) -> Eventually:
    """Wait for the checks of a block to hold, without blocking the loop (asyncio or trio).

    They run as the block closes, so read captors after it.

        async with eventually(2.0):
            verify(mailer).send("ada@example.com", arg.any())
    """
    require_seconds("The time", seconds)
    return Eventually(seconds)
