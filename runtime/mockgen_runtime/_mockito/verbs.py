"""What `do_return(...).when(mock)` and `verify(mock)` do with the call that follows them."""

from __future__ import annotations

from collections.abc import Callable, Generator
from typing import Any

from .._chains import attribute_pattern
from .._core import Handler
from .._cpython import Location, outside_frame
from .._matching import Pattern
from .._verbs import Line, Stub, Verb, method_of_view, select, view_class
from .last_call import report_unfinished

__tracebackhide__ = __unittest = True

Step = Callable[[Stub[..., Any]], object]
Act = Callable[[Handler, Pattern, Location], None]


class _Done:
    """To a checker the call is a coroutine, which it wants awaited. Either way is fine."""

    def __await__(self) -> Generator[None, None, None]:
        yield from ()


class _Spoken(Verb):
    """A verb whose view is used just like the mock: attributes are read and assigned."""

    def __init__(self, word: str, act: Act) -> None:
        super().__init__()
        self.word = word
        self._act = act

    def take(self, handler: Handler, pattern: Pattern, location: Location) -> Any:
        self._act(handler, pattern, location)
        return (
            _Done() if pattern.member.is_async else 0 if pattern.member.name == "__len__" else None
        )

    def attribute(self, line: Line, name: str) -> Any:
        line.finish()
        self._act(line.handler, attribute_pattern(line.handler, name, "get", ()), line.location)

    def assign(self, line: Line, name: str, value: object) -> None:
        pattern = attribute_pattern(line.handler, name, "set", (value,))
        self._act(line.handler, pattern, line.location)


def view(mock: object, word: str, act: Act) -> Any:
    report_unfinished()
    (handler, key), caller = select(mock, f"mockito.{word}"), outside_frame()
    made = view_class(handler.shape)(_Spoken(word, act), handler, (caller.f_code, caller.f_lasti))
    return method_of_view(key).__get__(made) if key else made
