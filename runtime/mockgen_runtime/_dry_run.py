"""States in which a call to a mock is not a call: inside `when(lambda: ...)`, or in a message."""

from __future__ import annotations

from contextvars import ContextVar
from typing import Any

dry_runs: set[DryRun] = set()
"""The open ones in all threads. Nearly always empty, which spares calls the context lookup."""

_current: ContextVar[DryRun | None] = ContextVar("mockgen_dry_run", default=None)


def current_dry_run() -> DryRun | None:
    dry_run = _current.get()
    # A task started inside a dry run inherits the variable, and may outlive it.
    return dry_run if dry_run in dry_runs else None


class DryRun:
    """While open, takes the mock calls of this thread or task, and of no other."""

    code: object = None  # of the lambda that is being run

    def take(self, handler: Any, member: Any, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
        raise NotImplementedError

    def before_real(self, caller: Any, function: Any) -> None:
        """Hear that a frame's call is about to reach real code. Raising keeps that from running."""

    def __enter__(self) -> None:
        self._token = _current.set(self)
        dry_runs.add(self)

    def __exit__(self, *details: object) -> None:
        dry_runs.discard(self)
        _current.reset(self._token)


class Silence(DryRun):
    """For building messages, where a `repr` or a matcher must not use up answers or log calls."""

    def take(self, handler: Any, member: Any, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
        raise RuntimeError(f"it uses the mock {handler.label}")
