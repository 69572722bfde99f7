"""Which call gave the mock that a later call was made on, where several gave the same one.

The log cannot tell, so this guesses from the caller's bytecode. The guess may fail a check. A check
that passes gets a notice, unless it would hold whichever call it was.
"""

from __future__ import annotations

from collections.abc import Collection

from .._core import Call, in_turn
from .._cpython import fate_of_result
from .._errors import MisuseError
from .chain import ENTERING

__tracebackhide__ = __unittest = True


def likely_made_through(
    wanted: Collection[Call], givers: list[Call], calls: list[Call], key: str
) -> set[Call]:
    """Those of a mock's calls that were made on a result of the wanted givers.

    The caller's code tells: `db.table("a").drop()` uses a result on the spot, and so only once.
    `key` is the member whose calls matter.
    """
    is_giver, is_call = set(givers), set(calls)
    gives_itself = not is_giver.isdisjoint(is_call)
    on_the_spot: list[Call] = []
    kept: list[Call] = []
    used: list[Call] = []
    found = set()
    for each in sorted(is_giver | is_call, key=in_turn):
        if each in is_call:
            if on_the_spot:
                used.append(on_the_spot.pop())
                possible = used[-1:]
            else:
                # A mock that gives itself is a builder, whose calls add up one after another.
                possible = kept[-1:] if gives_itself else kept or used
            verdicts = {giver in wanted for giver in possible}
            if verdicts == {True}:
                found.add(each)
            elif len(verdicts) > 1 and each._member.key == key:
                raise _cannot_tell(each, possible)
        if each in is_giver:
            fate = "kept" if each.name in ENTERING else fate_of_result(*each._location)
            if fate != "dropped":
                (on_the_spot if fate == "receiver" else kept).append(each)
    return found


def _cannot_tell(call: Call, givers: list[Call]) -> MisuseError:
    shown = " and ".join(list(dict.fromkeys(map(repr, givers)))[:3])
    return MisuseError(
        f"{shown} gave the same mock, so there is no telling which one {call} followed.\n"
        "Verify on that mock itself, or stub the whole chain, which gives each link its own."
    )
