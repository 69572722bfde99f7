"""Looking at a mock's calls and stubs, and clearing them."""

from __future__ import annotations

from collections.abc import Callable

from .._core.call import Call, in_turn
from .._core.handler import Handler
from .._core.registered import RegisteredStub
from .._text.source import place
from .front import handler_of
from .lambda_form import named_calls

__tracebackhide__ = __unittest = True


class StubInfo:
    """A stub as it was when `stubs` listed it. `str(info)` is the wanted call, as source code.

    assert all(info.used for info in stubs(users))
    """

    __slots__ = ("_call", "location", "name", "optional", "used")

    def __init__(self, handler: Handler, stub: RegisteredStub) -> None:
        assert stub.location
        self.name: str = stub.pattern.member.name
        self.location: str = place(stub.location)
        self.used: bool = stub.used
        self.optional: bool = stub.optional
        self._call = stub.pattern.show(handler.label)

    def __repr__(self) -> str:
        return self._call


def calls(mock: object, /) -> list[Call]:
    """The recorded uses of a mock, oldest first.

    assert [call.name for call in calls(users)] == ["get", "save"]
    """
    return sorted(handler_of(mock, "calls").calls(), key=in_turn)


def stubs(mock: object, /) -> list[StubInfo]:
    """The stubs of a mock, member by member, oldest first.

    assert [info.name for info in stubs(users)] == ["get"]
    """
    handler = handler_of(mock, "stubs")
    return [
        StubInfo(handler, stub)
        for registered in list(handler.stubs.values())
        for stub in reversed(registered)
        if stub.location
    ]


def clear_calls(*mocks: object) -> None:
    """Forget the calls of these mocks, and keep their stubs.

    clear_calls(users)
    """
    for handler in [handler_of(mock, "clear_calls") for mock in mocks]:
        handler.forget(handler.calls())


def reset(*mocks: object) -> None:
    """Forget the calls, stubs, assigned attributes and exclusions of these mocks.

    reset(users, mailer)
    """
    handlers = [handler_of(mock, "reset") for mock in mocks]
    clear_calls(*mocks)
    for handler in handlers:
        for registered in list(handler.stubs.values()):
            for stub in registered:
                stub.optional = True  # dropped on purpose, so the scope does not report it
        handler.stubs.clear()
        handler.runs_helpers = False
        if handler.recorder:
            handler.recorder.exclusions.clear()


def exclude_calls(call: Callable[[], object], /, *, partial: bool = False) -> None:
    """Leave matching calls out of the log, past ones too. They are still answered.

    exclude_calls(lambda: log.debug(arg.any()))
    """
    named = named_calls(call, "exclude_calls", partial)[-1]
    recorder = named.handler.recording()
    recorder.exclusions.append(named.pattern)
    named.handler.forget(filter(recorder.excludes, named.handler.calls()))
