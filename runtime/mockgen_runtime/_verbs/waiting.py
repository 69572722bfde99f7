"""When a check runs: now, as soon as it holds, after a while, or as an async block closes."""

from __future__ import annotations

from collections.abc import Iterable
from contextvars import ContextVar
from typing import TYPE_CHECKING, NamedTuple

from .._core import Handler, current_scope, heard, held, notice, open_scopes
from .._cpython import users_place, warn
from .._errors import MisuseError, VerificationError
from . import clock
from .check import Attempt, Failure

__tracebackhide__ = __unittest = True

current_block: ContextVar[Block | None] = ContextVar("mockgen_block", default=None)

# A call that was already under way when a check began to wait does not wake it.
_LONGEST_WAIT = 0.1


def require_seconds(name: str, seconds: float | None) -> None:
    if seconds is not None and not (isinstance(seconds, (int, float)) and seconds >= 0):
        raise MisuseError(f"{name} must be a number of seconds, 0 or more, but is {seconds!r}.")


def report(failure: Failure, message: str | None, seconds: float | None = None) -> Exception:
    waited = seconds is not None and not failure.is_final and f"  waited {seconds:g} s"
    lines = [message, failure.text(), waited]
    return heard(VerificationError("\n".join(line for line in lines if line)))


def _open_block() -> Block | None:
    """A task that was started in a block inherits the variable, and may outlive the block."""
    block = current_block.get()
    return block if block and block.is_open else None


def settle(
    attempt: Attempt, message: str | None = None, needs_call: bool = False, is_step: bool = False
) -> None:
    """Run a check now, unless an `eventually` or `after` block will."""
    if block := _open_block():
        block.checks.append(_Check(attempt, message, needs_call, is_step))
    elif failure := attempt():
        raise report(failure, message)
    elif open_scopes:
        held()


def settle_within(attempt: Attempt, message: str | None, handler: Handler, seconds: float) -> None:
    from threading import Event

    _refuse_blocking("within")
    deadline = clock.monotonic() + seconds
    called = Event()
    waiters = handler.recording().waiters
    waiters.append(called)
    try:
        while failure := attempt():
            remaining = deadline - clock.monotonic()
            if failure.is_final or remaining <= 0:
                raise report(failure, message, seconds)
            called.wait(min(remaining, _LONGEST_WAIT))
            called.clear()
    finally:
        waiters.remove(called)
    held()


def settle_after(attempt: Attempt, message: str | None, seconds: float) -> None:
    _refuse_blocking("after")
    if seconds and clock.is_loop_running():
        warn(
            "after= blocks the running event loop, so no task can make a call meanwhile. "
            f"Write `async with after({seconds:g}):` around the check."
        )
    clock.sleep(seconds)
    if failure := attempt():
        raise report(failure, message, seconds)
    held()


def _refuse_blocking(option: str) -> None:
    if block := _open_block():
        raise MisuseError(f"{option}= would block the event loop. `{block.word}` does the waiting.")


class _Check(NamedTuple):
    attempt: Attempt
    message: str | None
    needs_call: bool
    is_step: bool  # of an `in_order`, which has moved on once the step holds


class Block:
    """Collects checks, and runs them as it closes."""

    word: str
    keyword: str  # what `verify` calls the same thing

    def __init__(self, seconds: float) -> None:
        if seconds is None:
            raise MisuseError(f"{self.word}() needs a number of seconds.")
        require_seconds("The time", seconds)
        self.checks: list[_Check] = []
        self.location = users_place()
        self.finished = self.is_open = False
        self._seconds = seconds
        if scope := current_scope():
            scope.begun.append(self)

    def lack(self) -> str:
        return f"{self.word}(...) needs `async with` before it, and checks in its block"

    async def _run(self, deadline: float) -> None:
        raise NotImplementedError

    def _require(self, checks: Iterable[_Check]) -> None:
        for check in checks:
            if failure := check.attempt():
                raise report(failure, check.message, self._seconds)

    async def __aenter__(self) -> None:
        self.finished = self.is_open = True
        self._token = current_block.set(self)

    async def __aexit__(self, error_class: type[BaseException] | None, *details: object) -> None:
        self.is_open = False
        current_block.reset(self._token)
        if error_class:
            return
        if not self.checks:
            raise MisuseError(f"This {self.word} block has no verify in it, so it checks nothing.")
        await self._run(clock.monotonic() + self._seconds)
        held()

    if not TYPE_CHECKING:

        def __enter__(self):
            self.finished = True
            raise MisuseError(
                f"Write `async with {self.word}(...)`, or verify(..., {self.keyword}=...)."
            )

        def __exit__(self, *details):
            return None


class Eventually(Block):
    word, keyword = "eventually", "within"

    async def _run(self, deadline: float) -> None:
        if not any(check.needs_call for check in self.checks):
            raise MisuseError(
                "eventually ends as soon as its checks hold, and these hold with no call at all. "
                f"Use `async with after({self._seconds:g}):` to see that they still hold when the "
                "time is up."
            )
        for check in self.checks:
            while failure := check.attempt():
                if failure.is_final or clock.monotonic() >= deadline:
                    raise report(failure, check.message, self._seconds)
                await clock.pause()
        # A call that one check forbids may have come while a later one waited.
        self._require(each for each in self.checks[:-1] if not (each.needs_call or each.is_step))
        for check in self.checks[:-1]:
            if check.needs_call and not check.is_step and (failure := check.attempt()):
                notice(
                    f"A check held for a while, but not when the block ended: {failure.text()}\n"
                    "If more calls may come, ask for at_least=1."
                )


class After(Block):
    word = keyword = "after"

    async def _run(self, deadline: float) -> None:
        while clock.monotonic() < deadline:
            await clock.pause()
        await clock.pause()  # a busy loop may not yet have run all that was due in time
        self._require(self.checks)


def eventually(seconds: float) -> Eventually:
    """Wait for the checks of a block to hold, without blocking the loop (asyncio or trio).

    They run as the block closes, so read captors after it.

        async with eventually(2.0):
            verify(mailer).send("ada@example.com", arg.any())
    """
    return Eventually(seconds)


def after(seconds: float) -> After:
    """Let other tasks run for this long, and then run the checks of a block (asyncio or trio).

    This is how an async test shows that something does not happen.

        async with after(0.1):
            verify_no_calls(mailer)
    """
    return After(seconds)
