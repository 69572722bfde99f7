"""A scope collects what happens in one test, and judges it at the end."""

from __future__ import annotations

import sys
from typing import Literal

from .._core.current import ScopeState, open_scopes, own_scope
from .._errors import MisuseError, UnstubbedCallError, UnusedStubError
from .._messages import findings
from .expected import was_expected

__tracebackhide__ = __unittest = True

Strictness = Literal["error", "warn", "ignore"]
STRICTNESSES = ("error", "warn", "ignore")


class Scope(ScopeState):
    def __init__(self, unused_stubs: str, in_body: bool = True) -> None:
        if unused_stubs not in STRICTNESSES:
            raise MisuseError(
                f'unused_stubs is "error", "warn" or "ignore", but got {unused_stubs!r}.'
            )
        super().__init__(unused_stubs, in_body)

    def open(self) -> None:
        self._outer = own_scope.get()
        self.is_open = True
        open_scopes.append(self)
        own_scope.set(self)

    def close(self) -> None:
        self.is_open = False
        open_scopes.remove(self)
        own_scope.set(self._outer)
        self._outer = None
        self.errors, self.begun, self.stubs, self.notes = [], [], [], []
        self.lifetime.end()

    def explain(self, failure: BaseException) -> None:
        """Put the notes under the test's failure."""
        if text := findings.notes(self.notes):
            # Not `add_note`, which Python 3.10 lacks and a frozen exception refuses.
            vars(failure).setdefault("__notes__", []).append(text)
            if sys.version_info < (3, 11) and "pytest" not in sys.modules:
                print(text, file=sys.stderr)  # nothing else would show it
        self.notes = []

    def judge(self) -> None:
        """Raise for what went wrong unnoticed. The gravest finding gives the error its class."""
        if not (self.errors or self.begun or self.stubs):
            return
        swallowed = [error for error in self.errors if not was_expected(error)]
        begun = [each for each in self.begun if not each.finished]
        unanswered = [(handler, stub) for handler, stub, _ in self.stubs if not stub.has_answer]
        unused = [
            (handler, stub)
            for handler, stub, in_body in self.stubs
            if in_body and stub.has_answer and not (stub.used or stub.optional)
        ]
        found: list[tuple[type[Exception], str]] = []
        if swallowed:
            found.append((UnstubbedCallError, findings.swallowed(swallowed)))
        if begun or unanswered:
            found.append((MisuseError, findings.half_written(begun, unanswered)))
        if unused and self.unused_stubs == "error":
            found.append((UnusedStubError, findings.unused(unused)))
        elif unused and self.unused_stubs == "warn":
            findings.warn_unused(unused)
        if found:
            failure = found[0][0]("\n".join(text for _, text in found))
            self.explain(failure)
            raise failure

    def __enter__(self) -> None:
        self.open()

    def __exit__(self, error_class: object, error: BaseException | None, traceback: object) -> None:
        try:
            if error is None:
                self.judge()
            else:
                self.explain(error)
        finally:
            self.close()


def scope(*, unused_stubs: Strictness = "error") -> Scope:
    """One test's worth of mocking. pytest and `MockTestCase` open one for each test themselves.

    A block that otherwise ends well fails for a swallowed `UnstubbedCallError`, a half-written
    `when` or `verify`, or an unused stub.

        with scope():
            when(users).get(7).then_return(ada)
            signup.welcome(7)
    """
    return Scope(unused_stubs)
