"""The extras on the way to the log: snapshots, exclusions, and waking waiting checks."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from .._matching import Pattern, originals
from .._model import is_mock
from .call import Call

if TYPE_CHECKING:
    from threading import Event

__tracebackhide__ = __unittest = True


class Recorder:
    def __init__(self) -> None:
        self.snapshot = False
        self.exclusions: list[Pattern] = []
        self.for_children: list[tuple[Pattern, Callable[[Any], None]]] = []  # exclude their calls
        self.unlogged: list[Call] = []  # cleared or excluded, but a chain may lead through them
        self.passes_to: Callable[[Call], None] | None = None  # logs each call a second time
        self.waiters: list[Event] = []
        self._copies: list[object] = []  # kept alive while `originals` holds their ids

    def record(self, call: Call, log: list[Call]) -> None:
        if self.excludes(call):
            stub = call._stub
            if stub is None or stub.answers is not None or is_mock(stub.value):
                self.unlogged += () if call._member.returns_none else (call,)
            return
        if self.passes_to:
            self.passes_to(call)
        if self.snapshot:
            call._values = tuple(map(self._copy, call._values))
        log.append(call)
        for waiter in tuple(self.waiters):
            waiter.set()

    def excludes(self, call: Call) -> bool:
        return any(
            pattern.member.key == call._member.key and pattern.match(call._values) is not None
            for pattern in self.exclusions
        )

    def _copy(self, value: Any) -> Any:
        from copy import deepcopy

        memo: dict[int, Any] = {}
        try:
            copy = deepcopy(value, memo)
        except Exception:  # a lock or a socket, say: keep that part, and copy what is around it
            if type(value) in (list, tuple):
                return type(value)(map(self._copy, value))
            if type(value) is dict:
                return {key: self._copy(item) for key, item in value.items()}
            return value
        for original in memo.get(id(memo), ()):
            self._copies.append(memo[id(original)])
            originals[id(memo[id(original)])] = original
        return copy

    def __del__(self) -> None:
        for copy in self._copies:
            originals.pop(id(copy), None)
