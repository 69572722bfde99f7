"""Checks that hold, but could not have failed."""

import asyncio

import pytest
from mocks.lab import MockSink
from mocks.shop.services import MockUserRepo
from notices import noticed

from mockgen import (
    MisuseError,
    VerificationError,
    after,
    arg,
    in_order,
    mockito,
    verify,
    verify_no_calls,
    verify_no_more_calls,
    when,
)


class Point:
    def __init__(self, x):
        self.x = x


class Refused(Exception):
    def __init__(self, status=0):
        self.status = status


def greeting(name):
    return f"Hello {name}"


@pytest.mark.parametrize(
    ("passed", "wanted", "text"),
    [
        (lambda: iter("ab"), lambda: arg.contains("a"), "passed an iterator"),
        (lambda: {"k": map(str, [1])}, lambda: {"k": ["1"]}, "passed an iterator"),
        (lambda: Point(1), lambda: Point(1), "has no __eq__"),
        (lambda: Point(Point(1)), lambda: Point(Point(1)), "has no __eq__"),
        (lambda: KeyError(1), lambda: KeyError, "is a plain value"),
        (lambda: 1, lambda: ..., "is a plain value"),
        (lambda: "Hello Ada", lambda: greeting(arg.any()), "Formatting has turned"),
        (lambda: ["Hello Ada"], lambda: [greeting(arg.gt("A"))], "Formatting has turned"),
    ],
)
def test_an_argument_that_can_never_match(sink: MockSink, passed, wanted, text):
    sink.take(passed())
    with noticed(text):
        verify(sink, times=0).take(wanted())


def test_a_call_that_differs_in_earnest_gets_no_notice(sink: MockSink):
    sink.take((1, iter("ab"))), sink.take(Point(1))
    verify(sink, times=0).take((2, arg.contains("a")))
    verify(sink, times=0).take(Point(2))
    verify(sink).take(arg.has_attrs(Point, x=1))


def test_the_advice_for_an_iterator_works(sink: MockSink):
    seen = []
    when(sink.take).then_answer(lambda value: seen.extend(value))
    sink.take(iter("ab"))
    assert seen == ["a", "b"]


def test_a_predicate_that_asserts_is_refused(sink: MockSink):
    def is_one(value):
        assert value == 1

    sink.take(1)
    with pytest.raises(MisuseError, match="returns nothing"):
        verify(sink, times=0).take(arg.that(is_one))
    verify(sink, times=0).take(arg.that({2: True}.get))


def test_errors_match_by_class_and_arguments(sink: MockSink):
    sink.take(KeyError("id")), sink.take([Refused(status=404)])
    verify(sink).take(KeyError("id"))
    verify(sink).take(KeyError(arg.any(str)))
    verify(sink).take([Refused(status=404)])
    for other in (KeyError("name"), LookupError("id"), [Refused(status=500)]):
        verify(sink, times=0).take(other)


def test_two_like_errors_are_still_told_apart(sink: MockSink):
    first, second = TimeoutError(), TimeoutError()
    when(sink).ask(first).then_return(1)
    when(sink).ask(second).then_return(2)
    assert (sink.ask(first), sink.ask(second), sink.ask(TimeoutError())) == (1, 2, 2)
    verify(sink).ask(first)
    verify(sink, times=3).ask(TimeoutError())


@pytest.mark.parametrize(
    "check",
    [
        lambda users: verify(users.find, times=0),
        lambda users: verify(users, times=0, only=True).find("b"),
        verify_no_calls,
        verify_no_more_calls,
    ],
)
def test_a_call_whose_task_has_not_begun(check):
    async def main():
        users = MockUserRepo(unstubbed="empty")
        task = asyncio.create_task(users.find("a"))
        with noticed("not yet awaited"):
            check(users)
        with pytest.raises(VerificationError):
            async with after(0):
                check(users)
        await task

    asyncio.run(main())


def test_a_call_that_was_cancelled_is_not_coming(users: MockUserRepo):
    pending = users.find("a")
    pending.close()
    verify_no_calls(users)


def test_at_least_0_only_marks_calls():
    with noticed("at_least=0 holds whatever"):
        verify(MockSink().take, at_least=0)
    with noticed("at_least=0 holds whatever"):
        mockito.verify(MockSink(), mockito.at_least(0)).take(1)
    sink = MockSink()
    sink.take(1), sink.log(2)
    with in_order(exact=True):
        verify(sink.take, at_least=0)
        verify(sink.log)
    verify(sink.take, at_least=0)
    verify_no_more_calls(sink)


@pytest.fixture
def checked_last():
    yield (sink := MockSink())
    verify_no_more_calls(sink)


def test_the_check_that_at_least_0_serves_may_come_in_a_teardown(checked_last):
    checked_last.take(1)
    verify(checked_last.take, at_least=0)
