"""Checks on the calls that a test has not asked about."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from .._core import Call, Handler, notice, timeline
from .._errors import MisuseError
from .._messages import failures
from .._model import is_special
from .check import Failure
from .doubts import notice_uncounted
from .selection import Selection, select
from .waiting import settle

__tracebackhide__ = __unittest = True

_OF_WITH = ("__enter__", "__exit__", "__aenter__", "__aexit__")


def counts(handler: Handler, call: Call) -> bool:
    """Reading an attribute is no interaction, and a spy's state and helpers are its own affair."""
    shape, member = handler.shape, call._member
    if member.key == shape.sole:
        return True
    if member.kind == "call":
        is_private = member.name.startswith("_") and not is_special(member.name)
        return not is_private or member.name in shape.methods
    is_state = handler.real is not None and not shape.is_property(member.name)
    is_hidden = member.name.startswith("_") and member.name in shape.adopted
    return member.kind != "get" and not (is_state or is_hidden)


def interactions(selection: Selection) -> list[Call]:
    """The calls that count. Those through an attribute, as in `client.users.get(7)`, do too."""
    found = [call for call in selection.calls() if selection.key or counts(selection.handler, call)]
    for child in selection.children():
        for handler in child.handlers if child.pattern.member.kind == "get" else ():
            found += interactions(Selection(handler, None))
    return found


def _on_results(selection: Selection, is_certain: bool = True) -> Iterator[tuple[Call, bool]]:
    """The calls on what a mock's calls gave. They are surely meant if a check followed them."""
    for child in selection.children():
        for handler in child.handlers:
            is_own = child.pattern.member.kind == "get" and is_certain
            is_meant = is_own or handler.is_in_checked_chain
            for call in handler.calls():
                if counts(handler, call) and call.name not in _OF_WITH:
                    yield call, is_meant and not is_special(call.name)
            yield from _on_results(Selection(handler, None), is_meant)


def verify_no_calls(*mocks: object) -> None:
    """
    Check that these mocks or methods were not called at all. Attribute reads do not count.

        verify_no_calls(mailer, payments)
    """
    _verify_none(_selected(mocks, "verify_no_calls"), lambda call: True, failures.unwanted)


def verify_no_more_calls(*mocks: object, ignore_stubbed: bool = False) -> None:
    """Check that every call to these mocks has been verified. Attribute reads do not count.

    With `ignore_stubbed=True`, neither do calls that a stub answered.

        verify(mailer).send("ada@example.com", arg.any())
        verify_no_more_calls(mailer)
    """

    def is_left(call: Call) -> bool:
        return not call._verified and not (ignore_stubbed and call._stub)

    selections = _selected(mocks, "verify_no_more_calls")
    for handler, _ in selections:
        for each in (handler, *handler.descendants()):
            each.all_checked_at = next(timeline.numbers)
    _verify_none(selections, is_left, failures.unverified)


def _selected(mocks: tuple[object, ...], function: str) -> list[Selection]:
    if not mocks:
        raise MisuseError(f"{function}() needs at least one mock.")
    return [select(mock, function) for mock in mocks]


def _verify_none(
    selections: list[Selection], is_left: Callable[[Call], bool], text: Callable[[list[Call]], str]
) -> None:
    def attempt() -> Failure | None:
        left: dict[Call, bool] = {}  # and whether the test surely means it
        for each in selections:
            own = ((call, True) for call in interactions(each))
            for call, is_meant in (*_on_results(each), *own):
                if is_left(call):
                    is_meant &= call._verified is not None or text is failures.unwanted
                    left[call] = is_meant or left.get(call, False)
        if certain := [call for call, is_meant in left.items() if is_meant]:
            return Failure(lambda: text(certain), True)
        if left:
            notice(
                f"{text(list(left))}\nVerify each as a chain, or leave it out with exclude_calls."
            )
        for each in selections:
            notice_uncounted(each)
            for child in each.children():
                for handler in child.handlers if child.pattern.member.kind == "get" else ():
                    notice_uncounted(Selection(handler, None))
        return None

    settle(attempt)
