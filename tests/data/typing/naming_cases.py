"""The ways to name a call, and the answers that go with them."""

import sys
from collections.abc import Awaitable
from typing import Any

from mockgen import Stub, arg, calls, exclude_calls, mockito, verify, when


class Cache:
    def size(self, name: str, *, deep: bool = False) -> int:
        return 0

    def put(self, value: object) -> None: ...

    async def load(self, key: str) -> bytes:
        return b""

    def later(self) -> Awaitable[int]:
        raise NotImplementedError

    def either(self) -> Awaitable[int] | int:
        return 0

    def anything(self) -> Awaitable[Any] | Any: ...


async def slow(key: str) -> bytes:
    return b""


def any_arguments(cache: Cache) -> None:
    stub: Stub[..., int] = when(cache.size).then_return(1)
    stub.then_return("1")  # error
    when(cache.size).then_return("1")  # error
    when(lambda: cache.size("a")).then_return("1")  # error
    when(cache.sizes).then_return(1)  # error
    when(cache.load).then_return(b"")
    when(cache.load).then_return("")  # error
    verify(cache.put, times=0)
    exclude_calls(cache.put)
    assert calls(cache.size)[-1].result == 1
    verify(lambda: cache.size(deep=True, **arg.rest()))
    verify(lambda: cache.size(deep="yes", **arg.rest()))  # error


def answers(cache: Cache) -> None:
    when(cache.size).then_call(lambda name, **_: len(name))
    when(cache.size).then_call(lambda name, **_: "1")  # error
    when(cache.load).then_call(slow)
    when(cache.load).then_call(lambda key: b"")
    when(lambda: cache.size("a")).then_answer(lambda name, deep: len(name))
    when(lambda: cache.size("a")).then_answer(lambda name, deep: "1")  # error
    when(lambda: cache.load("a")).then_answer(lambda key: b"")
    when(lambda: sys.exit(1)).then_answer(lambda status: None)
    mockito.when(cache.size("a")).then_answer(lambda name, deep: len(name))
    when(cache.later).then_await(1)
    when(cache.later).then_await("1")  # error
    when(cache.either).then_await(1)
    when(cache.either).then_await("1")  # error
    when(cache.anything).then_await(b"")


def matchers(cache: Cache) -> None:
    verify(lambda: cache.put(arg.any(int | None)))
    verify(lambda: cache.size(arg.any(int)))  # error
    verify(lambda: cache.put(arg.that(callable)))
