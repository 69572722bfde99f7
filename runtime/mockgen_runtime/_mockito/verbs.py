"""What `do_return(...).when(mock)` and `verify(mock)` do with the call that follows them."""

from __future__ import annotations

from collections.abc import Callable, Generator
from typing import Any

from .._core.handler import Handler
from .._doubles.selection import select
from .._matching.pattern import Pattern
from .._reflect.frames import outside_frame
from .._verbs.front import Verb, attribute_pattern
from .._verbs.stub import Stub
from .last_call import report_unfinished

__tracebackhide__ = __unittest = True

Step = Callable[[Stub[..., Any]], object]


class _Done:
    """To a checker the call is a coroutine, which it wants awaited. Either way is fine."""

    def __await__(self) -> Generator[None, None, None]:
        yield from ()


class _Spoken(Verb):
    """A verb whose front is used just like the mock: attributes are read and assigned."""

    def __init__(self, handler: Handler, word: str, act: Callable[[Verb, Pattern], None]) -> None:
        caller = outside_frame()
        super().__init__(handler, (caller.f_code, caller.f_lasti))
        self.word = word
        self._act = act

    def take(self, pattern: Pattern) -> Any:
        self._act(self, pattern)
        return (
            _Done() if pattern.member.is_async else 0 if pattern.member.name == "__len__" else None
        )

    def attribute(self, name: str) -> Any:
        self.finished = True
        self._act(self, attribute_pattern(self.handler, name, "get", ()))

    def assign(self, name: str, value: object) -> None:
        self._act(self, attribute_pattern(self.handler, name, "set", (value,)))


def front(mock: object, word: str, act: Callable[[Verb, Pattern], None]) -> Any:
    report_unfinished()
    return _Spoken(select(mock, f"mockito.{word}").handler, word, act).front()
