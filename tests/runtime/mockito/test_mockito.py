import asyncio
import threading

import pytest
from lab import Counter, Database, Empties, Sink
from mocks.lab import MockSink
from shop.models import User
from shop.services import UserRepo

from mockgen import MisuseError, VerificationError, arg, calls, scope
from mockgen.mockito import (
    at_least,
    at_most,
    do_answer,
    do_nothing,
    do_raise,
    do_return,
    mock,
    never,
    only,
    spy,
    timeout,
    times,
    verify,
    when,
)

ADA, BOB = User(1, "Ada", ""), User(2, "Bob", "")


def test_when_takes_its_call_back():
    users = mock(UserRepo)
    when(users.get(1)).then_return(ADA).then_return(BOB)
    when(users.get(arg.gt(5))).then_raise(KeyError)
    when(users.count).then_return(3)
    assert calls(users) == []
    assert (users.get(1), users.get(1), users.count) == (ADA, BOB, 3)
    with pytest.raises(KeyError):
        users.get(6)


def test_unstubbed_calls_give_an_empty_value_or_none():
    empties = mock(Empties)
    assert (empties.number(), empties.items(), empties.user()) == (0, [], None)


def test_async_methods_awaited_or_not():
    async def scenario():
        users = mock(UserRepo)
        when(users.find("a")).then_return(ADA)
        when(await users.find("b")).then_return(BOB)
        assert (await users.find("a"), await users.find("b")) == (ADA, BOB)
        await verify(users).find("a")
        verify(users).find("b")

    asyncio.run(scenario())


def test_the_do_family_runs_no_real_code():
    counter, sink, seen = spy(Counter()), mock(Sink), []
    do_return(5, 6).do_raise(KeyError).when(counter).add(1)
    do_answer(seen.append).when(sink).take(1)
    do_raise(OSError).do_nothing().when(sink).take(2)
    assert (counter.add(), counter.add(), counter.total) == (5, 6, 0)
    with pytest.raises(KeyError):
        counter.add()
    with pytest.raises(OSError):
        sink.take(2)
    sink.take(2)
    sink.take(1)
    assert seen == [1]
    with pytest.raises(MisuseError, match="returns int"):
        do_nothing().when(sink).ask(1)


@pytest.mark.parametrize(
    ("passing", "failing"),
    [(times(2), None), (at_least(2), at_least(3)), (at_most(2), at_most(1)), (times(2), never())],
)
def test_modes(passing, failing):
    sink = mock(Sink)
    sink.take(1)
    sink.take(1)
    verify(sink, passing).take(1)
    with pytest.raises(VerificationError):
        verify(sink, failing).take(1)


def test_only_and_attributes():
    db = mock(Database)
    db.level = 1
    verify(db, only()).level = 1
    db.rows()
    with pytest.raises(VerificationError, match="besides the only one"):
        verify(db, only()).rows()


def test_timeout_waits_for_another_thread():
    sink = mock(Sink)
    timer = threading.Timer(0.01, lambda: (sink.take(1), sink.take(1)))
    timer.start()
    verify(sink, timeout(30).times(2)).take(1)
    timer.join()


def test_a_when_with_no_mock_call_is_a_misuse():
    sink = mock(Sink)
    sink.take(1)
    with pytest.raises(MisuseError, match="no mock call"):
        when(None)
    with pytest.raises(MisuseError, match="no mock call"):
        when(MockSink().take(1))
    verify(sink).take(1)


def test_a_when_with_no_answer_is_a_misuse_at_the_next_use_or_at_the_end():
    sink = mock(Sink)
    when(sink.ask(1))
    with pytest.raises(MisuseError, match="needs an answer"):
        sink.ask(1)
    with pytest.raises(MisuseError, match="needs an answer"), scope():
        when(sink.ask(2))
    assert sink.ask(3) == 0


def test_the_last_call_is_per_thread():
    sink = mock(Sink)

    def interrupted(result):
        thread = threading.Thread(target=sink.ask, args=["other"])
        thread.start()
        thread.join()
        return result

    when(interrupted(sink.ask("mine"))).then_return(1)
    assert (sink.ask("mine"), sink.ask("other")) == (1, 0)
