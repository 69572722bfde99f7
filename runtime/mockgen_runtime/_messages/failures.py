"""The text of failed verifications and unstubbed calls."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import wraps
from typing import TYPE_CHECKING, ParamSpec

from .._core.count import Count, times_text
from .._diversion import Silence
from .._matching.parts import holds_matcher
from .._text.source import line_of, place, qualified, show_call
from .differences import differences, distance

if TYPE_CHECKING:
    from .._core.call import Entry
    from .._core.handler import Handler
    from .._matching.pattern import Pattern
    from .._reflect.member import Member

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


def _call_row(word: str, handler: Handler, entry: Entry) -> str:
    member = handler.shape.members[entry[1]]
    return row(word, show_call(handler.label, member, entry[2]), place(entry[3:5]))


def _call_rows(word: str, calls: Sequence[tuple[Handler, Entry]]) -> list[str]:
    first = sorted(calls, key=lambda call: call[1][0])[:MOST_SHOWN]
    return [*(_call_row(word, *call) for call in first), *rest_row(len(calls))]


def _subject(handler: Handler, member: Member) -> str:
    return qualified(handler.label, member.name)


def nearest_rows(
    handler: Handler,
    pattern: Pattern,
    entries: list[Entry],
    most: int = MOST_SHOWN,
    explain_fit: Callable[[Entry], list[str]] = lambda entry: [],
) -> list[str]:
    """The calls with the fewest differing arguments, each with its differences."""
    compared = entries
    if len(entries) > 2 * _MOST_COMPARED:
        compared = entries[:_MOST_COMPARED] + entries[-_MOST_COMPARED:]
    lines = []
    for entry in sorted(compared, key=lambda entry: distance(pattern, entry[2]))[:most]:
        lines.append(_call_row("actual", handler, entry))
        reasons = differences(pattern, entry[2]) or explain_fit(entry)
        lines += (_INDENT + line for line in reasons)
    return [*lines, *rest_row(len(entries), most)]


@message
def wrong_count(handler: Handler, pattern: Pattern, count: Count, found: list[Entry]) -> list[str]:
    member = pattern.member
    subject, done = _subject(handler, member), _DONE[member.kind]
    wanted = row(
        "wanted", pattern.show(handler.label), "" if count.low == count.high == 1 else f"({count})"
    )
    numbers = {entry[0] for entry in found}
    log = handler.entries()
    missed = [entry for entry in log if entry[1] == member.key and entry[0] not in numbers]
    if found:
        like_this = " like this" if missed else ""
        wish = "it was not wanted" if count.high == 0 else f"wanted {count}"
        return [
            f"{subject} was {done} {times_text(len(found))}{like_this}, but {wish}.",
            row("wanted", pattern.show(handler.label), f"({count})"),
            *_call_rows("matched", [(handler, entry) for entry in found]),
            *(nearest_rows(handler, pattern, missed) if len(found) < count.low else ()),
        ]
    if missed:
        other = "to another value" if member.kind == "set" else "with other arguments"
        headline = f"{subject} was {done} {times_text(len(missed))}, but {other}."
        return [headline, wanted, *nearest_rows(handler, pattern, missed)]
    lines = [f"{subject} was never {done}.", wanted]
    if member.is_async:
        lines.append("  A call to an async method counts only once it is awaited.")
    return lines + _call_rows("other", [(handler, entry) for entry in log])


@message
def out_of_order(
    handler: Handler,
    pattern: Pattern,
    count: Count,
    found: list[Entry],
    last: tuple[Handler, Entry] | None,
) -> list[str]:
    if last is None or not found:
        lines = [wrong_count(handler, pattern, count, found)]
        return lines + ([_call_row("after", *last)] if last else [])
    early = [(handler, entry) for entry in found if entry[0] <= last[1][0]]
    later = [(handler, entry) for entry in found if entry[0] > last[1][0]]
    subject, done = _subject(handler, pattern.member), _DONE[pattern.member.kind]
    happened = f"{done} {times_text(len(later))}" if later else f"not {done}"
    wish = "it was not wanted" if count.high == 0 else f"wanted {count}"
    return [
        f"Out of order: {subject} was {happened} after the step before, but {wish}.",
        row("wanted", pattern.show(handler.label)),
        _call_row("after", *last),
        *_call_rows("earlier", early),
        *_call_rows("later", later),
    ]


def _calls_text(calls: Sequence[object]) -> str:
    return "1 call" if len(calls) == 1 else f"{len(calls):,} calls"


def _labels(calls: list[tuple[Handler, Entry]]) -> str:
    handlers = list(dict.fromkeys(handler for handler, _ in calls))[:MOST_SHOWN]
    return " and ".join(handler.label or "The target" for handler in handlers)


@message
def not_exact(calls: list[tuple[Handler, Entry]]) -> list[str]:
    headline = (
        f"The order is not exact: {_labels(calls)} had {_calls_text(calls)} besides its steps."
    )
    return [headline, *_call_rows("extra", calls)]


@message
def not_only(handler: Handler, pattern: Pattern, others: list[Entry]) -> list[str]:
    return [
        f"{handler.label} had {_calls_text(others)} besides the only one that was wanted.",
        row("wanted", pattern.show(handler.label)),
        *_call_rows("extra", [(handler, entry) for entry in others]),
    ]


@message
def unwanted(calls: list[tuple[Handler, Entry]]) -> list[str]:
    headline = f"{_labels(calls)} had {_calls_text(calls)}, but none was wanted."
    return [headline, *_call_rows("actual", calls)]


@message
def unverified(calls: list[tuple[Handler, Entry]]) -> list[str]:
    headline = f"{_labels(calls)} had {_calls_text(calls)} that no verify covers."
    return [headline, *_call_rows("actual", calls)]


@message
def unstubbed(handler: Handler, entry: Entry) -> list[str]:
    member = handler.shape.members[entry[1]]
    subject = _subject(handler, member)
    stubs = [stub for stub in handler.stubs.get(entry[1], ()) if stub.location]
    if member.kind == "get":
        headline = f"{subject} was read, but it has no value."
    else:
        reason = "no stub matches" if stubs else "it has no stub"
        headline = f"{subject} was called, but {reason}."
    lines = [headline, _call_row("actual", handler, entry)]
    for stub in sorted(stubs, key=lambda stub: distance(stub.pattern, entry[2]))[:MOST_SHOWN]:
        assert stub.location
        lines.append(row("stub", stub.pattern.show(handler.label), place(stub.location)))
        lines += (_INDENT + line for line in differences(stub.pattern, entry[2]))
    return [*lines, *rest_row(len(stubs)), *_advice(handler, member, entry)]


def _advice(handler: Handler, member: Member, entry: Entry) -> list[str]:
    label = handler.label
    call = show_call("", member, entry[2])
    if label.isidentifier() and member.name in (*handler.shape.methods, *handler.shape.attributes):
        stub = f"when({label}).{call}.then_return(...)"
    else:
        stub = f"when(lambda: {label}.{call}).then_return(...)"
    if word := _enclosing_verb(member, entry):
        ours = stub if word == "when" else f"verify({label}).{call}"
        return [f"The call inside {word}(...) ran for real. Pass the mock itself: {ours}"]
    if holds_matcher(entry[2]):
        return [
            "A matcher was passed to a real call. Matchers belong in when(...) and verify(...)."
        ]
    return [f"{'Assign it, or stub' if member.kind == 'get' else 'Stub'} it: {stub}"]


def _enclosing_verb(member: Member, entry: Entry) -> str | None:
    """`when` or `verify`, if the call is spelled as in Mockito: `when(mock.get(1))`."""
    import linecache
    import re

    line = line_of(entry[3:5])
    lines = linecache.getlines(entry[3].co_filename)[max(0, line - 2) : line]
    spelling = rf"\b(when|verify)\(\s*(?:await\s+)?[\w.]+\.{re.escape(member.name)}\b[^\n]*\n?\Z"
    found = re.search(spelling, "".join(lines))
    return found[1] if found else None
