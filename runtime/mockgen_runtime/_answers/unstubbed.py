"""The policies for a call that no stub matches."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from typing import Any, Literal

from .._core.awaited import Awaited
from .._core.call import Call
from .._core.current import heard
from .._core.handler import Answer, Handler
from .._errors import MisuseError, UnstubbedCallError
from .._messages import failures
from .._reflect.lookup import MISSING
from .._reflect.return_type import ANY, SELF, Type
from .._text.values import show
from .class_values import class_value
from .empty import empty_value
from .kept import remember_child
from .placeholder import Placeholder
from .real import call_real

__tracebackhide__ = __unittest = True

Unstubbed = Literal["raise", "empty", "deep"] | Callable[[Call], object]


def policy_for(unstubbed: Unstubbed) -> Answer:
    if type(unstubbed) is str and unstubbed in _POLICIES:
        return _POLICIES[unstubbed]
    if not callable(unstubbed):
        raise MisuseError(
            f'unstubbed is "raise", "empty", "deep" or a function, but got {show(unstubbed)}.'
        )

    def ask(handler: Handler, call: Call) -> Any:
        return Awaited.wrap(unstubbed(_live(handler, call)), call)

    return ask


def _live(handler: Handler, call: Call) -> Call:
    """A function that answers may fill in an argument, so a snapshot will not do for it."""
    if not (handler.recorder and handler.recorder.snapshot):
        return call
    live = copy(call)
    live._values = call._member.bind(*call._passed.args, **call._passed.kwargs)
    return live


def raise_unless_natural(handler: Handler, call: Call) -> Any:
    answer = _natural_answer(handler, call)
    if answer is MISSING:
        raise heard(UnstubbedCallError(failures.unstubbed(handler, call)), handler.subject)
    return answer


def _empty(handler: Handler, call: Call) -> Any:
    return empty_answer(handler, call, lambda wanted: Placeholder(call))


def _deep(handler: Handler, call: Call) -> Any:
    children = []

    def child(wanted: Type) -> Any:
        made = handler.new_child(wanted, repr(call))
        if made is None:
            return Placeholder(call)
        made._mockgen.unstubbed = _deep
        children.append(made)
        return made

    answer = empty_answer(handler, call, child)
    return remember_child(handler, call, answer) if children else answer


def empty_answer(handler: Handler, call: Call, otherwise: Callable[[Type], Any]) -> Any:
    """An empty value of the return type, with `otherwise` for the types that have none."""
    answer = _natural_answer(handler, call)
    if answer is not MISSING:
        return answer
    if call.name in ("__next__", "__anext__"):
        raise StopIteration if call.name == "__next__" else StopAsyncIteration
    return empty_value(handler.return_type(call._member, call._values), handler.mock(), otherwise)


def _natural_answer(handler: Handler, call: Call) -> Any:
    """What needs no stub under any built-in policy, or MISSING."""
    member = call._member
    name = member.name
    if member.kind == "get":
        return class_value(handler, call)
    if handler.runs_helpers and member.kind == "call" and name not in handler.shape.methods:
        return call_real(handler, call)
    if name in ("__str__", "__format__"):  # so that logging a mock is harmless
        return repr(handler.mock())
    if name in ("__exit__", "__aexit__") or member.returns_none:
        return None
    if name in ("__enter__", "__aenter__"):
        origin = handler.return_type(member, ()).origin
        if origin is SELF or origin is ANY or _is_own_class(handler, origin):
            return handler.mock()
    return MISSING


def _is_own_class(handler: Handler, origin: object) -> bool:
    return origin is not object and origin in getattr(handler.real_class(), "__mro__", ())


_POLICIES: dict[str, Answer] = {"raise": raise_unless_natural, "empty": _empty, "deep": _deep}
