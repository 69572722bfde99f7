"""Hypothesis runs a test's body many times. Each example gets a scope, and clean mocks."""

from __future__ import annotations

import gc
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from copy import copy
from typing import Any

from .._core import Handler, Link, RegisteredStub, ScopeState, Settings, StubTable, timeline
from .._cpython import Location
from .._matching import Captor
from .around_test import run_inside
from .scope import Scope

__tracebackhide__ = __unittest = True


Renew = Callable[[dict[str, Any]], None]
_Unused = dict[Location | None, tuple[Handler, RegisteredStub] | None]


@contextmanager
def each_example_apart(
    test: object,
    outer: ScopeState,
    values: Iterable[object],
    renew: Renew | None = None,
) -> Iterator[None]:
    """`values` are what the test was given. `renew` may replace an example's arguments."""
    handle: Any = getattr(test, "hypothesis", None)
    if not hasattr(handle, "inner_test"):
        yield
        return
    inner, examples = handle.inner_test, _Examples(outer, list(values), renew)
    handle.inner_test = run_inside(examples.one, inner)
    try:
        yield
    finally:
        handle.inner_test = inner
    outer.stubs += ((*found, True) for found in examples.unused.values() if found)


class _Examples:
    def __init__(self, outer: ScopeState, values: list[Any], renew: Renew | None) -> None:
        self._renew = renew
        self._settings = outer.settings.but(unused_stubs="ignore")
        self._captors = [(each, dict(each._taken)) for each in values if type(each) is Captor]
        self._states = [_State(handler) for handler in _made_for(outer)]
        self._is_first = True
        self.unused: _Unused = {}

    def one(self, arguments: dict[str, Any]) -> Scope:
        if not self._is_first:
            for state in self._states:
                state.restore()
            for captor, taken in self._captors:
                captor._taken = dict(taken)
            if self._renew:
                self._renew(arguments)
        self._is_first = False
        return _Example(self._settings, self.unused)


class _Example(Scope):
    """A line of the test may well matter to some examples only, so one use of it is enough."""

    def __init__(self, settings: Settings, unused: _Unused) -> None:
        super().__init__(settings, name="an earlier example", owns_threads=False)
        self._unused = unused

    def judge(self, is_last: bool = True) -> None:
        for handler, stub, in_body in self.stubs:
            if stub.used or stub.optional:
                self._unused[stub.location] = None
            elif in_body and stub.has_answer:
                self._unused.setdefault(stub.location, (handler, stub))
        super().judge(is_last)


class _State:
    """A mock as its fixtures left it. It is put back in place, since objects of theirs hold it."""

    def __init__(self, handler: Handler) -> None:
        self._handler = handler
        self._calls = {call: call._verified for call in handler.log[:]}
        self._tables = [(t, {k: v[:] for k, v in t.stubs.items()}) for t in _tables(handler)]
        ends = [end for stub in handler.all_stubs() for _, end in stub.chains()]
        self._answers = [(stub, stub.value, copy(stub.answers)) for stub in ends]
        self._children = handler.children
        self._exclusions = list(handler.recorder.exclusions) if handler.recorder else []

    def restore(self) -> None:
        handler = self._handler
        handler.log[:] = self._calls
        for call, was_verified in self._calls.items():
            call._verified = was_verified
        handler.children = self._children
        if handler.missed:
            handler.missed.clear()
        for table, stubs in self._tables:
            table.indexes.clear()
            table.stubs.clear()
            table.stubs.update({key: each[:] for key, each in stubs.items()})
        for stub, value, answers in self._answers:
            stub.value, stub.answers = value, copy(answers)
        if handler.recorder:
            handler.recorder.exclusions[:] = self._exclusions


def _tables(table: StubTable) -> Iterator[StubTable]:
    yield table
    for stub in table.all_stubs():
        yield from _tables(stub.following) if isinstance(stub, Link) else ()


def _made_for(scope: ScopeState) -> list[Handler]:
    """The handlers that a test's fixtures have made, however deep in their objects they put them.

    The collector is asked, since a list of all mocks would slow the making of each.
    """
    if timeline.is_idle_since(scope.start):
        return []
    test, _ = timeline.now()
    found = [each for each in gc.get_objects() if issubclass(type(each), Handler)]
    return [
        each
        for each in found
        if "subject" in vars(each) and timeline.at(each.subject.number)[0] is test
    ]
