"""Checks on the calls that a test has not asked about."""

from __future__ import annotations

from collections.abc import Callable

from .._core import Call, Handler
from .._errors import MisuseError
from .._messages import failures
from .._model import is_special
from .check import Failure
from .selection import Selection, select
from .waiting import settle

__tracebackhide__ = __unittest = True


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


def verify_no_calls(*mocks: object) -> None:
    """Check that these mocks or methods were not called at all. Attribute reads do not count.

    verify_no_calls(mailer, payments)
    """
    _verify_none(mocks, "verify_no_calls", lambda call: True, failures.unwanted)


def verify_no_more_calls(*mocks: object, ignore_stubbed: bool = False) -> None:
    """Check that every call to these mocks has been verified. Attribute reads do not count.

    With `ignore_stubbed=True`, neither do calls that a stub answered.

        verify(mailer).send("ada@example.com", arg.any())
        verify_no_more_calls(mailer)
    """

    def is_left(call: Call) -> bool:
        return not call._verified and not (ignore_stubbed and call._stub)

    _verify_none(mocks, "verify_no_more_calls", is_left, failures.unverified)


def _verify_none(
    mocks: tuple[object, ...],
    function: str,
    is_left: Callable[[Call], bool],
    text: Callable[[list[Call]], str],
) -> None:
    if not mocks:
        raise MisuseError(f"{function}() needs at least one mock.")
    selections = [select(mock, function) for mock in mocks]

    def attempt() -> Failure | None:
        left = {call: None for each in selections for call in interactions(each) if is_left(call)}
        return Failure(lambda: text(list(left)), True) if left else None

    settle(attempt)
