import re

import pytest
from lab import Order
from mocks.lab import MockDatabase, MockSink
from mocks.shop.services import MockMailer, MockUserRepo
from shop.models import User

from mockgen import (
    InjectionError,
    MisuseError,
    StaleMockError,
    UnstubbedCallError,
    UnusedStubError,
    VerificationError,
    arg,
    calls,
    in_order,
    mock,
    verify,
    verify_no_calls,
    verify_no_more_calls,
    when,
)


def text_of(caught):
    return re.sub(r"\S*test_messages\.py:\d+", "HERE", str(caught.value)).splitlines()


def failure(check):
    with pytest.raises(VerificationError) as caught:
        check()
    return text_of(caught)


def test_the_two_families():
    failures = (VerificationError, UnstubbedCallError, UnusedStubError)
    assert all(issubclass(each, AssertionError) for each in failures)
    mistakes = (MisuseError, StaleMockError, InjectionError)
    assert not any(issubclass(each, AssertionError) for each in mistakes)


def test_other_arguments(mailer: MockMailer):
    mailer.send("ada@example.com", "Hello Bob")
    assert failure(lambda: verify(mailer).send("ada@example.com", arg.contains("Ada"))) == [
        "mailer.send was called once, but with other arguments.",
        "  wanted  mailer.send(to='ada@example.com', body=<contains 'Ada'>)",
        "  actual  mailer.send(to='ada@example.com', body='Hello Bob')    HERE",
        "          body: 'Hello Bob' does not contain 'Ada'",
    ]


def test_never_called_with_a_message_of_ones_own(sink: MockSink):
    sink.log(1, "a", key=2)
    assert failure(lambda: verify(sink, message="No receipt").send(1)) == [
        "No receipt",
        "sink.send was never called.",
        "  wanted  sink.send(value=1)",
        "  A call to an async method counts only once it is awaited.",
        "  other   sink.log(1, 'a', key=2)    HERE",
    ]


def test_too_many(sink: MockSink):
    sink.take(1)
    assert failure(lambda: verify(sink, times=0).take(1)) == [
        "sink.take was called once, but it was not wanted.",
        "  wanted  sink.take(value=1)    (never)",
        "  matched sink.take(value=1)    HERE",
    ]


def test_an_attribute(db: MockDatabase):
    db.level = 4
    assert failure(lambda: verify(db).level.set(5)) == [
        "db.level was set once, but to another value.",
        "  wanted  db.level = 5",
        "  actual  db.level = 4    HERE",
        "          value: 4 is not 5",
    ]


def test_the_field_that_differs(sink: MockSink):
    sink.take({"orders": [Order(1, ["a"], User(1, "Bob", ""))]})
    lines = failure(lambda: verify(sink).take({"orders": [Order(1, ["a"], User(1, "Ada", ""))]}))
    assert lines[-1] == "          value['orders'][0].owner.name: 'Bob' is not 'Ada'"


def test_order(sink: MockSink):
    sink.take(1)
    sink.take(2)
    with pytest.raises(VerificationError) as caught, in_order():
        verify(sink).take(2)
        verify(sink).take(1)
    assert text_of(caught) == [
        "Out of order: sink.take was not called after the step before, but wanted exactly once.",
        "  wanted  sink.take(value=1)",
        "  after   sink.take(value=2)    HERE",
        "  earlier sink.take(value=1)    HERE",
    ]


def test_leftovers(sink: MockSink):
    sink.take(1)
    row = "  actual  sink.take(value=1)    HERE"
    assert failure(lambda: verify_no_calls(sink)) == ["sink had 1 call, but none was wanted.", row]
    assert failure(lambda: verify_no_more_calls(sink)) == [
        "sink had 1 call that no verify covers.",
        row,
    ]


def test_an_unstubbed_call_says_why_each_stub_missed(users: MockUserRepo):
    when(users).get(arg.gt(9)).then_raise(KeyError).optional()
    with pytest.raises(UnstubbedCallError) as caught:
        users.get(7)
    assert text_of(caught) == [
        "users.get was called, but no stub matches.",
        "  actual  users.get(user_id=7)    HERE",
        "  stub    users.get(user_id=<> 9>)    HERE",
        "          user_id: 7 is not > 9",
        "Stub it: when(users).get(user_id=7).then_return(...)",
    ]


def test_the_habit_of_mockito_gets_our_spelling(users: MockUserRepo):
    with pytest.raises(UnstubbedCallError, match=r"itself: when\(users\)\.get\(user_id=1\)"):
        when(users.get(1))


def test_a_matcher_in_a_real_call_is_named(users: MockUserRepo):
    with pytest.raises(UnstubbedCallError, match="A matcher was passed to a real call"):
        users.get(arg.any())


def test_the_length_is_bounded(sink: MockSink):
    for number in range(100_000):
        sink.take(number)
    sink.take(["line\n" * 100_000] * 1000)
    for check in (
        lambda: verify(sink).take(list(range(100_000))),
        lambda: verify(sink).take(arg.any()),
        lambda: verify_no_more_calls(sink),
    ):
        lines = failure(check)
        assert len(lines) < 60
        assert max(map(len, lines)) < 500


def test_a_repr_may_raise_or_use_a_mock(sink: MockSink):
    class Broken:
        def __repr__(self):
            sink.take("from repr")
            raise ValueError

    sink.take(Broken())
    assert "<Broken whose repr raised" in failure(lambda: verify(sink).take(1))[2]
    assert len(calls(sink)) == 1


def test_our_frames_are_hidden_from_pytest(users: MockUserRepo):
    with pytest.raises(UnstubbedCallError) as caught:
        users.get(1)
    assert [entry.path.name for entry in caught.traceback.filter(caught)] == ["test_messages.py"]


def test_the_advice_for_a_read_mock_is_a_lambda():
    class Scale:
        def weigh(self, parcel: str) -> int:
            return 0

    with pytest.raises(UnstubbedCallError, match=r"when\(lambda: scale.weigh\(parcel='a'\)\)"):
        mock(Scale).weigh("a")
