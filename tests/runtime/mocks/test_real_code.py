"""The lambda of a verb never runs real code in its last call."""

import asyncio
import cProfile
import functools
import os
import pstats
import sys
import traceback
from typing import cast

import pytest
from mocks.lab import MockDatabase, MockSink

from mockgen import MisuseError, exclude_calls, intercept, patch, verify, when

RAN = []


def wipe(*arguments, confirm=True):
    RAN.append("wipe")


def wipe_all(confirm=True):
    RAN.append("wipe_all")


@functools.cache
def cached():
    RAN.append("cached")


async def wipe_later():
    RAN.append("wipe_later")


class Service:
    def __init__(self, sink=None):
        self.sink = sink

    def store(self):
        RAN.append("store")
        self.sink.take(1)

    @property
    def size(self):
        RAN.append("size")


class Loud:
    def __init__(self):
        RAN.append("Loud")


async def awaiting():
    await wipe_later()


@pytest.fixture(autouse=True)
def nothing_runs():
    RAN.clear()
    yield
    assert RAN == []


@pytest.mark.parametrize("verb", [when, verify, exclude_calls])
@pytest.mark.parametrize(
    "named",
    [
        lambda: wipe(),
        lambda: wipe(*[1], confirm=False),
        lambda: wipe(len("a")).ok,
        lambda: wipe()[0],
        lambda: wipe() == 1,
        lambda: wipe() if RAN == [] else MockSink().take(1),
        lambda: cached(),
        lambda: functools.partial(wipe, 1)(),
        lambda: wipe_later(),
        lambda: Loud(),
        lambda: Service(MockSink()).store(),
        lambda: Service().size,
        lambda: RAN.append("in C"),
        awaiting,
    ],
)
def test_a_real_last_call_is_stopped(verb, named):
    with pytest.raises(MisuseError, match="was not run"):
        verb(named)


def test_a_file_outlives_a_verify_after_its_block(tmp_path):
    path = tmp_path / "keep"
    path.touch()
    with intercept(os.remove, unstubbed="empty"):
        os.remove(path)
    with pytest.raises(MisuseError, match="real remove"):
        verify(lambda: os.remove(path))
    assert path.exists()


def test_a_patched_method_of_another_object_is_stopped():
    one, other = Service(), Service()
    patch(one.store)
    with pytest.raises(MisuseError, match="real store"):
        verify(lambda: other.store())


@pytest.mark.parametrize("function", [wipe_all, traceback.print_stack, Service().store, os.getpid])
def test_a_real_function_is_refused_unrun(function, capsys):
    with pytest.raises(MisuseError, match=r"Write when\(patch"):
        when(function)
    assert capsys.readouterr().err == ""


def test_real_code_may_build_arguments_and_lead_to_the_mock(sink: MockSink, db: MockDatabase):
    class Mine(MockSink):
        def ask_one(self):
            return self.ask(1)

    def database():
        return db

    def assigning():
        db.level = int("3")

    mine = Mine()
    when(lambda: Service(sink).sink.ask(sorted([2, 1], key=lambda n: n))).then_return(1)
    when(lambda: cast(int, sink.ask(2))).then_return(2)
    when(lambda: database().timeout).then_return(3)
    when(lambda: mine.ask_one()).then_return(4)
    assert (sink.ask([1, 2]), sink.ask(2), db.timeout, mine.ask(1)) == (1, 2, 3, 4)
    db.level = 3
    verify(assigning)


def test_a_profiler_and_a_tracer_go_on_working(sink: MockSink):
    def afterwards():
        asyncio.iscoroutine(None)

    before, profile = sys.gettrace(), cProfile.Profile()
    with profile:
        verify(lambda: sink.take(1), times=0)
        with pytest.raises(MisuseError):
            verify(lambda: wipe())
        afterwards()
    assert "afterwards" in [name for _, _, name in pstats.Stats(profile).stats]
    assert (sys.gettrace(), sys.getprofile()) == (before, None)
