"""The policies for a call that no stub matches."""

from __future__ import annotations

from collections.abc import Callable
from types import MemberDescriptorType
from typing import TYPE_CHECKING, Any, Literal

from .._core.call import Call, Entry
from .._core.current import current_scope
from .._core.registered import remember, remember_child
from .._errors import MisuseError, UnstubbedCallError
from .._messages import failures
from .._reflect.lookup import MISSING, class_attribute
from .._reflect.member import Member
from .._reflect.return_type import ANY, SELF, return_type
from .._text.values import show
from .empty import Placeholder, child_mock, empty_value
from .real import call_real
from .values import Awaited

if TYPE_CHECKING:
    from .._core.handler import Handler, Policy

__tracebackhide__ = __unittest = True

Unstubbed = Literal["raise", "empty", "deep"] | Callable[[Call], object]


def policy_for(unstubbed: Unstubbed) -> Policy:
    if type(unstubbed) is str and unstubbed in _POLICIES:
        return _POLICIES[unstubbed]
    if not callable(unstubbed):
        raise MisuseError(
            f'unstubbed is "raise", "empty", "deep" or a function, but got {show(unstubbed)}.'
        )

    def ask(handler: Handler, entry: Entry) -> Any:
        member = handler.shape.members[entry[1]]
        return Awaited.wrap(unstubbed(Call(handler, entry)), member)

    return ask


def raise_unless_natural(handler: Handler, entry: Entry) -> Any:
    member = handler.shape.members[entry[1]]
    if member.returns_none and not handler.runs_helpers:
        return None
    answer = _natural_answer(handler, member, entry)
    if answer is MISSING:
        raise unstubbed_error(failures.unstubbed(handler, entry))
    return answer


def _empty(handler: Handler, entry: Entry) -> Any:
    return empty_answer(handler, entry, lambda wanted: Placeholder(handler, entry))


def _deep(handler: Handler, entry: Entry) -> Any:
    children = []

    def child(wanted: Any) -> Any:
        made = child_mock(wanted, "deep", repr(Call(handler, entry)))
        if made is None:
            return Placeholder(handler, entry)
        children.append(made)
        return made

    answer = empty_answer(handler, entry, child)
    return remember_child(handler, entry, answer) if children else answer


def empty_answer(handler: Handler, entry: Entry, otherwise: Callable[[Any], Any]) -> Any:
    """An empty value of the return type, with `otherwise` for the types that have none."""
    member = handler.shape.members[entry[1]]
    answer = _natural_answer(handler, member, entry)
    if answer is not MISSING:
        return answer
    if member.name in ("__next__", "__anext__"):
        raise StopIteration if member.name == "__next__" else StopAsyncIteration
    return empty_value(return_type(handler, member, entry[2]), handler.mock(), otherwise)


def _natural_answer(handler: Handler, member: Member, entry: Entry) -> Any:
    """What needs no stub under any built-in policy, or MISSING."""
    name = member.name
    if member.kind == "get":
        return _class_value(handler, name, entry)
    if handler.runs_helpers and member.kind == "call" and name not in handler.shape.methods:
        return call_real(handler, entry)
    if member.returns_none or name in ("__exit__", "__aexit__"):
        return None
    if name in ("__str__", "__format__"):  # so that logging a mock is harmless
        return repr(handler.mock())
    if name in ("__enter__", "__aenter__"):
        origin = return_type(handler, member, ()).origin
        if origin is SELF or origin is ANY or _is_own_class(handler, origin):
            return handler.mock()
    return MISSING


def _is_own_class(handler: Handler, origin: object) -> bool:
    return origin is not object and origin in getattr(handler.real_class(), "__mro__", ())


def _class_value(handler: Handler, name: str, entry: Entry) -> Any:
    """The value that the target's class gives an attribute, as for a constant."""
    if entry[3].co_filename.endswith(("/typing.py", "\\typing.py", "typing_extensions.py")):
        # Before Python 3.12, `isinstance` reads every attribute of a runtime Protocol.
        return Placeholder(handler, entry)
    value = class_attribute(handler.real_class(), name)
    if hasattr(type(value), "__get__") or isinstance(value, MemberDescriptorType):
        return MISSING
    if type(value) in (list, dict, set):
        # A copy, so that one test's changes reach neither the real class nor the next test.
        value = value.copy()
        remember(handler, name, value)
    return value


def unstubbed_error(message: str) -> UnstubbedCallError:
    """An error that the open scope hears of, even if the code under test swallows it."""
    error = UnstubbedCallError(message)
    if scope := current_scope():
        scope.errors.append(error)
    return error


_POLICIES: dict[str, Policy] = {"empty": _empty, "deep": _deep}
