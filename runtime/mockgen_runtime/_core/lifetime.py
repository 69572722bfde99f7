"""What must be undone when a test or a fixture ends."""

from __future__ import annotations

from collections.abc import Callable

__tracebackhide__ = __unittest = True

Undo = Callable[[], bool | None]
"""Gives False if it could not finish, and is then run again as later lifetimes end.

That is how it sits beside `monkeypatch`, which may have replaced our stand-in with its own, and
will put ours back at a time that we do not choose.
"""

_unfinished: list[Undo] = []


class Lifetime:
    __slots__ = ("_undos", "on_teardown")

    def __init__(self) -> None:
        self._undos: list[Undo] = []
        self.on_teardown: list[Callable[[bool], None]] = []

    def warn_of_teardown(self, by_patcher: bool) -> None:
        """Say that teardown begins, or that another patcher is about to undo its changes."""
        for hear in self.on_teardown[::-1]:
            hear(by_patcher)

    def add(self, undo: Undo) -> None:
        self._undos.append(undo)

    def end(self) -> None:
        """Run the undos, newest first. One that raises does not keep the others from running."""
        if not (self._undos or _unfinished):
            return
        self._undos[:0] = reversed(_unfinished)
        _unfinished.clear()
        errors = []
        while self._undos:
            undo = self._undos.pop()
            try:
                if undo() is False:
                    _unfinished.append(undo)
            except BaseException as error:
                errors.append(error)
        if errors:
            raise errors[0]
