"""Which scope, if any, hears of what happens now, and what it is told."""

from __future__ import annotations

from _thread import get_ident
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeVar

from .._cpython import Location, users_place, warn
from .._errors import TAKEN
from .._text import place
from . import timeline
from .call import Call, Subject
from .lifetime import Lifetime
from .notices import Notices, publish
from .settings import Settings
from .stubs import RegisteredStub
from .timeline import numbers

if TYPE_CHECKING:
    from threading import Thread

__tracebackhide__ = __unittest = True

E = TypeVar("E", bound=BaseException)


class Heard(NamedTuple):
    error: BaseException
    place: Location


class Doubt(NamedTuple):
    """A notice that is given only if it is not settled when its test ends."""

    is_settled: Callable[[], bool]
    text: Callable[[], str]
    location: Location
    waits_for_teardown: bool = False


class Begun(Protocol):
    """Something that does nothing until it is finished, like `verify(mock)` with no call yet."""

    location: Location
    finished: bool

    def lack(self) -> str:
        """What was written, and what it needs."""


class ScopeState:
    """`in_body` is False while a test is being set up: stubs made then may go unused."""

    def __init__(self, settings: Settings, in_body: bool) -> None:
        self.settings = settings
        self.in_body = in_body
        self.is_open = False
        self.start = next(numbers)
        self.errors: list[Heard] = []
        self.held: dict[Location, int] = {}  # how many errors there were when a check last held
        self.notices: Notices = {}
        self.doubts: list[Doubt] = []
        self.tallies: dict[tuple[Subject, str], int] = {}  # of calls, once there are very many
        self.begun: list[Begun] = []
        self.notes: list[Callable[[], str]] = []
        self.lifetime = Lifetime()  # or, while a fixture is being set up, that fixture's
        self.stubs: list[tuple[Any, RegisteredStub, bool]] = []  # with handler and `in_body`

    def notice(self, text: str, location: Location | None) -> None:
        key = place(location or users_place()), text
        self.notices[key] = self.notices.get(key, 0) + 1

    def has_to_do_with(self, subject: Subject) -> bool:
        """Whether this scope has made, stubbed or verified a mock."""
        handlers = [each[0] for each in self.stubs]
        handlers += (getattr(each, "handler", None) for each in self.begun)
        return subject.number > self.start or any(h and h.subject is subject for h in handlers)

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
strays: dict[int | None, Thread] = {}
"""The threads that have outlived the test that started them, by identifier."""
_DEFAULT_SETTINGS = Settings()
_told_with_no_scope: set[tuple[str, str]] = set()


def current_scope() -> ScopeState | None:
    """The scope that this thread or task opened, or else the newest.

    Threads that the code under test starts have opened none, yet belong to the test, while
    that lasts.
    """
    scope = own_scope.get()
    if scope is not None and scope.is_open:
        return scope
    if (stray := strays.get(get_ident())) and stray.is_alive():
        return None
    newest = open_scopes[-1:]
    return newest[0] if newest else None


def current_settings() -> Settings:
    scope = current_scope()
    return scope.settings if scope else _DEFAULT_SETTINGS


def notice(text: str, location: Location | None = None) -> None:
    """Report a doubt, by default at the user's line. The text says what to do about it."""
    if scope := current_scope():
        scope.notice(text, location)
    elif (key := (place(location or users_place()), text)) not in _told_with_no_scope:
        _told_with_no_scope.add(key)
        publish({key: 1})


def notice_later(doubt: Doubt) -> None:
    if scope := current_scope():
        scope.doubts.append(doubt)


def current_lifetime() -> Lifetime | None:
    """That of the fixture that is being set up, or else of the scope."""
    scope = current_scope()
    return scope.lifetime if scope else None


def note_on_failure(text: Callable[[], str]) -> None:
    """Add to the report if the test fails. Only then is the text made."""
    if scope := current_scope():
        scope.notes.append(text)


def heard(error: E, subject: Subject | None = None, location: Location | None = None) -> E:
    """An error that its test's scope hears of, even if something swallows it."""
    scope = current_scope()
    if subject and not (scope and scope is own_scope.get()):
        scope = _scope_to_blame(subject, scope)
    if scope:
        scope.errors.append(Heard(error, location or users_place()))
        vars(error).setdefault(TAKEN, None)
    return error


def mark_taken(error: BaseException, asked_for: Iterable[object]) -> None:
    """Hear that a test has asked for an error and got it, alone or in a group."""
    if TAKEN in vars(error):
        by_class = any(isinstance(c, type) and issubclass(c, AssertionError) for c in asked_for)
        vars(error)[TAKEN] = "by its class" if by_class else "as any error"
    cause = error.__cause__ or error.__context__
    if type(cause) is AssertionError and vars(cause).get(TAKEN, "") is None:
        vars(cause)[TAKEN] = "as a cause"
    is_group = any(each.__name__ == "BaseExceptionGroup" for each in type(error).__mro__)
    for each in getattr(error, "exceptions", ()) if is_group else ():
        mark_taken(each, asked_for)


def _scope_to_blame(subject: Subject, scope: ScopeState | None) -> ScopeState | None:
    """A thread or a task may be left over from an earlier test, or may serve one after another."""
    maker, _ = timeline.at(subject.number)
    if scope and not (maker and maker.has_ended):
        return scope
    return next((each for each in open_scopes[::-1] if each.has_to_do_with(subject)), None)


def counted(calls: Iterable[Call]) -> None:
    """Hear of the calls that a check has counted, and warn of one from another test's body."""
    if not (open_scopes and (scope := current_scope())):
        return
    for call in calls:
        if call._number > scope.start:
            continue
        (test, was_body), (_, is_body) = timeline.at(call._number), timeline.now()
        if test and test.has_ended and was_body and is_body:
            warn(
                f"This check counts {call}, which {test.name} called at {call.location}. "
                "Give each test a mock of its own, or use clear_calls() between them."
            )
            return


def held() -> None:
    """Hear that a check holds, which may be one that failed before and was tried again."""
    if open_scopes and (scope := current_scope()) and scope.errors:
        scope.held[users_place()] = len(scope.errors)
