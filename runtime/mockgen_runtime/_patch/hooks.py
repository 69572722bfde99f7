"""A hook is where the calls of one real callable arrive. Each patch of it has a claim there."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import count
from types import FrameType
from typing import Any

from .._core import Handler
from .._cpython import Caller
from .._dry_run import Silence, current_dry_run, dry_runs
from .._model import Member, Values, is_mock
from . import callers, state
from .handler import PatchHandler, bound, has_stub, note_missed

__tracebackhide__ = __unittest = True

Run = Callable[[], Any]
"""A call that is ready to be made. A hook's caller makes it, so that ours add few frames."""

Receivers = tuple[object, ...]
"""What the first arguments of a claimed call are: each an object, or a `Where`."""

_NEEDED_TO_MATCH = frozenset({"__eq__", "__hash__", "__ne__", "__repr__"})
_numbers = count()

TAKEN_BY_NEWER = "a newer patch took.\nCheck what the newer patch gave, or patch only once."
_UNFIT = (
    "ran for real, with arguments that its signature does not show.\n"
    "Patch the function that takes those arguments."
)


class Where(partial[bool]):
    """Stands for all the receivers that pass a test."""


def spied_by(receiver: Any) -> object:
    """A spy runs the real methods with itself for `self`, so it counts as its object."""
    real = receiver._mockgen.real if is_mock(receiver) else None
    return receiver if real is None else real


class Claim:
    """Sends the calls on some receivers to a handler, which sees the other arguments."""

    only_watches = ""  # why the calls are not taken, if they are only noted as missed
    check: Callable[[Values, dict[str, Any], Caller], None] | None = None  # sees each call first
    receive: Callable[..., Any] | None = None  # in the place of the handler's

    def __init__(
        self,
        owner: PatchHandler,
        key: str,
        receivers: Receivers = (),
        handler: Handler | None = None,
    ) -> None:
        self.owner, self.key, self.receivers = owner, key, receivers
        self.handler = handler or owner.answering(key)
        self.runs_real = owner.runs_real  # for a call with no stub
        self.number = next(_numbers)

    @property
    def member(self) -> Member:
        return self.owner.shape.members[self.key]

    def own_arguments(self, args: Values) -> Values | None:
        """None for a call on another receiver."""
        if not self.receivers:
            return args
        for wanted, actual in zip(self.receivers, args, strict=False):
            actual = spied_by(actual)
            if not (wanted(actual) if type(wanted) is Where else wanted is actual):
                return None
        return args[len(self.receivers) :] if len(args) >= len(self.receivers) else None

    def note_missed(self, own: Values, kwargs: dict[str, Any], caller: Caller, why: str) -> Run:
        return note_missed(self.handler, self.key, own, kwargs, caller, why)

    def prepare(self, own: Values, kwargs: dict[str, Any], caller: Caller, real: Run) -> Run:
        if self.check:
            self.check(own, kwargs, caller)
        if self.runs_real and bound(self.member, own, kwargs) is None:
            return partial(self._let_real_code_judge, own, kwargs, caller, real)
        receive = self.handler.receive_async if self.member.is_async else self.handler.receive
        return partial(self.receive or receive, self.key, own, kwargs, caller, real)

    def _let_real_code_judge(
        self, own: Values, kwargs: dict[str, Any], caller: Caller, real: Run
    ) -> Any:
        revoke = self.note_missed(own, kwargs, caller, _UNFIT)
        try:
            return real()
        except TypeError:
            revoke()
            raise


Claimed = list[tuple[Claim, Values]]
"""The claims on a call, newest first, each with the arguments that its handler sees."""


class OlderPatch:
    """What is real code to a newer patch. The older has missed the call unless this is run."""

    def __init__(
        self, claim: Claim, own: Values, kwargs: dict[str, Any], caller: Caller, real: Run
    ) -> None:
        self._stubbed = partial(has_stub, claim.handler, claim.key, own, kwargs)
        self._real = real
        self._run = claim.prepare(own, kwargs, caller, real)
        self._revoke = claim.note_missed(own, kwargs, caller, TAKEN_BY_NEWER)

    def has_stub(self) -> bool:
        return self._stubbed() or (type(self._real) is OlderPatch and self._real.has_stub())

    def __call__(self) -> Any:
        self._revoke()
        return self._run()


def through(claimed: Claimed, kwargs: dict[str, Any], caller: Caller, real: Run) -> Run:
    """The call as it goes through these claims to real code. The first is that of a newer patch."""
    for claim, own in claimed[:0:-1]:
        real = OlderPatch(claim, own, kwargs, caller, real)
    return claimed[0][0].prepare(claimed[0][1], kwargs, caller, real) if claimed else real


class Hook:
    """Each subclass has a way to make the calls of one kind of callable arrive at `choose`."""

    is_late = False  # its calls arrive when they are awaited, from the frame that does that

    def __init__(self, target: Any, real: Callable[..., Any]) -> None:
        self.target, self.real = target, real
        # By the id of the first receiver, so that patches of many objects do not slow each other.
        self.claims: dict[int | None, tuple[Claim, ...]] = {}
        self._tools_may_need = callers.tools_may_need(target)

    def open(self) -> state.Undo:
        """Make the calls arrive here, until the result is run."""
        return lambda: None

    def choose(self, args: Values, kwargs: dict[str, Any], caller: FrameType) -> Run:
        real = partial(self.real, *args, **kwargs)
        claimed = self.claims_on(args, kwargs, caller)
        if not (dry_runs and (dry_run := current_dry_run())):
            return through(claimed, kwargs, caller, real)
        if not claimed:
            dry_run.before_real(caller, self.target)
            return real
        claim, own = claimed[0]
        own = claim.owner.with_self_by_identity(claim.key, own)
        return partial(claim.handler.receive, claim.key, own, kwargs, caller)

    def after(self, claim: Claim, args: Values, kwargs: dict[str, Any], caller: FrameType) -> Run:
        """What is real code to a claim, for a call that was made on what its patch gave."""
        real: Run = partial(self.real, *args, **kwargs)
        for older, own in self.claims_on(args, kwargs, caller, before=claim)[::-1]:
            real = OlderPatch(older, own, kwargs, caller, real)
        return real

    def claims_on(
        self, args: Values, kwargs: dict[str, Any], caller: FrameType, before: Claim | None = None
    ) -> Claimed:
        """The claims that take a call. Those that only watch it note that they have missed it."""
        claims = self.claims.get(None, ())
        if args and (on_one := self.claims.get(id(spied_by(args[0])))):
            claims = tuple(sorted((*claims, *on_one), key=lambda claim: -claim.number))
        claimed: Claimed = []
        for claim in claims:
            own = claim.own_arguments(args)
            if own is None or (before and claim.number >= before.number):
                continue
            if not self._is_open_to(claim, caller):
                continue
            if not claim.only_watches:
                claimed.append((claim, own))
            elif not (before or (dry_runs and current_dry_run())):
                claim.note_missed(own, kwargs, caller, claim.only_watches)
        return claimed

    def _is_open_to(self, claim: Claim, caller: FrameType) -> bool:
        dry_run = current_dry_run() if dry_runs else None
        is_for_a_message = type(dry_run) is Silence
        # The lambda of a `when` or a `verify` names the call, whichever module it is in.
        if dry_run and dry_run.code and (dry_run.code is caller.f_code or self.is_late):
            return True
        if self._tools_may_need and callers.is_for_a_tool(caller, self.target):
            return False
        if is_for_a_message or callers.is_our_own_work(caller):
            is_needed = claim.key in _NEEDED_TO_MATCH or (is_for_a_message and self._tools_may_need)
            if is_needed or claim.owner.runs_real or claim.only_watches:
                return False
        return claim.owner.only_in is None or callers.may_be_from(caller, claim.owner.only_in)

    def watched_member(self) -> state.Selected | None:
        watching = (claim for claim in self.claims.get(None, ()) if claim.only_watches)
        return next(((claim.handler, claim.key) for claim in watching), None)

    def add(self, claim: Claim) -> state.Undo:
        """The hook is open while it has claims, and they can be taken away in any order."""
        first = claim.receivers[:1]
        key = id(first[0]) if first and type(first[0]) is not Where else None
        if not self.claims:
            self._close = self.open()
            state.hooks[id(self.target)] = self
        self.claims[key] = (claim, *self.claims.get(key, ()))

        def remove() -> bool | None:
            if claim in (claims := self.claims.get(key, ())):
                self.claims[key] = tuple(each for each in claims if each is not claim)
                if not self.claims[key]:
                    del self.claims[key]
                if not self.claims:
                    state.hooks.pop(id(self.target), None)
            return True if self.claims else self._close()

        return remove
