"""How often a call is wanted."""

from __future__ import annotations

import sys

from .._errors import MisuseError

__tracebackhide__ = __unittest = True

UNLIMITED = sys.maxsize


class Count:
    __slots__ = ("high", "low")

    def __init__(self, low: int, high: int) -> None:
        self.low = low
        self.high = high

    def __str__(self) -> str:
        if self.high == 0:
            return "never"
        if self.low == self.high:
            return f"exactly {times_text(self.low)}"
        if self.high == UNLIMITED:
            return f"at least {times_text(self.low)}"
        if self.low == 0:
            return f"at most {times_text(self.high)}"
        return f"{self.low} to {self.high} times"


ONCE = Count(1, 1)


def times_text(number: int) -> str:
    return {1: "once", 2: "twice"}.get(number, f"{number:,} times")


def count_for(times: int | None, at_least: int | None, at_most: int | None) -> Count:
    for name, number in (("times", times), ("at_least", at_least), ("at_most", at_most)):
        if number is not None and (type(number) is not int or number < 0):
            raise MisuseError(
                f"{name} must be a whole number, 0 or more, but is {number!r}. "
                "Write a count like times=2, times=0 or at_least=1."
            )
    if at_least is None and at_most is None:
        return ONCE if times is None else Count(times, times)
    if times is not None:
        raise MisuseError("Give either times, or at_least and at_most, but not both.")
    count = Count(at_least or 0, UNLIMITED if at_most is None else at_most)
    if count.low > count.high:
        raise MisuseError(f"at_least={at_least} and at_most={at_most} can never both hold.")
    return count
