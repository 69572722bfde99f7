"""The policies for a call that no stub matches."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from typing import Any, Literal

from .._core import Answer, Awaited, Call, Entered, Handler, checked_result, heard, notice
from .._cpython import is_awaited
from .._errors import MisuseError, UnstubbedCallError
from .._messages import failures
from .._model import ANY, MISSING, NEVER, SELF, UNION, Member, Type
from .._text import show
from .._types import declared_result, is_typed_dict
from .class_values import class_value
from .code_in_attributes import code_in_attribute
from .deep import deep_result
from .empty import empty_result
from .placeholder import Placeholder
from .real import call_real
from .yielding import stubbed_length

__tracebackhide__ = __unittest = True

Unstubbed = Literal["raise", "empty", "deep"] | Callable[[Call], object]


def policy_for(unstubbed: Unstubbed) -> Answer:
    if type(unstubbed) is str and unstubbed in _POLICIES:
        return _POLICIES[unstubbed]
    if not callable(unstubbed):
        raise MisuseError(
            f'unstubbed is "raise", "empty", "deep" or a function, but got {show(unstubbed)}.'
        )

    return _Asking(unstubbed)


class _Asking:
    def __init__(self, function: Callable[[Call], object]) -> None:
        self._function = function

    def __call__(self, handler: Handler, call: Call) -> Any:
        result = self._function(_live(handler, call))
        if call._member.is_async and Awaited.fits(result):
            return Awaited(_checked_once_awaited(handler, call, result), call)
        return checked_result(handler, call, result)


async def _checked_once_awaited(handler: Handler, call: Call, result: Any) -> Any:
    return checked_result(handler, call, await result)


def policy_of_children(handler: Handler) -> Answer:
    """The parent's own, unless that may run real code."""
    policy = handler.unstubbed
    is_ours = isinstance(policy, _Asking) or policy in _POLICIES.values()
    is_mock = handler.shape.mock_class and handler.real is None and policy is not call_real
    return policy if is_ours or is_mock else raise_unless_natural


def _live(handler: Handler, call: Call) -> Call:
    """A function that answers may fill in an argument, so a snapshot will not do for it."""
    if not (handler.recorder and handler.recorder.snapshot):
        return call
    live = copy(call)
    live._values = call._live_values()
    return live


def raise_unless_natural(handler: Handler, call: Call) -> Any:
    answer = _natural_answer(handler, call)
    if answer is MISSING:
        for chain in handler.chains():
            chain.end.optional = True  # this error shows it, and that it goes unused is no news
        raise heard(UnstubbedCallError(failures.unstubbed(handler, call)), handler.subject)
    return answer


def _empty(handler: Handler, call: Call) -> Any:
    return empty_answer(handler, call, lambda wanted: Placeholder(call))


def _deep(handler: Handler, call: Call) -> Any:
    answer = _natural_answer(handler, call, is_lenient=True)
    return deep_result(handler, call) if answer is MISSING else answer


def empty_answer(handler: Handler, call: Call, otherwise: Callable[[Type], Any]) -> Any:
    """An empty value of the return type, with `otherwise` for the types that have none."""

    def stand_in(wanted: Type) -> Any:
        if wanted.origin is SELF:
            return handler.mock()
        return {} if is_typed_dict(wanted.origin) else otherwise(wanted)

    answer = _natural_answer(handler, call, is_lenient=True)
    return empty_result(handler, call, stand_in) if answer is MISSING else answer


def _natural_answer(handler: Handler, call: Call, is_lenient: bool = False) -> Any:
    """What needs no stub under any built-in policy, or MISSING."""
    member = call._member
    name = member.name
    if member.kind == "get":
        value = class_value(handler, call, is_lenient)
        return code_in_attribute(handler, call) if value is MISSING else value
    if handler.runs_helpers and member.kind == "call" and name not in handler.shape.methods:
        return call_real(handler, call)
    if name in ("__str__", "__format__"):  # so that logging a mock is harmless
        return repr(handler.mock())
    if name == "__len__":
        return stubbed_length(handler)
    if name in ("__exit__", "__aexit__"):
        return None
    if member.kind == "call" and (is_lenient or member.returns_none):
        _notice_if_never_returns(call)
    if member.returns_none:  # that may be `Awaitable[None] | None`, which some callers await
        may_be_awaited = not member.is_async and declared_result(member).origin is UNION
        return Entered(None) if may_be_awaited and is_awaited(*call._location) else None
    return handler.mock() if enters_as_itself(handler, member) else MISSING


def _notice_if_never_returns(call: Call) -> None:
    if declared_result(call._member).origin is NEVER:
        notice(
            f"{call} is declared never to return, but has no stub, so the code runs on past it.\n"
            "Stub it with then_raise(...).",
            call._location,
        )


def enters_as_itself(handler: Handler, member: Member) -> bool:
    if member.name not in ("__enter__", "__aenter__"):
        return False
    origin = handler.return_type(member, ()).origin
    is_own_class = origin is not object and origin in getattr(handler.real_class(), "__mro__", ())
    return origin is SELF or origin is ANY or is_own_class


_POLICIES: dict[str, Answer] = {"raise": raise_unless_natural, "empty": _empty, "deep": _deep}
