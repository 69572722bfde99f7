"""The text of what a scope finds when a test has ended."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import takewhile

from .._core import Begun, Call, Handler, Heard, RegisteredStub
from .._cpython import line_of
from .._errors import MisuseError, Traced, VerificationError
from .._text import place
from .failures import MOST_SHOWN, message, nearest_rows, rest_row, row

Stubs = list[tuple[Handler, RegisteredStub]]


def swallowed(errors: list[Heard]) -> str:
    times = "" if len(errors) == 1 else f" {len(errors):,} times. The first"
    error, location = errors[0]
    name = type(error).__name__
    if isinstance(error, VerificationError):
        where = f"  checked at {place(location)}"
        return f"A check failed, but its error was swallowed{times}:\n{error}\n{where}"
    if not isinstance(error, Traced):
        where = f"  stubbed at {place(location)}"
        return (
            f"An assert in an answer failed, but its error was swallowed{times}:\n{error}\n{where}"
        )
    if isinstance(error, MisuseError):
        return f"A mistake in the test went unseen, as its error was swallowed{times}:\n{error}"
    article = "an" if name[0] in "AEIOU" else "a"
    return f"The code under test swallowed {article} {name}{times}:\n{error}"


def perhaps_swallowed(error: BaseException) -> str:
    name, headline = type(error).__name__, str(error).partition("\n")[0]
    return (
        f"There is no telling whether the test has seen this {name}, which was caught: {headline}\n"
        + (
            f"If it is meant to be raised, take it with pytest.raises({name})."
            if isinstance(error, Traced)
            else "It came from an answer. If it is meant to be raised, use then_raise."
        )
    )


def unreached(handler: Handler, stub: RegisteredStub, left: int) -> str:
    answers = "its last answer" if left == 1 else f"its last {left:,} answers"
    return (
        f"The stub of {stub.show(handler.label)} got too few calls to reach {answers}.\n"
        "Remove what is not needed, or end the stub with .optional()."
    )


def _stub_place(stub: RegisteredStub) -> str:
    return place(stub.location) if stub.location else ""


@message
def half_written(begun: list[Begun], stubs: Stubs) -> list[str]:
    lines = [f"  {each.lack()}    {place(each.location)}" for each in begun]
    lines += (
        f"  The stub of {stub.pattern.show(handler.label)} needs an answer, such as "
        f".then_return(...)    {_stub_place(stub)}"
        for handler, stub in stubs[:MOST_SHOWN]
    )
    headline = "A when or verify is half-written, so it did nothing."
    return [headline, *lines[:MOST_SHOWN], *rest_row(len(begun) + len(stubs))]


def _passed_over(handler: Handler, stub: RegisteredStub, call: Call) -> list[str]:
    """Why a stub did not answer a call that fits it."""
    newer = list(
        takewhile(lambda other: other is not stub, handler.stubs.get(call._member.key, ()))
    )
    if answering := call._stub:
        if answering.location and answering in newer:
            return [f"it fits, but a newer stub answered it    {_stub_place(answering)}"]
        # An assignment replaces the one before it, so the stub that answered may be gone.
        if not answering.location and not all(other.location for other in newer):
            return ["it fits, but a later assignment or chain answered it"]
    return ["it fits now: it came before the stub, or an argument changed after the call"]


@message
def unused(stubs: Stubs) -> list[str]:
    lines = [
        "1 stub was never used." if len(stubs) == 1 else f"{len(stubs)} stubs were never used."
    ]
    for handler, stub in stubs[:MOST_SHOWN]:
        lines.append(row("stub", stub.pattern.show(handler.label), _stub_place(stub)))
        calls = [call for call in handler.calls() if call._member.key == stub.pattern.member.key]
        explain_fit = partial(_passed_over, handler, stub)
        lines += nearest_rows(stub.pattern, calls, 1, explain_fit)
    return [*lines, *rest_row(len(stubs)), "Remove it, or end it with .optional()."]


def warn_unused(stubs: Stubs) -> None:
    import warnings

    location = stubs[0][1].location
    assert location
    warnings.warn_explicit(unused(stubs), UserWarning, location[0].co_filename, line_of(location))


def notes(texts: list[Callable[[], str]]) -> str:
    shown = dict.fromkeys(text() for text in texts[:MOST_SHOWN])
    return "\n".join(filter(None, [*shown, *rest_row(len(texts))]))
