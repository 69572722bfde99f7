"""Looking at a mock's calls and stubs, and clearing them."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from .._chains import Chain
from .._core import Call, Entered, Handler, StubbedChain, in_turn
from .._matching import Pattern, overlaps
from .._model import is_mock
from .._text import place
from .doubts import notice_missed
from .lambda_form import named_chain
from .selection import Selection, select

__tracebackhide__ = __unittest = True

_HOLDERS = (Entered, dict)


class StubInfo:
    """
    A stub as it was when `stubs` listed it. `str(info)` is the wanted call, as source code.

        assert all(info.used for info in stubs(users))
    """

    __slots__ = ("_call", "location", "name", "optional", "used")

    def __init__(self, handler: Handler, name: str, chain: StubbedChain) -> None:
        assert chain.end.location
        self.name: str = name
        self.location: str = place(chain.end.location)
        self.used: bool = chain.end.used
        self.optional: bool = chain.end.optional
        self._call = chain.show(handler.label)

    def __repr__(self) -> str:
        return self._call


def calls(mock: object, /) -> list[Call]:
    """
    The recorded uses of a mock or of one method, oldest first.

        assert [call.name for call in calls(users)] == ["get", "save"]
        assert calls(users.get)[-1].arguments["user_id"] == 7
    """
    selection = select(mock, "calls")
    notice_missed(selection)
    return sorted(selection.calls(), key=in_turn)


def stubs(mock: object, /) -> list[StubInfo]:
    """
    The stubs of a mock or of one method, member by member, oldest first.

        assert [info.name for info in stubs(users)] == ["get"]
    """
    selection = select(mock, "stubs")
    return [
        StubInfo(selection.handler, stub.pattern.member.name, chain)
        for key, registered in list(selection.handler.stubs.items())
        for stub in reversed(registered)
        if stub.location and selection.holds(key)
        for chain in stub.chains()
    ]


def clear_calls(*mocks: object) -> None:
    """
    Forget the calls of these mocks or methods, and keep their stubs.

        clear_calls(users, mailer.send)
    """
    for selection in [select(mock, "clear_calls") for mock in mocks]:
        for each in _with_children(selection):
            _drop(each.handler, each.calls())
            _forget_missed(each)


def _forget_missed(selection: Selection) -> None:
    missed = selection.handler.missed or {}
    for call in [each for each in list(missed) if selection.holds(each._member.key)]:
        del missed[call]


def _with_children(selection: Selection) -> Iterator[Selection]:
    for child in selection.children():
        for handler in child.handlers:
            yield from _with_children(Selection(handler, None))
    yield selection


def _drop(handler: Handler, unwanted: list[Call]) -> None:
    """The code under test may still hold a mock that one of these gave, so chains remember it."""
    handler.forget(unwanted)
    links = [c for c in unwanted if is_mock(c._result) or issubclass(type(c._result), _HOLDERS)]
    if links:
        handler.recording().unlogged += links


def reset(*mocks: object) -> None:
    """
    Forget the calls, stubs, assigned attributes and exclusions of these mocks or methods.

        reset(users, mailer.send)
    """
    for selection in [select(mock, "reset") for mock in mocks]:
        for each in list(_with_children(selection)):
            _reset(each)


def _reset(selection: Selection) -> None:
    handler = selection.handler

    def stays(pattern: Pattern) -> bool:
        return not selection.holds(pattern.member.key)

    handler.forget(selection.calls())
    _forget_missed(selection)
    for key in list(filter(selection.holds, handler.stubs)):
        for stub in handler.stubs.pop(key):
            for _, end in stub.chains():
                end.optional = True  # dropped on purpose, so the scope does not report it
    handler.children = tuple(child for child in handler.children if stays(child.pattern))
    handler.indexes.clear()
    if selection.key is None:
        handler.runs_helpers = False
    if recorder := handler.recorder:
        recorder.exclusions = list(filter(stays, recorder.exclusions))
        recorder.for_children = [each for each in recorder.for_children if stays(each[0])]
        recorder.unlogged = [c for c in recorder.unlogged if not selection.holds(c._member.key)]


def exclude_calls(call: Callable[..., object], /, *, partial: bool = False) -> None:
    """
    Leave matching calls out of the log, past ones too. They are still answered.

        exclude_calls(log.debug)
        exclude_calls(lambda: log.info(arg.contains("heartbeat")))
    """
    _exclude(named_chain(call, "exclude_calls", partial))


def _exclude(chain: Chain) -> None:
    handler, pattern = chain.handler, chain.pattern
    recorder = handler.recording()
    if not chain.onward():
        recorder.exclusions.append(pattern)
        _drop(handler, list(filter(recorder.excludes, handler.calls())))
        return

    def exclude_in(result: object) -> None:
        if following := chain.through(result):
            _exclude(following)

    recorder.for_children.append((pattern, exclude_in))
    for child in handler.children:
        if overlaps(child.pattern, pattern):
            exclude_in(child.result)
    for stub in handler.stubs.get(pattern.member.key, ()):
        if overlaps(stub.pattern, pattern):
            exclude_in(stub.fixed_value)
