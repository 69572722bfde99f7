"""The answer of `then_enter`: a context manager that has to be entered as the real one is."""

from __future__ import annotations

from .._core import Answer, Call, Doubt, Entered, Handler, notice, notice_later
from .._types import declared_result

__tracebackhide__ = __unittest = True

_WAYS = {"__enter__": "`with`", "__aenter__": "`async with`", "__await__": "`await`"}


def entering(value: object) -> Answer:
    def answer(handler: Handler, call: Call) -> Entered:
        return Entered(value, _Use(call, _ways_in(handler, call)).hear)

    return answer


def _ways_in(handler: Handler, call: Call) -> list[str]:
    """The ways that the return type allows. One that says nothing on that allows all."""
    declared = declared_result(call._member, None, handler.type_arguments)
    each = [
        [way for way in _WAYS if hasattr(t.origin, way)]
        for t in declared.alternatives()
        if t.origin
    ]
    return [way for way in _WAYS if any(way in ways or not ways for ways in each) or not each]


class _Use:
    def __init__(self, call: Call, ways: list[str]) -> None:
        self._call = call
        self._ways = ways
        self._has_come = False
        notice_later(Doubt(lambda: self._has_come, self._never_entered, call._location))

    def hear(self, way: str) -> None:
        self._has_come = True
        if way in self._ways:
            return
        text = f"{self._call} gives what needs {self._needs()}, but the code uses {_WAYS[way]}."
        if way != "__await__":
            raise TypeError(text)
        notice(f"{text}\nIf the real result can be awaited, say so in its return type.")

    def _needs(self) -> str:
        return " or ".join(_WAYS[way] for way in self._ways)

    def _never_entered(self) -> str:
        return (
            f"The context manager that {self._call} gave was never entered.\n"
            f"If the code is right to use no {self._needs()}, stub the call with then_return."
        )
