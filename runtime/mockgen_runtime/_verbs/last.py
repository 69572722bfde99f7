"""`verify_last`: a check on the newest call of one member."""

from __future__ import annotations

from collections.abc import Callable

from .._chains import find
from .._core import ONCE
from .._errors import MisuseError
from .._messages import failures
from .check import Failure, accept
from .doubts import notice_uncounted
from .lambda_form import named_chain
from .order import current_order
from .selection import Selection
from .waiting import settle

__tracebackhide__ = __unittest = True


def verify_last(call: Callable[[], object], /) -> None:
    """
    Check the arguments of the newest call to a method or function, whatever came before it.

        verify_last(lambda: display.show("done"))
    """
    chain = named_chain(call, "verify_last")
    if chain.onward():
        raise MisuseError(f"verify_last() takes one call, but {chain} is a chain. Use in_order().")
    if (order := current_order.get()) and order.is_open:
        raise MisuseError("verify_last() can be no step of in_order(). Use verify() there.")
    handler, pattern = chain.handler, chain.pattern

    def attempt() -> Failure | None:
        newest = [each for each in handler.calls() if each._member.key == pattern.member.key][-1:]
        if not newest:
            return Failure(lambda: failures.wrong_count(handler, pattern, ONCE, []), False)
        if not (matches := find(newest, pattern)):
            return Failure(lambda: failures.wrong_last(handler, pattern, newest[0]), False)
        notice_uncounted(Selection(handler, pattern.member.key))
        accept(matches)
        return None

    settle(attempt, needs_call=True)
