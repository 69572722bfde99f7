"""Looking at a mock's calls and stubs, and clearing them."""

from __future__ import annotations

from collections.abc import Callable

from .._core.call import Call, in_turn
from .._core.handler import Handler
from .._core.registered import RegisteredStub
from .._doubles.selection import select
from .._text.source import place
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
    """The recorded uses of a mock or of one method, oldest first.

    assert [call.name for call in calls(users)] == ["get", "save"]
    assert calls(users.get)[-1].arguments["user_id"] == 7
    """
    return sorted(select(mock, "calls").calls(), key=in_turn)


def stubs(mock: object, /) -> list[StubInfo]:
    """The stubs of a mock or of one method, member by member, oldest first.

    assert [info.name for info in stubs(users)] == ["get"]
    """
    selection = select(mock, "stubs")
    return [
        StubInfo(selection.handler, stub)
        for key, registered in list(selection.handler.stubs.items())
        for stub in reversed(registered)
        if stub.location and selection.holds(key)
    ]


def clear_calls(*mocks: object) -> None:
    """Forget the calls of these mocks or methods, and keep their stubs.

    clear_calls(users, mailer.send)
    """
    for selection in [select(mock, "clear_calls") for mock in mocks]:
        selection.handler.forget(selection.calls())


def reset(*mocks: object) -> None:
    """Forget the calls, stubs, assigned attributes and exclusions of these mocks or methods.

    reset(users, mailer.send)
    """
    for selection in [select(mock, "reset") for mock in mocks]:
        handler = selection.handler
        handler.forget(selection.calls())
        for key in list(filter(selection.holds, handler.stubs)):
            for stub in handler.stubs.pop(key):
                stub.optional = True  # dropped on purpose, so the scope does not report it
        if selection.key is None:
            handler.runs_helpers = False
        if recorder := handler.recorder:
            recorder.exclusions = [
                each for each in recorder.exclusions if not selection.holds(each.member.key)
            ]


def exclude_calls(call: Callable[..., object], /, *, partial: bool = False) -> None:
    """Leave matching calls out of the log, past ones too. They are still answered.

    exclude_calls(log.debug)
    exclude_calls(lambda: log.info(arg.contains("heartbeat")))
    """
    named = named_calls(call, "exclude_calls", partial)[-1]
    recorder = named.handler.recording()
    recorder.exclusions.append(named.pattern)
    named.handler.forget(filter(recorder.excludes, named.handler.calls()))
