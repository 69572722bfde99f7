import asyncio
import copy
import threading

import pytest
from lab import Counter
from mocks.lab import MockDatabase, MockSink

from mockgen import (
    Captor,
    MisuseError,
    VerificationError,
    arg,
    calls,
    clear_calls,
    eventually,
    exclude_calls,
    in_order,
    scope,
    spy,
    verify,
    verify_no_calls,
    verify_no_more_calls,
    when,
)


@pytest.mark.parametrize(
    ("count", "holds"),
    [
        ({}, False),
        ({"times": 2}, True),
        ({"times": 0}, False),
        ({"at_least": 2}, True),
        ({"at_least": 3}, False),
        ({"at_most": 1}, False),
        ({"at_least": 1, "at_most": 2}, True),
    ],
)
def test_counts(sink: MockSink, count, holds):
    for value in (1, 1, 2):
        sink.take(value)
    if holds:
        verify(sink, **count).take(1)
    else:
        with pytest.raises(VerificationError):
            verify(sink, **count).take(1)


@pytest.mark.parametrize(
    "options",
    [
        {"times": -1},
        {"times": 1, "at_least": 1},
        {"at_least": 2, "at_most": 1},
        {"within": 1, "after": 1},
        {"within": 1, "times": 0},
        {"after": -1},
    ],
)
def test_options_that_cannot_hold_are_a_misuse(sink: MockSink, options):
    with pytest.raises(MisuseError):
        verify(sink, **options)


def test_within_waits_for_another_thread(sink: MockSink):
    timer = threading.Timer(0.02, sink.take, [1])
    timer.start()
    verify(sink, within=30).take(1)
    timer.join()
    with pytest.raises(VerificationError, match=r"waited 0\.01 s"):
        verify(sink, within=0.01).take(2)


def test_after_sees_a_call_that_comes_late(sink: MockSink):
    timer = threading.Timer(0.01, sink.take, [1])
    timer.start()
    with pytest.raises(VerificationError):
        verify(sink, after=0.5, times=0).take(1)
    timer.join()


def test_eventually_lets_the_loop_run(sink: MockSink):
    async def scenario():
        asyncio.get_running_loop().call_later(0.01, sink.take, 1)
        async with eventually(30):
            verify(sink).take(1)
        with pytest.raises(VerificationError):
            async with eventually(0.01):
                verify(sink).take(2)

    asyncio.run(scenario())


def test_in_order_is_a_subsequence_across_mocks(one: MockSink, two: MockSink):
    for sink, value in [(one, "a"), (two, "x"), (two, "b"), (two, "b"), (one, "a")]:
        sink.take(value)
    with in_order():
        verify(one).take("a")
        verify(two, times=2).take("b")
        verify(one).take("a")
    with pytest.raises(VerificationError, match="Out of order"), in_order():
        verify(two).take("b")
        verify(two).take("x")


def test_one_call_serves_one_step(sink: MockSink):
    sink.take(1)
    with pytest.raises(VerificationError), in_order():
        verify(sink).take(1)
        verify(sink).take(1)


def test_exact_order_allows_no_other_call_to_the_named_mocks(one: MockSink, two: MockSink):
    for sink, value in [(one, 1), (two, 0), (one, 2)]:
        sink.take(value)
    with in_order(exact=True):
        verify(one).take(1)
        verify(one).take(2)
    with pytest.raises(VerificationError, match="not exact"), in_order(exact=True):
        verify(one).take(1)


def test_an_empty_order_is_a_misuse():
    with pytest.raises(MisuseError, match="checks nothing"), in_order():
        pass


def test_a_failed_order_marks_and_captures_nothing(sink: MockSink, seen: Captor[int]):
    sink.take(1)
    with pytest.raises(VerificationError), in_order():
        verify(sink).take(seen.capture())
        verify(sink).take(2)
    assert seen.values == []
    with pytest.raises(VerificationError):
        verify_no_more_calls(sink)


def test_no_calls_and_no_more_calls(sink: MockSink, db: MockDatabase):
    when(db).level.then_return(1)
    when(sink).ask(1).then_return(1)
    assert db.level == 1
    verify_no_calls(sink, db)
    sink.ask(1)
    sink.take(1)
    verify(sink).take(1)
    verify_no_more_calls(sink, db, ignore_stubbed=True)
    for check in (verify_no_calls, verify_no_more_calls):
        with pytest.raises(VerificationError):
            check(db, sink)


def test_excluded_calls_are_answered_but_not_logged(sink: MockSink):
    when(sink).ask(arg.any()).then_return(7)
    sink.ask(5)
    exclude_calls(lambda: sink.ask(arg.gt(1)))
    assert sink.ask(2) == sink.ask(1) == 7
    assert list(map(str, calls(sink))) == ["sink.ask(value=1)"]


def test_a_call_tells_its_mock_and_its_place(sink: MockSink):
    sink.take(1)
    (call,) = calls(sink)
    line = test_a_call_tells_its_mock_and_its_place.__code__.co_firstlineno + 1
    assert (call.mock, call.kind) == (sink, "call")
    assert call.location.endswith(f"test_verify.py:{line}")


def test_clear_calls_keeps_the_stubs(sink: MockSink):
    when(sink).ask(1).then_return(2)
    sink.ask(1)
    clear_calls(sink)
    verify_no_calls(sink)
    assert sink.ask(1) == 2


@pytest.mark.parametrize(
    ("made", "text"),
    [
        ("ccr", "take was called twice, but wanted exactly once"),
        ("cxcr", "take was called twice like this, but wanted exactly once"),
        ("crr", r"Out of order: sink\.log was called twice after the step before"),
    ],
)
def test_a_count_holds_for_the_whole_turn(sink: MockSink, made, text):
    for letter in made:
        sink.log(1) if letter == "r" else sink.take(letter)
    with pytest.raises(VerificationError, match=text), in_order():
        verify(sink).take("c")
        verify(sink).log(1)


def test_in_order_needs_with():
    with pytest.raises(MisuseError, match="needs `with`"), scope():
        in_order()


def test_an_order_marks_and_captures_what_it_takes(sink: MockSink):
    first, second = Captor(), Captor()
    sink.take(1), sink.take(2), sink.log(3)
    with pytest.raises(VerificationError), in_order():
        verify(sink, at_least=2).take(first.capture())
        verify(sink, times=2).log(second.capture())
    assert first.values == []
    with in_order():
        verify(sink, at_least=1).take(first.capture())
        verify(sink).log(second.capture())
    assert (first.values, second.values) == ([1, 2], [3])
    verify_no_more_calls(sink)


def test_an_order_sees_the_calls_that_are_made_in_its_block(sink: MockSink):
    items = [1]
    with in_order():
        sink.take(items)
        verify(sink).take([1])
        items.append(2)
        sink.log(1)
        verify(sink).log(1)
    with pytest.raises(VerificationError, match="twice"), in_order():
        verify(sink).log(1)
        sink.log(1)


def test_the_ends_of_a_range(sink: MockSink):
    verify(sink, at_most=1).take(1)
    sink.take(1)
    verify(sink, at_least=1, at_most=1).take(1)
    for count, text in [
        ({"at_least": 2}, "at least twice"),
        ({"at_least": 2, "at_most": 3}, "2 to"),
    ]:
        with pytest.raises(VerificationError, match=text):
            verify(sink, **count).take(1)


def test_a_spys_state_and_helpers_are_no_leftovers():
    counter = spy(Counter())
    counter.add()
    verify(counter.add)
    verify_no_more_calls(counter)
    counter.doubled = 4
    with pytest.raises(VerificationError, match="doubled = 4"):
        verify_no_more_calls(counter)


def test_a_write_is_a_leftover_of_a_mock(db: MockDatabase):
    db.timeout = 1
    with pytest.raises(VerificationError, match="timeout = 1"):
        verify_no_calls(db)


@pytest.mark.parametrize("option", ["within", "after"])
def test_waiting_needs_no_other_option_and_keeps_the_message(sink: MockSink, option):
    with pytest.raises(VerificationError, match="waited"):
        verify(sink.take, **{option: 0})
    with pytest.raises(VerificationError, match="Why"):
        verify(sink.take, message="Why", **{option: 0})
    with pytest.raises(MisuseError, match=option):
        verify(sink.take, **{option: -1})


def test_only_allows_no_other_call_of_the_member(sink: MockSink):
    sink.take(1), sink.log(2)
    verify(sink, only=True).take(1)
    sink.take(3)
    verify(sink).take(3)
    with pytest.raises(VerificationError, match=r"(?s)besides the only one.*value=3"):
        verify(lambda: sink.take(1), only=True)
    with pytest.raises(VerificationError, match="with other arguments"):
        verify(sink, only=True).take(4)
    verify(sink, times=2, only=True).take(arg.gt(0))


def test_a_captors_value_is_that_of_the_last_check(sink: MockSink, seen: Captor[int]):
    sink.take(1), sink.take((2, 3))
    verify(sink).take((arg.any(), seen.capture()))
    verify(sink).take((seen.capture(), arg.any()))
    assert seen.value == 2
    verify(sink).take(arg.all_of(1, seen.capture()))
    assert (seen.value, seen.values) == (1, [1, 3, 2])


def test_a_step_with_a_range_captures_its_own_calls_at_once(sink: MockSink, seen: Captor[int]):
    sink.take(1), sink.take(2), sink.log(0), sink.take(3)
    with in_order():
        verify(sink, at_least=1).take(seen.capture())
        assert seen.values[:2] == [1, 2]
        verify(sink.log)
        assert seen.values == [1, 2]
    assert seen.values == [1, 2]


def test_a_call_can_be_copied(sink: MockSink):
    sink.take(items := [1])
    (copied,) = copy.deepcopy(calls(sink))
    items.append(2)
    assert (copied.arguments, copied.mock) == ({"value": [1]}, sink)
