"""Which scope, if any, hears of what happens now, and what it is told."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Protocol

from .._errors import UnstubbedCallError
from .._text.source import Location
from .handler import Handler
from .lifetime import Lifetime
from .registered import RegisteredStub


class Begun(Protocol):
    """Something that does nothing until it is finished, like `verify(mock)` with no call yet."""

    location: Location
    finished: bool

    def lack(self) -> str:
        """What was written, and what it needs."""


class ScopeState:
    """`in_body` is False while a test is being set up: stubs made then may go unused."""

    def __init__(self, unused_stubs: str, in_body: bool) -> None:
        self.unused_stubs = unused_stubs
        self.in_body = in_body
        self.is_open = False
        self.errors: list[UnstubbedCallError] = []
        self.begun: list[Begun] = []
        self.notes: list[Callable[[], str]] = []
        self.lifetime = Lifetime()  # or, while a fixture is being set up, that fixture's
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


def current_lifetime() -> Lifetime | None:
    """That of the fixture that is being set up, or else of the scope."""
    scope = current_scope()
    return scope.lifetime if scope else None


def note_on_failure(text: Callable[[], str]) -> None:
    """Add to the report if the test fails. Only then is the text made."""
    if scope := current_scope():
        scope.notes.append(text)


def heard(error: UnstubbedCallError) -> UnstubbedCallError:
    """An error that the open scope hears of, even if the code under test swallows it."""
    if scope := current_scope():
        scope.errors.append(error)
    return error
