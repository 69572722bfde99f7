"""What `do_return(...).when(mock)` and `verify(mock)` do with the call that follows them."""

from __future__ import annotations

from collections.abc import Callable, Generator
from typing import Any

from .. import Stub
from .._core.call import outside_frame
from .._core.current import current_scope
from .._matching.pattern import Pattern
from .._verbs.front import Verb, front_class, handler_of
from .._verbs.stub import attribute_pattern
from .last_call import report_unfinished

__tracebackhide__ = __unittest = True

Step = Callable[[Stub[..., Any]], object]


class _Done:
    """To a checker the call is a coroutine, which it wants awaited. Either way is fine."""

    def __await__(self) -> Generator[None, None, None]:
        yield from ()


class _Spoken(Verb):
    """A verb whose front is used just like the mock: attributes are read and assigned."""

    def __init__(self, word: str, act: Callable[[Verb, Pattern], None]) -> None:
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
    verb = _Spoken(word, act)
    verb.handler = handler_of(mock, f"mockito.{word}")
    caller = outside_frame()
    verb.location = (caller.f_code, caller.f_lasti)
    if scope := current_scope():
        scope.verbs.append(verb)
    made = (verb.handler.shape.front or front_class(verb.handler.shape))()
    made._mockgen = verb
    return made
