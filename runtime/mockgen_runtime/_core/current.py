"""Which scope, if any, hears of what happens now, and what it is told."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Protocol

from .._errors import UnstubbedCallError
from .._text.source import Location
from .handler import Handler
from .registered import RegisteredStub


class Begun(Protocol):
    """A `when(mock)` or `verify(mock)`, which does nothing until a call follows it."""

    word: str
    handler: Handler
    location: Location
    finished: bool


class ScopeState:
    """`in_body` is False while a test is being set up: stubs made then may go unused."""

    def __init__(self, unused_stubs: str, in_body: bool) -> None:
        self.unused_stubs = unused_stubs
        self.in_body = in_body
        self.is_open = False
        self.errors: list[UnstubbedCallError] = []
        self.verbs: list[Begun] = []
        self.stubs: list[tuple[Handler, RegisteredStub, bool]] = []

    @contextmanager
    def suspended(self) -> Iterator[None]:
        """Leave everything to the newest scope, even what happens in this one's own context."""
        self.is_open = False
        try:
            yield
        finally:
            self.is_open = True


open_scopes: list[ScopeState] = []
own_scope: ContextVar[ScopeState | None] = ContextVar("mockgen_scope", default=None)


def current_scope() -> ScopeState | None:
    """The scope that this thread or task opened, or else the newest.

    Threads that the code under test starts have opened none, yet belong to the test.
    """
    scope = own_scope.get()
    if scope is not None and scope.is_open:
        return scope
    newest = open_scopes[-1:]
    return newest[0] if newest else None


def heard(error: UnstubbedCallError) -> UnstubbedCallError:
    """An error that the open scope hears of, even if the code under test swallows it."""
    if scope := current_scope():
        scope.errors.append(error)
    return error
