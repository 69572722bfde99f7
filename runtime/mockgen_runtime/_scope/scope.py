"""A scope collects what happens in one test, and judges it at the end."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from .._answers import Guard
from .._core import (
    Heard,
    Lifetime,
    ScopeState,
    Settings,
    UnusedStubs,
    current_settings,
    listed,
    open_scopes,
    own_scope,
    publish,
    timeline,
    watch_call_limits,
)
from .._doubles import habit_hint
from .._errors import MisuseError, NoticeError, UnusedStubError
from .._matching import formatted
from .._messages import findings, habits
from . import threads

__tracebackhide__ = __unittest = True


class Scope(ScopeState):
    """One with a `name` is a whole test, which is told apart from the tests before and after."""

    def __init__(
        self, settings: Settings, in_body: bool = True, name: str = "", owns_threads: bool = True
    ) -> None:
        super().__init__(settings, in_body)
        self.test = timeline.Test(name) if name else None
        self.has_failed = False  # then there is nothing to add
        self.has_expected_failure = False  # in a subtest
        self._threads = threads.running() if name and owns_threads else None

    def open(self) -> None:
        self._outer = own_scope.get()
        self.is_open = True
        open_scopes.append(self)
        own_scope.set(self)
        watch_call_limits()
        if self.test:
            self._interrupted = timeline.begin(self.test, self.in_body)

    def close(self) -> None:
        self.is_open = False
        open_scopes.remove(self)
        own_scope.set(self._outer)
        self._outer = None
        if self.test:
            self.test.has_ended = True
            timeline.resume(self._interrupted)
        if self._threads is not None:
            threads.disown_all_but(self._threads)
        self._forget()
        self.notes, self.doubts, self.tallies = [], [], {}
        watch_call_limits()
        if self.test:
            formatted.clear()
        if self.notices:
            publish(self.notices)
        self.lifetime.end()

    def _forget(self) -> None:
        self.errors, self.held, self.begun, self.stubs = [], {}, [], []

    def set_in_body(self, in_body: bool) -> None:
        self.in_body = in_body
        timeline.begin(self.test, in_body)

    @contextmanager
    def setting_up(self, lifetime: Lifetime, is_shared: bool) -> Iterator[None]:
        """What is made meanwhile is a fixture's, and if that `is_shared`, no one test's."""
        before = self.in_body, self.lifetime
        self.in_body, self.lifetime = False, lifetime
        if is_shared:
            interrupted, running = timeline.begin(None), threads.running()
        try:
            yield
        finally:
            self.in_body, self.lifetime = before
            if is_shared:
                timeline.resume(interrupted)
                if self._threads is not None:
                    self._threads += (each for each in threads.running() if each not in running)

    def fail(self, failure: BaseException) -> None:
        """Hear that the test has failed, and put the notes under its failure."""
        self.has_failed = True
        if hint := habit_hint(failure) or habits.hint_for(failure):
            self.notes.append(lambda: hint)
        if isinstance(failure, Exception):  # which a skip is not
            self._notice_doubts(is_last=False)  # a stub of the wrong type may be the cause
        if self.notices and self.settings.strict:
            self.notes.append(partial(listed, self.notices))
            self.notices = {}
        if self.notes and (text := findings.notes(self.notes)):
            # Not `add_note`, which Python 3.10 lacks and a frozen exception refuses.
            vars(failure).setdefault("__notes__", []).append(text)
            if sys.version_info < (3, 11) and "pytest" not in sys.modules:
                print(text, file=sys.stderr)  # nothing else would show it
        self.notes = []

    def excuse_stubs(self) -> None:
        """A part of the test was skipped, and any stub made so far may have been meant for it."""
        self.stubs = [(handler, stub, False) for handler, stub, _ in self.stubs]

    def judge(self, is_last: bool = True) -> None:
        """Raise for what went wrong unnoticed since the last time. The gravest gives the class."""
        has_news = self.errors or self.begun or self.stubs or self.notices or self.doubts
        if self.has_failed or not has_news:
            return
        found = self._swallowed()
        self._notice_doubts(is_last)
        self._notice_unreached()
        begun = [each for each in self.begun if not each.finished]
        unanswered = [(handler, stub) for handler, stub, _ in self.stubs if not stub.has_answer]
        unused = [
            (handler, stub)
            for handler, stub, in_body in self.stubs
            if in_body and stub.has_answer and not (stub.used or stub.optional)
        ]
        self._forget()
        if begun or unanswered:
            found.append((MisuseError, findings.half_written(begun, unanswered)))
        if unused and self.settings.unused_stubs == "error":
            found.append((UnusedStubError, findings.unused(unused)))
        elif unused and self.settings.unused_stubs == "warn":
            findings.warn_unused(unused)
        if self.notices and self.settings.strict:
            found.append((NoticeError, f"This test is strict, and got {listed(self.notices)}"))
            self.notices = {}
        if found:
            failure = found[0][0]("\n".join(text for _, text in found))
            self.fail(failure)
            raise failure

    def _notice_doubts(self, is_last: bool) -> None:
        doubts, self.doubts = self.doubts, []
        for doubt in doubts:
            if doubt.waits_for_teardown and not is_last:
                self.doubts.append(doubt)
            elif not doubt.is_settled():
                self.notice(doubt.text(), doubt.location)

    def _notice_unreached(self) -> None:
        for handler, stub, in_body in self.stubs:
            if stub.answers and in_body and stub.used and not stub.optional:
                left = sum(type(each) is not Guard for each in stub.answers)
                if left and self.settings.unused_stubs != "ignore":
                    self.notice(findings.unreached(handler, stub, left), stub.location)

    def _swallowed(self) -> list[tuple[type[BaseException], str]]:
        if not self.errors:
            return []
        from .swallowed import fate_of

        by_class: dict[type[BaseException], list[Heard]] = {}
        for index, each in enumerate(self.errors[:]):
            fate = fate_of(each, index < self.held.get(each.place, 0))
            if fate == "swallowed":
                by_class.setdefault(type(each.error), []).append(each)
            elif fate == "doubtful":
                self.notice(findings.perhaps_swallowed(each.error), each.place)
        return [(cls, findings.swallowed(errors)) for cls, errors in by_class.items()]

    def __enter__(self) -> None:
        self.open()

    def __exit__(self, error_class: object, error: BaseException | None, traceback: object) -> None:
        try:
            if error is None:
                self.judge()
            else:
                self.fail(error)
        finally:
            self.close()


def scope(
    *,
    unused_stubs: UnusedStubs = "error",
    strict: bool | None = None,
    check_types: bool | None = None,
    max_calls: int | None = None,
) -> Scope:
    """One test's worth of mocking. pytest and `MockTestCase` open one for each test themselves.

    A block that otherwise ends well fails for an error of mockgen's that was swallowed, a
    half-written `when` or `verify`, or an unused stub. Patches end with it.

        with scope():
            when(users).get(7).then_return(ada)
            signup.welcome(7)

    With `strict=True` a notice fails it too. `check_types=False` lets values contradict their
    annotations. `max_calls` is how many calls one member may get. Each of these three that is
    left out is as in the scope around this one.
    """
    settings = current_settings().but(
        unused_stubs=unused_stubs, strict=strict, check_types=check_types, max_calls=max_calls
    )
    return Scope(settings, name="" if open_scopes else "an earlier scope")
