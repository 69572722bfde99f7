"""Stopping a loop that polls a mock for ever."""

from __future__ import annotations

from math import inf

from .._errors import MisuseError
from .call import Call
from .current import current_scope, heard, open_scopes

__tracebackhide__ = __unittest = True

_MOST_SWALLOWED = 100

count_from = [inf]
"""The first call number at which an open scope may be at its limit. Counting starts there."""


class EndlessLoop(BaseException):
    """It is no Exception, so that it also ends a loop that swallows those."""


def watch_call_limits() -> None:
    limits = [each.start + each.settings.max_calls for each in open_scopes]
    count_from[0] = min(limits) if limits else inf


def require_room(call: Call, log: list[Call]) -> None:
    if not (scope := current_scope()):
        return
    key, limit = (call._subject, call._member.key), scope.settings.max_calls
    if key not in scope.tallies:
        scope.tallies[key] = sum(
            c._member.key == key[1] and c._number > scope.start for c in log[:]
        )
    scope.tallies[key] += 1
    if scope.tallies[key] <= limit:
        return
    text = (
        f"{call} at {call.location} makes more than {limit:,} calls to that member in one test.\n"
        "A stub's last answer repeats for ever, so a loop that waits for another never ends. "
        "End the answers with one that stops the loop. If so many calls are meant, raise "
        "mockgen_max_calls, or pass max_calls to scope()."
    )
    if scope.tallies[key] > limit + _MOST_SWALLOWED:
        raise EndlessLoop(text)
    raise heard(MisuseError(text), call._subject)
