"""Showing that something does not happen, and waiting while the test holds the clock."""

import asyncio
import time
from contextlib import ExitStack, contextmanager
from unittest import mock

import freezegun
import pytest
import time_machine
from mocks.lab import MockSink
from notices import noticed

from mockgen import (
    MisuseError,
    VerificationError,
    after,
    eventually,
    in_order,
    scope,
    verify,
    verify_last,
    verify_no_calls,
    verify_no_more_calls,
)

LIMITS = [
    verify_no_calls,
    verify_no_more_calls,
    lambda sink: verify(sink, times=0).take(1),
    lambda sink: verify(sink, at_most=1).take(1),
]


def soon(function, *args, seconds=0.005):
    asyncio.get_running_loop().call_later(seconds, function, *args)


@pytest.mark.asyncio
@pytest.mark.parametrize("check", LIMITS)
async def test_eventually_refuses_what_holds_with_no_call(sink: MockSink, check):
    with pytest.raises(MisuseError, match=r"async with after\(5\)"):
        async with eventually(5):
            check(sink)


@pytest.mark.asyncio
@pytest.mark.parametrize("check", LIMITS)
async def test_after_lets_the_call_come(sink: MockSink, check):
    async with after(0.005):
        check(sink)
    soon(sink.take, 1)
    soon(sink.take, 1)
    with pytest.raises(VerificationError):
        async with after(0.02):
            check(sink)


@pytest.mark.asyncio
async def test_a_limit_holds_until_the_last_check_does(sink: MockSink):
    soon(sink.take, 1)
    soon(sink.take, 2, seconds=0.01)
    with pytest.raises(VerificationError, match="never"):
        async with eventually(5):
            verify(sink, times=0).take(1)
            verify(sink).take(2)


@pytest.mark.asyncio
async def test_a_limit_in_an_order_keeps_its_place(sink: MockSink):
    sink.take(1)
    soon(sink.take, 2)
    async with eventually(5):
        with in_order():
            verify(sink).take(1)
            verify(sink, times=0).take(3)
            verify(sink).take(2)


@pytest.mark.asyncio
async def test_the_keyword_warns_on_a_running_loop(sink: MockSink):
    with pytest.warns(UserWarning, match="blocks the running event loop") as caught:
        verify(sink, times=0, after=0.001).take(1)
    assert caught[0].filename == __file__


@pytest.mark.parametrize("block", [after, eventually])
def test_a_block_needs_async_with(block):
    with pytest.raises(MisuseError, match="needs `async with`"), scope():
        block(1)
    with pytest.raises(MisuseError, match="Write `async with"), block(1):
        pass


@contextmanager
def patched_clock():
    with ExitStack() as stack:
        stack.enter_context(mock.patch("time.monotonic", lambda: 5.0))
        for name in ("time.sleep", "asyncio.sleep"):
            stack.enter_context(mock.patch(name, side_effect=KeyError))
        yield


@pytest.mark.parametrize(
    "stopped",
    [
        lambda: freezegun.freeze_time("2020-01-01"),
        lambda: time_machine.travel(0, tick=False),
        patched_clock,
    ],
)
def test_waiting_goes_by_real_time(sink: MockSink, stopped):
    async def in_a(block):
        async with block(0.03):
            verify(sink).take(1)

    start = time.monotonic()
    with stopped():
        for wait in (
            lambda: verify(sink, within=0.03).take(1),
            lambda: verify(sink, after=0.03).take(1),
            lambda: asyncio.run(in_a(eventually)),
            lambda: asyncio.run(in_a(after)),
        ):
            with pytest.raises(VerificationError, match=r"waited 0\.03 s"):
                wait()
    assert time.monotonic() - start >= 0.12


@pytest.mark.asyncio
async def test_a_task_that_outlives_its_blocks_checks_for_itself(sink: MockSink):
    over = asyncio.Event()

    async def later():
        await over.wait()
        with pytest.raises(VerificationError):
            verify(sink).take(2)
        verify(sink).take(1)

    sink.take(1)
    async with eventually(5):
        with in_order():
            task = asyncio.create_task(later())
            verify(sink).take(1)
    over.set()
    await task


def test_the_blocks_under_trio(sink: MockSink):
    trio = pytest.importorskip("trio")

    async def main():
        async with trio.open_nursery() as nursery:
            nursery.start_soon(sink.send, 1)
            async with eventually(5):
                verify(sink).send(1)
            nursery.start_soon(sink.send, 2)
            with pytest.raises(VerificationError):
                async with after(0.005):
                    verify_no_more_calls(sink)

    trio.run(main)


@pytest.mark.parametrize("block", [lambda: eventually(0.02), lambda: after(0)])
def test_an_order_inside_a_block_is_checked(sink: MockSink, block):
    async def check(*values):
        async with block():
            with in_order():
                for value in values:
                    verify(sink).take(value)

    sink.take(1), sink.take(2)
    asyncio.run(check(1, 2))
    with pytest.raises(VerificationError, match="Out of order"):
        asyncio.run(check(2, 1))


def test_a_count_that_stops_holding_while_a_later_check_waits(sink: MockSink):
    async def main():
        sink.take(1)
        asyncio.get_running_loop().call_later(0.01, lambda: (sink.take(1), sink.log(2)))
        async with eventually(5):
            verify(sink).take(1)
            verify_last(lambda: sink.log(2))

    with noticed("held for a while"):
        asyncio.run(main())
