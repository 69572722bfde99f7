"""`when`, in its two forms."""

from __future__ import annotations

from collections.abc import Callable, Coroutine
from sys import _getframe
from typing import TYPE_CHECKING, Any, TypeVar, overload

from .._core.current import current_scope, open_scopes
from .._core.registered import RegisteredStub, stub_for
from .._matching.pattern import Pattern
from .._reflect.identity import HasHandler
from .._reflect.lookup import MISSING
from .._reflect.member import Member
from .._reflect.signature import Values
from .front import Verb, front_class
from .lambda_form import named_calls
from .stub import AsyncStub, AttributeStub, Stub, attribute_pattern, open_stub

if TYPE_CHECKING:
    from .._doubles.base import Mock

__tracebackhide__ = __unittest = True

R = TypeVar("R")
View = TypeVar("View")


class When(Verb):
    word = "when"

    def take(self, pattern: Pattern) -> Any:
        return open_stub(Stub, self.handler, stub_for(pattern, self.location))

    def take_plain(self, member: Member, values: Values) -> Any:
        stub = RegisteredStub()  # as in `stub_for`; a shared `__init__` would slow each test
        stub.member, stub.literal, stub.location = member, values, self.location
        stub.value, stub.answers, stub.used = MISSING, None, False
        return open_stub(Stub, self.handler, stub)

    def attribute(self, name: str) -> Any:
        self.finished = True
        pattern = attribute_pattern(self.handler, name, "get", ())
        return open_stub(AttributeStub, self.handler, stub_for(pattern, self.location))


@overload
def when(mock: Mock[Any, View, Any], /, *, partial: bool = False) -> View: ...
@overload
def when(
    call: Callable[[], Coroutine[Any, Any, R]], /, *, partial: bool = False
) -> AsyncStub[..., R]: ...
@overload
def when(call: Callable[[], R], /, *, partial: bool = False) -> Stub[..., R]: ...
def when(mock: Any, /, *, partial: bool = False) -> Any:
    """Start a stub. Nothing is called or recorded, and the newest stub that matches wins.

        when(users).get(7).then_return(ada)

    A lambda serves what is typed as the real thing: `mock(X)`, spies, intercepted functions,
    and chains. With `partial=True`, arguments that are left out match anything.

        when(lambda: shop.users().get(7)).then_return(ada)
    """
    caller = _getframe(1)
    location = (caller.f_code, caller.f_lasti)
    if not issubclass(type(mock), HasHandler):
        *links, call = named_calls(mock, "when", partial)
        for link in links:
            link.connect()
        return open_stub(Stub, call.handler, stub_for(call.pattern, location))
    verb = When()
    verb.handler = handler = mock._mockgen
    verb.location = location
    if partial:
        verb.partial = True
    if open_scopes and (scope := current_scope()):
        scope.verbs.append(verb)
    front = (handler.shape.front or front_class(handler.shape))()
    front._mockgen = verb
    return front
