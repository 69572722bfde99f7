"""The text of failed verifications and unstubbed calls."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import wraps
from typing import ParamSpec

from .._core import ONCE, Call, Count, Handler, RegisteredStub, in_turn, times_text
from .._cpython import line_of
from .._dry_run import Silence
from .._matching import Pattern, holds_matcher, qualified, show_call
from .._model import Member
from .._text import place
from .async_use import answer_for
from .differences import differences, distance

P = ParamSpec("P")

MOST_SHOWN = 5
_MOST_COMPARED = 2000  # from each end of the log
_INDENT = " " * 10
_DONE = {"call": "called", "get": "read", "set": "set", "delete": "deleted"}


def message(build: Callable[P, list[str]]) -> Callable[P, str]:
    """Join a message's lines, which are built while no mock can be called."""

    @wraps(build)
    def text(*args: P.args, **kwargs: P.kwargs) -> str:
        with Silence():
            return "\n".join(build(*args, **kwargs))

    return text


def row(word: str, text: str, where: str = "") -> str:
    return f"  {word:<8}{text}    {where}".rstrip()


def rest_row(total: int, shown: int = MOST_SHOWN) -> list[str]:
    return [f"{_INDENT}...and {total - shown:,} more"] if total > shown else []


def _call_row(word: str, call: Call) -> str:
    return row(word, repr(call), call.location)


def _call_rows(word: str, calls: Sequence[Call]) -> list[str]:
    first = sorted(calls, key=in_turn)[:MOST_SHOWN]
    return [*(_call_row(word, call) for call in first), *rest_row(len(calls))]


def _subject(handler: Handler, member: Member) -> str:
    return qualified(handler.label, member.name)


def nearest_rows(
    pattern: Pattern,
    calls: list[Call],
    most: int = MOST_SHOWN,
    explain_fit: Callable[[Call], list[str]] = lambda call: [],
) -> list[str]:
    """The calls with the fewest differing arguments, each with its differences."""
    compared = calls
    if len(calls) > 2 * _MOST_COMPARED:
        compared = calls[:_MOST_COMPARED] + calls[-_MOST_COMPARED:]
    lines = []
    for call in sorted(compared, key=lambda call: distance(pattern, call._values))[:most]:
        lines.append(_call_row("actual", call))
        reasons = differences(pattern, call._values) or explain_fit(call)
        lines += (_INDENT + line for line in reasons)
    return [*lines, *rest_row(len(calls), most)]


@message
def wrong_count(handler: Handler, pattern: Pattern, count: Count, found: list[Call]) -> list[str]:
    member = pattern.member
    subject, done = _subject(handler, member), _DONE[member.kind]
    wanted = row(
        "wanted", pattern.show(handler.label), "" if count.low == count.high == 1 else f"({count})"
    )
    matched, log = set(found), handler.calls()
    missed = [call for call in log if call._member.key == member.key and call not in matched]
    if found:
        like_this = " like this" if missed else ""
        wish = "it was not wanted" if count.high == 0 else f"wanted {count}"
        return [
            f"{subject} was {done} {times_text(len(found))}{like_this}, but {wish}.",
            row("wanted", pattern.show(handler.label), f"({count})"),
            *_call_rows("matched", found),
            *(nearest_rows(pattern, missed) if len(found) < count.low else ()),
        ]
    if missed:
        other = "to another value" if member.kind == "set" else "with other arguments"
        headline = f"{subject} was {done} {times_text(len(missed))}, but {other}."
        return [headline, wanted, *nearest_rows(pattern, missed)]
    lines = [f"{subject} was never {done}.", wanted]
    if member.is_async:
        lines.append("  A call to an async method counts only once it is awaited.")
    return lines + _call_rows("other", log)


@message
def wrong_last(handler: Handler, pattern: Pattern, last: Call) -> list[str]:
    return [
        f"The last call of {_subject(handler, pattern.member)} had other arguments.",
        row("wanted", pattern.show(handler.label)),
        *nearest_rows(pattern, [last]),
    ]


@message
def broken_chain(handler: Handler, link: Pattern, following: str) -> list[str]:
    calls = [call for call in handler.calls() if call._member.key == link.member.key]
    if fitting := [call for call in calls if link.match(call._values) is not None]:
        headline = f"{link.show(handler.label)} gave nothing on which {following} was used."
        return [headline, *_call_rows("actual", fitting)]
    return [wrong_count(handler, link, ONCE, []), f"  So the chain never got to {following}."]


def shared_mock(handler: Handler, link: Pattern) -> str:
    return (
        f"There is no telling which calls were made on the result of {link.show(handler.label)}: "
        "the code also got that mock in another way.\nVerify on that mock itself, or stub the "
        "whole chain with when(lambda: ...), which gives each link a mock of its own."
    )


@message
def out_of_order(
    handler: Handler, pattern: Pattern, count: Count, found: list[Call], last: Call | None
) -> list[str]:
    if last is None or not found:
        lines = [wrong_count(handler, pattern, count, found)]
        return lines + ([_call_row("after", last)] if last else [])
    early = [call for call in found if call._number <= last._number]
    later = [call for call in found if call._number > last._number]
    subject, done = _subject(handler, pattern.member), _DONE[pattern.member.kind]
    happened = f"{done} {times_text(len(later))}" if later else f"not {done}"
    wish = "it was not wanted" if count.high == 0 else f"wanted {count}"
    return [
        f"Out of order: {subject} was {happened} after the step before, but {wish}.",
        row("wanted", pattern.show(handler.label)),
        _call_row("after", last),
        *_call_rows("earlier", early),
        *_call_rows("later", later),
    ]


def _had(calls: list[Call]) -> str:
    named = {call._subject: call._subject.label or call.name for call in calls}
    labels = " and ".join(list(named.values())[:MOST_SHOWN])
    return f"{labels} had {'1 call' if len(calls) == 1 else f'{len(calls):,} calls'}"


@message
def not_exact(calls: list[Call]) -> list[str]:
    headline = f"The order is not exact: {_had(calls)} besides its steps."
    return [headline, *_call_rows("extra", calls)]


@message
def not_only(label: str, pattern: Pattern, others: list[Call]) -> list[str]:
    return [
        f"{_had(others)} besides the only one that was wanted.",
        row("wanted", pattern.show(label)),
        *_call_rows("extra", others),
    ]


@message
def unwanted(calls: list[Call]) -> list[str]:
    return [f"{_had(calls)}, but none was wanted.", *_call_rows("actual", calls)]


@message
def unverified(calls: list[Call]) -> list[str]:
    return [f"{_had(calls)} that no verify covers.", *_call_rows("actual", calls)]


@message
def unstubbed(handler: Handler, call: Call) -> list[str]:
    member = call._member
    subject = _subject(handler, member)
    stubs = [stub for stub in handler.stubs.get(member.key, ()) if stub.location]
    if member.kind == "get":
        headline = f"{subject} was read, but it has no value."
    else:
        reason = "no stub matches" if stubs else "it has no stub"
        headline = f"{subject} was called, but {reason}."
    chains = [] if stubs else _chain_rows(handler)
    return [headline, *_missed_rows(call, stubs), *chains, *_advice(handler, call)]


def _chain_rows(handler: Handler) -> list[str]:
    """The chains that go on from this mock in another way than the code did."""
    chains = handler.chains()
    rows = [
        row("stub", c.show(handler.label), place(c.end.location)) for c in chains if c.end.location
    ]
    return [*rows[:MOST_SHOWN], *rest_row(len(rows))]


@message
def near_miss(call: Call, stubs: list[RegisteredStub]) -> list[str]:
    return ["A call matched no stub, so it ran the real code.", *_missed_rows(call, stubs)]


def _missed_rows(call: Call, stubs: list[RegisteredStub]) -> list[str]:
    values = call._values
    lines = [_call_row("actual", call)]
    for stub in sorted(stubs, key=lambda stub: distance(stub.pattern, values))[:MOST_SHOWN]:
        assert stub.location
        lines.append(row("stub", stub.show(call._subject.label), place(stub.location)))
        lines += (_INDENT + line for line in differences(stub.pattern, values))
    return [*lines, *rest_row(len(stubs))]


def _advice(handler: Handler, call: Call) -> list[str]:
    label, member = handler.label, call._member
    text = show_call("", member, call._values)
    shape = handler.shape
    has_view = shape.has_views and member.name in (*shape.methods, *shape.attributes)
    if has_view and label.isidentifier():
        stub = f"when({label}).{text}.{answer_for(call)}(...)"
    else:
        stub = f"when(lambda: {call}).{answer_for(call)}(...)"
    if word := _enclosing_verb(call):
        check = f"verify({label}).{text}" if has_view else f"verify(lambda: {call})"
        ours = stub if word == "when" else check
        lines = [f"The call inside {word}(...) ran for real. Pass the mock itself: {ours}"]
        onward = f"For a call that goes on from it, write {word}(lambda: {call}...(arg.rest()))."
        return [*lines, onward] if member.kind == "get" else lines
    if holds_matcher(call._values):
        return [
            "A matcher was passed to a real call. Matchers belong in when(...) and verify(...)."
        ]
    if member.name == "__bool__" or (
        member.name == "__len__" and "__bool__" not in handler.shape.methods
    ):
        why = (
            f"A truth test such as `if {label}:` calls {member.name}, since the target defines it."
        )
        return [why, f"Stub it: {stub}"]
    return [f"{'Assign it, or stub' if member.kind == 'get' else 'Stub'} it: {stub}"]


def _enclosing_verb(call: Call) -> str | None:
    """`when` or `verify`, if the call is spelled as in Mockito: `when(mock.get(1))`."""
    import linecache
    import re

    line = line_of(call._location)
    lines = linecache.getlines(call._code.co_filename)[max(0, line - 2) : line]
    spelling = rf"\b(when|verify)\(\s*(?:await\s+)?[\w.]+\.{re.escape(call.name)}\b[^\n]*\n?\Z"
    found = re.search(spelling, "".join(lines))
    return found[1] if found else None
