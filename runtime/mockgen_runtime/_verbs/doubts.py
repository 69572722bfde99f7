"""Notices for a check that holds, but may not have been able to fail."""

from __future__ import annotations

from collections.abc import Collection

from .._chains import Chain, find
from .._core import Call, Count, Handler, notice
from .._matching import cannot_match, formatted_matcher_in, overlaps, show_call
from .._model import Member, Values
from .selection import Selection

__tracebackhide__ = __unittest = True

_EXCLUDED = (
    "exclude_calls keeps this check from seeing the calls that it forbids. Remove one of them."
)


def notice_doubts(chain: Chain, matches: Collection[Call], count: Count) -> None:
    """For the calls that the check has left out, and that might have broken its upper limit."""
    handler, pattern, _ = chain
    key = pattern.member.key
    coming = [
        values
        for member, values in handler.coming_calls()
        if member.key == key and pattern.match(values) is not None
    ]
    if coming and len(matches) + len(coming) > count.high:
        _notice_coming(handler, pattern.member, coming[0])
    missed = find(list(handler.missed or ()), pattern)
    if handler.missed and missed and len(matches) + len(missed) > count.high:
        notice(handler.missed[next(iter(missed))])
    if count.low:
        return
    if handler.recorder and any(overlaps(each, pattern) for each in handler.recorder.exclusions):
        notice(_EXCLUDED)
    if text := formatted_matcher_in(pattern.values):
        notice(
            f"Formatting has turned the matcher {text} into plain text, which matches nothing.\n"
            "Use arg.starts_with(...), arg.contains(...) or arg.matches(...) for the whole text."
        )
    for call in handler.calls():
        is_left_out = call._member.key == key and call not in matches and not call._verified
        if is_left_out and (reason := cannot_match(pattern, call._values)):
            notice(f"This check cannot match {call}: {reason}")
            return


def notice_missed(selection: Selection) -> None:
    for call, reason in list((selection.handler.missed or {}).items()):
        if selection.holds(call._member.key) and call.kind != "get":
            notice(reason)
            break


def notice_uncounted(selection: Selection) -> None:
    """For a check that a mock, or a member, had no further call."""
    handler = selection.handler
    notice_missed(selection)
    for member, values in handler.coming_calls():
        if selection.holds(member.key):
            _notice_coming(handler, member, values)


def _notice_coming(handler: Handler, member: Member, values: Values) -> None:
    notice(
        f"{show_call(handler.label, member, values)} has been called but not yet awaited, so this "
        "check does not count it.\nAwait its task first, or check inside `async with after(...):`."
    )
