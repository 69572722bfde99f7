"""Running the methods that a generated file shows, so that a breakpoint in one is hit.

Python binds a call before such a method can see how it was spelled, but real code and `then_call`
need the spelling. And a method that is declared to give nothing drops its handler's result, which a
test may have stubbed all the same. So an entry in front of the method keeps both aside.
"""

from __future__ import annotations

from _thread import _local
from collections.abc import Callable, Coroutine
from typing import Any, TypeVar, cast

from .._core import Handler
from .._cpython import frame_at
from .._model import MISSING, Member, Method, Values

__tracebackhide__ = __unittest = True

T = TypeVar("T")

_UNDER_WAY = object()


class _Aside(_local):
    """What an entry keeps for the generated method that this thread is about to run."""

    call: Any = None
    go_on: Any


_aside = _Aside()


def written_entry(member: Member, written: Method) -> Callable[..., Any]:
    name = member.name
    function = written.like if written.binding != "static" else _without_receiver(written.like)

    def entry(mock: Any, /, *args: Any, **kwargs: Any) -> Any:
        try:
            caller = frame_at(1)
        except ValueError:  # the method is the first frame of its thread
            caller = frame_at()
        outer = _aside.call  # a finalizer or a debugger may call a mock at any moment
        _aside.call = call = [mock._mockgen, args, kwargs, caller, MISSING]
        try:
            function(mock, *args, **kwargs)  # a class method gets the mock for its `cls`
        except TypeError:  # a `NoReturn` method gets one for raising the result
            if call[4] is _UNDER_WAY:
                raise
        finally:
            _aside.call = outer
        if call[4] is not MISSING:
            return call[4]
        # Python refused the arguments. The handler says why, or takes an `arg.rest()` among them.
        return mock._mockgen.receive(name, args, kwargs, caller)

    return entry


def _without_receiver(function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda mock, /, *args, **kwargs: function(*args, **kwargs)


class WrittenHandler(Handler):
    """These methods are part of the file format. To a checker each gives what its caller wants."""

    def call(self, key: str, values: Values) -> T:  # type: ignore[type-var]
        call = _aside.call
        handler, args, kwargs, caller, _ = call
        call[4] = _UNDER_WAY
        call[4] = result = handler.receive(key, args, kwargs, caller)
        return result  # type: ignore[no-any-return]

    def call_async(self, key: str, values: Values) -> Coroutine[Any, Any, T]:
        return vars(_aside).pop("go_on")()  # type: ignore[no-any-return]

    def call_awaitable(self, key: str, values: Values) -> T:  # type: ignore[type-var]
        return vars(_aside).pop("go_on")()  # type: ignore[no-any-return]

    def bind(self, key: str, args: Values, kwargs: dict[str, Any]) -> Values:
        return args, kwargs

    async def _awaited(self, token: object, key: str, *call: Any) -> Any:
        """An async call goes through its generated method when it is awaited."""
        awaited, written, mock = super()._awaited, self.shape.written.get(key), self.mock()
        if written is None or mock is None:
            return await awaited(token, key, *call)
        results = []

        async def go_on() -> Any:
            results.append(await awaited(token, key, *call))
            return results[0]

        receiver = () if written.binding == "static" else (mock,)
        _aside.go_on = go_on
        try:
            await written.like(*receiver, *call[0], **call[1])
        except TypeError:  # a `NoReturn` method gets one for raising the result
            if not results:
                raise
        return results[0]


class _Static:
    call, bind = WrittenHandler.call, WrittenHandler.bind
    call_async, call_awaitable = WrittenHandler.call_async, WrittenHandler.call_awaitable


static = cast(WrittenHandler, _Static())
"""What a generated static method names as its handler. Its entry has kept the real one aside."""
