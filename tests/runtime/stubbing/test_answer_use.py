"""Answers that go unused, are used wrongly, or are used without end."""

import asyncio
from collections.abc import AsyncIterator, Iterator
from contextlib import AbstractAsyncContextManager, AbstractContextManager, suppress
from typing import IO

import pytest
from mocks.lab import MockSink
from notices import noticed
from typing_extensions import Self

from mockgen import MisuseError, UnstubbedCallError, arg, exclude_calls, mock, scope, verify, when


class Lines:
    def __iter__(self) -> Self: ...
    def __next__(self) -> str: ...
    def __enter__(self) -> Self: ...
    def __exit__(self, *error: object) -> None: ...
    def close(self) -> None: ...


class Chunks:
    def __aiter__(self) -> AsyncIterator[str]: ...
    async def __aenter__(self) -> Self: ...
    async def __aexit__(self, *error: object) -> None: ...


class Store:
    def lock(self) -> AbstractContextManager[int]: ...
    def lease(self) -> AbstractAsyncContextManager[int]: ...
    def untyped(self):
        return object()

    def keys(self) -> Iterator[str]: ...
    def file(self) -> IO[str]: ...
    def lines(self) -> Lines: ...
    def chunks(self) -> Chunks: ...


def test_an_answer_that_no_call_reached(sink: MockSink):
    with noticed("too few calls to reach its last 2 answers"):
        when(sink.ask).then_return(1, 2).then_raise(KeyError)
        sink.ask(0)
    when(sink.ask).then_return(1, 2).optional()
    assert sink.ask(0) == 1
    when(sink.ask).then_return(3).then_raise(StopIteration)
    assert sink.ask(0) == 3


def test_a_context_manager_that_nobody_entered():
    store = mock(Store)
    when(store.lock).then_enter(1)
    with noticed("never entered"):
        store.lock()
    with store.lock() as value:
        assert value == 1


def test_a_context_manager_is_entered_as_its_type_says():
    store = mock(Store)
    for method in (store.lock, store.lease, store.untyped):
        when(method).then_enter(1)

    async def main():
        with pytest.raises(TypeError, match="needs `with`"):
            async with store.lock():
                pass
        with pytest.raises(TypeError, match="needs `async with`"), store.lease():
            pass
        with noticed("uses `await`"):
            await store.lease()
        async with store.untyped() as one:
            with store.untyped() as two:
                return one + two + await store.untyped()

    assert asyncio.run(main()) == 3


def test_items_of_a_stream_that_is_entered_too():
    store = mock(Store)
    when(store.lines).then_yield("a", "b")
    when(store.chunks).then_yield("c")
    for _ in range(2):
        with store.lines() as lines:
            assert isinstance(lines, Lines)
            assert (next(lines), list(lines), lines.close()) == ("a", ["b"], None)

    when(store.file).then_yield("d")
    with store.file() as file:
        assert next(file) == "d"

    async def main():
        async with store.chunks() as chunks:
            return [each async for each in chunks]

    assert asyncio.run(main()) == ["c"]


@pytest.mark.parametrize(("name", "answer"), [("keys", "then_yield"), ("lock", "then_enter")])
def test_the_advised_answer_fits_the_type(name, answer):
    with pytest.raises(UnstubbedCallError, match=answer):
        getattr(mock(Store), name)()


@pytest.mark.parametrize(
    ("habit", "advice"),
    [
        (lambda sink: when(sink).ask(1).thenReturn(2), "Did you mean then_return"),
        (lambda sink: when(sink).ask(1).thenThrow(KeyError), "then_raise"),
        (lambda sink: setattr(when(sink).ask(1), "return_value", 2), "then_return"),
        (lambda sink: when(sink).ask(1).upper(), r"when\(lambda: sink.ask"),
        (lambda sink: verify(sink, times=0).ask(1).upper(), r"verify\(lambda: sink.ask"),
        (lambda sink: verify(sink, object()), "times=2"),
    ],
)
def test_a_habit_gets_our_spelling(sink: MockSink, habit, advice):
    with pytest.raises(MisuseError, match=advice):
        habit(sink)
    assert verify(sink, times=0).ask(1) is None


@pytest.mark.parametrize(
    ("habit", "advice"),
    [
        (lambda sink: sink.ask.assert_called_once(), "verify"),
        (lambda sink: setattr(sink.ask, "return_value", 1), "then_return"),
        (lambda sink: verify(sink).never(), "times=2"),
        (lambda sink: verify(sink, timeout=1), "within"),
        (lambda sink: mock(Store, size=1), "mock_with"),
        (lambda sink: arg.anyString(), r"arg.any\(str"),
    ],
)
def test_a_habit_that_python_refuses_gets_a_note(sink: MockSink, habit, advice):
    with pytest.raises(Exception, match=advice), scope():
        habit(sink)


def test_a_loop_that_polls_for_ever(sink: MockSink):
    when(sink.ask).then_return(0)
    sink.ask(0)
    with scope(max_calls=50), pytest.raises(MisuseError, match="more than 50 calls"):
        while not sink.ask(0):
            sink.take(0)
    verify(sink.ask, times=51)
    verify(sink.take, times=50)


def test_nor_does_swallowing_or_excluding_keep_a_loop_going(sink: MockSink):
    exclude_calls(sink.take)
    with pytest.raises(BaseException, match="more than 5 calls"), scope(max_calls=5):
        for _ in range(1000):
            with suppress(Exception):
                sink.take(0)
        pytest.fail("the loop ran on")
