"""What `do_return(...).when(mock)` and `verify(mock)` do with the call that follows them."""

from __future__ import annotations

from collections.abc import Callable, Generator
from typing import Any

from mockgen_runtime import Stub
from mockgen_runtime._calls.log import outside_frame
from mockgen_runtime._matching.pattern import Pattern, pattern_for
from mockgen_runtime._mocks.front import Verb, front_for, handler_of
from mockgen_runtime._mocks.member import Member
from mockgen_runtime._mocks.signature import Values
from mockgen_runtime._scope.current import current_scope
from mockgen_runtime._stubbing.stub import attribute_pattern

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

    def method(self, member: Member, args: Values, kwargs: dict[str, Any]) -> Any:
        self._act(self, pattern_for(self.handler, member, args, kwargs, False))
        return _Done() if member.is_async else 0 if member.name == "__len__" else None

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
    verb.finished = False
    if scope := current_scope():
        scope.verbs.append(verb)
    return front_for(verb)
