"""The stub at the end of a chain."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from .._answers import awaitable
from .._chains import Chain, ChainPlan
from .._core import Answer, ChainEnd, RegisteredStub, check_pattern, returning
from .._cpython import Location
from .._types import held_type
from .stub import Stub

if TYPE_CHECKING:
    from typing_extensions import Self

__tracebackhide__ = __unittest = True

R = TypeVar("R")


class _ChainStub(Stub[..., R]):
    """The end of a chain, whose links are stubbed along with its first answer."""

    __slots__ = ("_plan",)
    _stub: ChainEnd

    def __init__(self, chain: Chain, location: Location) -> None:
        self._plan = plan = ChainPlan(chain)
        plan.require_own_end()
        super().__init__(plan.last.handler, ChainEnd(plan.last.pattern, location, plan.via))
        check_pattern(chain.handler, chain.pattern, location, self._stub)

    def then_return(self, value: R, /, *more: R) -> Self:
        if more or self._stub.has_answer or self._is_awaited():
            self._checking(value, *more, inside=held_type if self._is_awaited() else None)
            return self._then(partial(map, returning, (value, *more)))
        self._stub.value = value
        self._register()
        return self._checking(value)

    def _is_awaited(self) -> bool:
        """Whether the chain ends by awaiting what a plain function returns."""
        return bool(self._plan.last.uses) and not self._plan.last.pattern.member.is_async

    def _then(self, make: Callable[[], Iterable[Answer]]) -> Self:
        return super()._then((lambda: map(awaitable, make())) if self._is_awaited() else make)

    def _register(self) -> None:
        self._plan.connect(self._stub)


def stub_for(chain: Chain, location: Location) -> Stub[..., Any]:
    if chain.uses:
        return _ChainStub(chain, location)
    return Stub(chain.handler, RegisteredStub(chain.pattern, location))
