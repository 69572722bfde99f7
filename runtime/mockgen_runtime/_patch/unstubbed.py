"""What a patch does with a call that none of its stubs matches."""

from __future__ import annotations

from functools import partial
from typing import Any, Literal

from .._answers import Unstubbed, call_real, policy_for
from .._core import Answer, Awaited, Call, Handler, note_on_failure
from .._messages import near_miss
from .hooks import OlderPatch

__tracebackhide__ = __unittest = True

Policy = Unstubbed | Literal["real"]


def answer_for(unstubbed: Policy) -> Answer:
    """A patch that names no policy of its own falls back on the stubs of older patches."""
    if unstubbed == "real":
        return _run_real
    return or_older_stub(policy_for("raise")) if unstubbed == "raise" else policy_for(unstubbed)


def or_older_stub(otherwise: Answer) -> Answer:
    def answer(handler: Handler, call: Call) -> Any:
        older = call._passed.real
        is_stubbed = type(older) is OlderPatch and older.has_stub()
        return (call_real if is_stubbed else otherwise)(handler, call)

    return answer


def _run_real(handler: Handler, call: Call) -> Any:
    if stubs := [stub for stub in handler.stubs.get(call._member.key, ()) if stub.location]:
        note_on_failure(partial(near_miss, call, stubs))
    assert call._passed.real
    return Awaited.wrap(call._passed.real(), call)  # not by `call_real`, to spare a frame
