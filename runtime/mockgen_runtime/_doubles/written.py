"""Running the methods that a generated file shows, so that a breakpoint in one is hit.

Python binds a call before such a method can see how it was spelled, but real code and `then_call`
need the spelling. And a method that is declared to give nothing drops its handler's result, which a
test may have stubbed all the same. So an entry in front of the method keeps both aside.
"""

from __future__ import annotations

from collections.abc import Callable, Coroutine
from types import FrameType
from typing import Any, TypeVar, cast

from .._core import Handler
from .._cpython import frame_at
from .._model import MISSING, POSITIONAL, Member, Method, Values
from .._types import annotations_of

__tracebackhide__ = __unittest = True

T = TypeVar("T")

_aside: dict[FrameType, Any] = {}
"""By the frame of each entry that is running a generated method, what it has kept aside."""


def written_entry(member: Member, written: Method) -> Callable[..., Any]:
    name, function, parameters = member.name, written.like, member.signature.parameters
    is_static = written.binding == "static"
    result = str(annotations_of(function).get("return")).rpartition(".")[2]
    loses_more = is_static or result in ("None", "NoReturn", "Never")
    # With just this many arguments by position, nothing is lost, and nothing need be kept aside.
    count = -1 if loses_more or any(p.kind > POSITIONAL for p in parameters) else len(parameters)

    def entry(mock: Any, /, *args: Any, **kwargs: Any) -> Any:
        if len(args) == count and not kwargs:
            return function(mock, *args)  # a class method gets the mock for its `cls`
        _aside[frame_at()] = call = [mock._mockgen, args, kwargs, MISSING]
        try:
            function(*args, **kwargs) if is_static else function(mock, *args, **kwargs)
        except TypeError as error:  # a `NoReturn` method gets one for raising the result
            if call[-1] is MISSING and error.__traceback__ and error.__traceback__.tb_next:
                raise
        finally:
            del _aside[frame_at()]
        if call[-1] is not MISSING:
            return call[-1]
        # Python refused the arguments. The handler says why, or takes an `arg.rest()` among them.
        return mock._mockgen.receive(name, args, kwargs, frame_at().f_back or frame_at())

    return entry


class WrittenHandler(Handler):
    """These methods are part of the file format. To a checker each gives what its caller wants."""

    def call(self, key: str, values: Values) -> T:  # type: ignore[type-var]
        entry = frame_at(2)
        caller = entry.f_back or entry  # the method can be the first frame of its thread
        if (call := _aside.get(entry)) is None:
            return self.receive(key, values, {}, caller)  # type: ignore[no-any-return]
        handler, args, kwargs, _ = call
        call[-1] = result = handler.receive(key, args, kwargs, caller)
        return result  # type: ignore[no-any-return]

    def call_async(self, key: str, values: Values) -> Coroutine[Any, Any, T]:
        return _aside.pop(frame_at(2))()  # type: ignore[no-any-return]

    def call_awaitable(self, key: str, values: Values) -> T:  # type: ignore[type-var]
        return _aside.pop(frame_at(2))()  # type: ignore[no-any-return]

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
        _aside[frame_at()] = go_on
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
