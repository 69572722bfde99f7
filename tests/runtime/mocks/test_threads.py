import sys
from concurrent.futures import ThreadPoolExecutor, wait

import pytest
from mocks.lab import MockSink

from mockgen import Captor, arg, calls, clear_calls, exclude_calls, verify, when


@pytest.fixture
def pool():
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    with ThreadPoolExecutor(8) as executor:
        yield executor
    sys.setswitchinterval(interval)


def test_no_call_or_answer_is_lost_or_given_twice(pool, sink: MockSink, seen: Captor[int]):
    when(sink).ask(arg.any()).then_return(*range(8000))
    batches = pool.map(lambda n: [sink.ask(n * 1000 + i) for i in range(1000)], range(8))
    assert sorted(answer for batch in batches for answer in batch) == list(range(8000))
    verify(sink, times=8000).ask(seen.capture())
    assert sorted(seen.values) == list(range(8000))


def test_no_lock_is_held_while_an_answer_or_a_matcher_runs(pool, sink: MockSink):
    def use_from_another_thread(value):
        return pool.submit(sink.take, value).result(timeout=30) or 1

    when(sink).ask(arg.that(use_from_another_thread)).then_answer(use_from_another_thread)
    assert sink.ask(5) == 1
    verify(sink, times=2).take(5)


def test_cleared_calls_do_not_come_back_while_others_are_being_excluded(pool):
    def exclude(sink):
        for _ in range(5):
            exclude_calls(lambda: sink.take(-1))

    for _ in range(40):
        sink = MockSink()
        for value in range(500):
            sink.take(value)
        excluding = pool.submit(exclude, sink)
        wait([excluding], timeout=0.001)
        clear_calls(sink)
        excluding.result()
        assert len(calls(sink)) == 0
