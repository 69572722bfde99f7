"""States in which a call to a mock is not a call: inside `when(lambda: ...)`, or in a message."""

from __future__ import annotations

from contextvars import ContextVar
from typing import Any

diversions: set[Diversion] = set()
"""The open ones in all threads. Nearly always empty, which spares calls the context lookup."""

_current: ContextVar[Diversion | None] = ContextVar("mockgen_diversion", default=None)


def current_diversion() -> Diversion | None:
    diversion = _current.get()
    # A task started inside a diversion inherits the variable, and may outlive the diversion.
    return diversion if diversion in diversions else None


class Diversion:
    """While open, takes the mock calls of this thread or task, and of no other."""

    code: object = None  # of the lambda that is being run

    def take(self, handler: Any, member: Any, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
        raise NotImplementedError

    def before_real(self, caller: Any, function: Any) -> None:
        """Hear that a frame's call is about to reach real code. Raising keeps that from running."""

    def __enter__(self) -> None:
        self._token = _current.set(self)
        diversions.add(self)

    def __exit__(self, *details: object) -> None:
        diversions.discard(self)
        _current.reset(self._token)


class Silence(Diversion):
    """For building messages, where a `repr` or a matcher must not use up answers or log calls."""

    def take(self, handler: Any, member: Any, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
        raise RuntimeError(f"it uses the mock {handler.label}")
