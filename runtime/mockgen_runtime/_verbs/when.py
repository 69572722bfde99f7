"""`when`, in its two forms."""

from __future__ import annotations

from collections.abc import Callable, Coroutine
from typing import Any, NoReturn, Protocol, TypeVar, overload

from .._chains import attribute_pattern
from .._core import Handler, RegisteredStub
from .._cpython import Location, frame_at
from .._doubles import Mock
from .._matching import Pattern
from .._model import HasHandler
from .attribute_stub import AttributeStub
from .chain_stub import stub_for
from .lambda_form import named_chain
from .stub import LooseAsyncStub, LooseStub, Stub
from .views import Line, Verb, view_class

__tracebackhide__ = __unittest = True

R = TypeVar("R")
S = TypeVar("S")
R_co = TypeVar("R_co", covariant=True)
S_co = TypeVar("S_co", covariant=True)
View = TypeVar("View")


class _Gives(Protocol[R_co]):
    """Any callable. mypy blames an error inside a lambda on each overload that says `Callable`."""

    def __call__(self, *args: Any, **kwargs: Any) -> R_co: ...


class _GivesEither(Protocol[R_co, S_co]):
    """mypy reads only the first overload that fits a call, so two calls show it two results."""

    @overload
    def __call__(self, *args: Any, **kwargs: Any) -> R_co: ...
    @overload
    def __call__(self) -> S_co: ...  # type: ignore[overload-cannot-match]


class When(Verb):
    word = "when"

    def take(self, handler: Handler, pattern: Pattern, location: Location) -> Any:
        return Stub(handler, RegisteredStub(pattern, location))

    def attribute(self, line: Line, name: str) -> Any:
        line.finish()
        pattern = attribute_pattern(line.handler, name, "get", ())
        return AttributeStub(line.handler, RegisteredStub(pattern, line.location), self.partial)


_WHEN, _WHEN_PARTLY = When(), When(partial=True)


@overload
def when(mock: Mock[Any, View, Any], /, *, partial: bool = False) -> View: ...
@overload
def when(call: _Gives[NoReturn], /, *, partial: bool = False) -> LooseStub[Any]: ...  # type: ignore[overload-overlap]
@overload
def when(  # type: ignore[overload-overlap]
    call: _Gives[Coroutine[Any, Any, R]], /, *, partial: bool = False
) -> LooseAsyncStub[R]: ...
@overload
def when(call: _GivesEither[R, S], /, *, partial: bool = False) -> LooseStub[R | S]: ...
@overload
def when(call: Callable[..., R], /, *, partial: bool = False) -> LooseStub[R]: ...  # type: ignore[overload-cannot-match]
def when(mock: Any, /, *, partial: bool = False) -> Any:
    """Start a stub. Nothing is called or recorded, and the newest stub that matches wins.

        when(users).get(7).then_return(ada)

    A method with no brackets stands for its calls with any arguments.

        when(users.get).then_return(ada)

    A lambda serves what is typed as the real thing: `mock(X)`, spies, intercepted functions,
    and chains. With `partial=True`, arguments that are left out match anything.

        when(lambda: shop.users().get(7)).then_return(ada)
    """
    caller = frame_at(1)
    location = (caller.f_code, caller.f_lasti)
    if issubclass(type(mock), HasHandler):
        handler = mock._mockgen
        shape = handler.shape
        if not shape.sole:
            verb = _WHEN_PARTLY if partial else _WHEN
            return (shape.view_class or view_class(shape))(verb, handler, location)
    return stub_for(named_chain(mock, "when", partial), location)
