"""Finding the calls that a test names. A chain follows the results that calls really gave."""

from __future__ import annotations

from .._core import Call, Handler
from .._errors import MisuseError
from .._matching import Found, Pattern
from .._text import show
from .chain import Chain
from .givers import made_through

__tracebackhide__ = __unittest = True

Matches = dict[Call, Found]
"""The calls that match, each with what captors would take from it."""


def find(calls: list[Call], pattern: Pattern) -> Matches:
    key = pattern.member.key
    matches = {}
    for call in calls:
        if call._member.key == key and (found := pattern.match(call._values)) is not None:
            matches[call] = found
    return matches


class Trail:
    """`ends` are the calls at the end of a chain, and `links` those that led there."""

    def __init__(self, chain: Chain) -> None:
        self.ends: Matches = {}
        self.links: Matches = {}
        self.handlers = {chain.handler: None}
        self.furthest = chain  # where a message has to look
        if chain.onward():
            self._follow(chain, _own_calls(chain.handler))
            _require_names(self.furthest)
        else:
            self.ends = find(chain.handler.calls(), chain.pattern)

    def _follow(self, step: Chain, reached: list[Call]) -> None:
        """`reached` are the calls to this step's mock that came by way of the steps before."""
        self.handlers[step.handler] = None
        if len(step.uses) < len(self.furthest.uses):
            self.furthest = step
        matches = find(reached, step.pattern)
        if not step.onward():
            logged = set(step.handler.calls())
            self.ends |= {call: found for call, found in matches.items() if call in logged}
            return
        self.links |= matches
        givers: dict[int, list[Call]] = {}
        for call in _own_calls(step.handler):
            givers.setdefault(id(call._result), []).append(call)
        own = {id(child.result) for child in step.handler.children}
        # A call that raised or gave None has led nowhere.
        for call in {id(c._result): c for c in matches if c._result is not None}.values():
            following = step.through(call._result)
            if following is None:
                raise MisuseError(
                    f"{call} gave {show(call._result)}, which is no mock, so what was done with "
                    "it is unknown.\nStub the whole chain with when(lambda: ...), or end it there."
                )
            calls, gave = _own_calls(following.handler), givers[id(call._result)]
            if id(call._result) not in own or not all(each in matches for each in gave):
                calls = list(made_through(matches, gave, calls, following.pattern.member.key))
            self._follow(following, calls)


def _own_calls(handler: Handler) -> list[Call]:
    unlogged = handler.recorder.unlogged if handler.recorder else []
    return [call for call in (*unlogged, *handler.calls()) if call._subject is handler.subject]


def _require_names(step: Chain) -> None:
    """Where no call led, the types still show a name or an argument to be wrong."""
    while step.onward():
        stubs = step.handler.stubs.get(step.pattern.member.key, ())
        stubbed = (step.through(stub.fixed_value) for stub in stubs)
        step = next(filter(None, stubbed), None) or step.by_type()[1]
