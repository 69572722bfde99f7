"""Naming a call by its method alone, or with `arg.rest()`, and the answers that go with that."""

import asyncio
from collections.abc import Awaitable

import pytest
from lab import Sink
from mocks.lab import MockSink

from mockgen import (
    MisuseError,
    UnstubbedCallError,
    VerificationError,
    arg,
    calls,
    clear_calls,
    exclude_calls,
    mock,
    reset,
    stubs,
    verify,
    verify_no_calls,
    verify_no_more_calls,
    when,
)


class Cache:
    def get(self, key: str) -> Awaitable[bytes] | bytes:
        raise NotImplementedError


def test_a_method_with_no_brackets_stands_for_any_arguments(sink: MockSink):
    when(sink.get).then_return("any")
    when(sink).get("b").then_return("b")
    assert [sink.get("a", 1.0, retries=2), sink.get("b")] == ["any", "b"]
    verify(sink.get, times=2)
    verify(sink.log, times=0)
    sink.log(1, "a", b=2)
    with pytest.raises(VerificationError, match=r"wanted  sink.log\(<rest>\)"):
        verify(sink.log, times=0)


def test_an_async_method_with_no_brackets(sink: MockSink):
    when(sink.send).then_raise(OSError)
    with pytest.raises(OSError):
        asyncio.run(sink.send(1))
    verify(sink.send)


def test_the_controls_take_one_method(sink: MockSink):
    when(sink.ask).then_return(1)
    when(sink.get).then_return("a")
    sink.ask(1), sink.get("u"), sink.take(1), sink.log(1)
    assert [str(call) for call in calls(sink.take)] == ["sink.take(value=1)"]
    assert [str(info) for info in stubs(sink.ask)] == ["sink.ask(<rest>)"]
    with pytest.raises(VerificationError, match="take"):
        verify_no_calls(sink.fail, sink.take)
    verify(sink).take(1)
    verify_no_more_calls(sink.take)
    with pytest.raises(VerificationError, match="log"):
        verify_no_more_calls(sink.take, sink.log)
    exclude_calls(sink.log)
    clear_calls(sink.take)
    reset(sink.ask)
    sink.log(2)
    assert [call.name for call in calls(sink)] == [info.name for info in stubs(sink)] == ["get"]
    with pytest.raises(UnstubbedCallError):
        sink.ask(1)


@pytest.mark.parametrize(
    ("name", "shown", "matched"),
    [
        (lambda m: m.get(arg.rest()), "<rest>", 3),
        (lambda m: m.get("a", arg.rest()), "url='a', <rest>", 2),
        (lambda m: m.get(retries=2, **arg.rest()), "retries=2, <rest>", 1),
        (lambda m: m.get(retries=0, **arg.rest()), "retries=0, <rest>", 2),
        (lambda m: m.get("a", 5.0, *arg.rest()), "url='a', timeout=5.0, <rest>", 1),
        (lambda m: m.log(1, arg.rest()), "level=1, <rest>", 2),
        (lambda m: m.log(1, "a", arg.rest()), "1, 'a', <rest>", 1),
        (lambda m: m.log(**arg.rest()), "**<rest>", 1),
    ],
)
def test_rest_opens_what_is_not_written(name, shown, matched):
    sink = MockSink(unstubbed="empty")
    sink.get("a"), sink.get("a", 1.0, retries=2), sink.get("b")
    sink.log(1, "a", "b"), sink.log(1, key=2)
    name(verify(sink, times=matched))
    with pytest.raises(VerificationError) as failure:
        name(verify(sink, times=0))
    assert f"({shown})" in str(failure.value)


def test_rest_in_the_lambda_form():
    sink = mock(Sink, unstubbed="empty")
    sink.get("a", retries=2)
    verify(lambda: sink.get(retries=2, **arg.rest()))
    with pytest.raises(VerificationError):
        verify(lambda: sink.get(arg.rest()), times=0)


def test_partial_checks_a_written_argument_that_equals_its_default():
    sink = MockSink(unstubbed="empty")
    sink.get("a", retries=2)
    verify(lambda: sink.get("a"), partial=True)
    with pytest.raises(VerificationError, match="retries: 2 is not 0"):
        verify(lambda: sink.get("a", retries=0), partial=True)


def test_then_call_gets_the_arguments_as_they_were_passed(sink: MockSink):
    when(sink.get).then_call(lambda *args, **kwargs: repr((args, kwargs)))
    assert sink.get("a") == "(('a',), {})"
    assert sink.get(url="a", timeout=5.0) == "((), {'url': 'a', 'timeout': 5.0})"


def test_then_call_awaits_an_async_function_only_for_an_async_method(sink: MockSink):
    async def refuse(value):
        raise OSError(value)

    when(sink.send).then_call(refuse)
    with pytest.raises(OSError, match="7"):
        asyncio.run(sink.send(7))
    with pytest.raises(MisuseError, match="is not async"):
        when(sink.ask).then_call(refuse)


def test_then_await_can_be_awaited_for_every_call(sink: MockSink):
    cache = mock(Cache)
    when(cache.get).then_await(b"v")
    when(sink).later(1).then_await(2)

    async def main():
        return await cache.get("a"), await cache.get("b"), await sink.later(1)

    assert asyncio.run(main()) == (b"v", b"v", 2)
    with pytest.raises(MisuseError, match="nothing to await"):
        when(sink.ask).then_await(1)


def test_a_call_records_its_outcome(sink: MockSink):
    error = OSError()
    when(sink.ask).then_return(1).then_raise(error)
    when(sink.later).then_return(2)
    sink.ask(1)
    with pytest.raises(OSError):
        sink.ask(2)

    async def main():
        await sink.later(3)

    asyncio.run(main())
    assert [(c.result, c.error) for c in calls(sink)] == [(1, None), (None, error), (2, None)]
