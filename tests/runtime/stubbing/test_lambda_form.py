import asyncio
import threading

import pytest
from lab import Mall
from mocks.lab import MockDatabase, MockMall, MockSink
from mocks.shop.services import MockUserRepo
from shop.models import User

from mockgen import (
    MisuseError,
    VerificationError,
    arg,
    calls,
    mock,
    spy,
    verify,
    verify_no_more_calls,
    when,
)

ADA = User(1, "Ada", "ada@example.com")
SINK = MockSink()


class Person:
    name: str
    home: object
    age: int = 7


def test_methods_properties_and_async_methods(users: MockUserRepo):
    when(lambda: users.get(arg.gt(0))).then_return(ADA)
    when(lambda: users.count).then_return(3)
    when(lambda: users.find("a")).then_return(ADA)
    assert calls(users) == []
    assert (users.get(1), users.count, asyncio.run(users.find("a"))) == (ADA, 3, ADA)
    verify(lambda: users.get(1))
    verify(lambda: users.find("a"), times=1)
    with pytest.raises(VerificationError):
        verify(lambda: users.get(2))


def test_an_assignment_can_be_named(db: MockDatabase):
    db.timeout = 5
    verify(lambda: setattr(db, "timeout", 5))
    with pytest.raises(VerificationError):
        verify(lambda: setattr(db, "timeout", 6))


def test_the_middle_of_a_chain_becomes_a_child_mock():
    mall = mock(Mall)
    when(lambda: mall.branch("Rome").users().get(1)).then_return(ADA)
    when(lambda: mall.branch("Rome").users().count).then_return(2)
    users = mall.branch("Rome").users()
    assert isinstance(users, MockUserRepo)
    assert (users.get(1), users.count) == (ADA, 2)
    verify(lambda: mall.branch("Rome").users().get(1))
    verify_no_more_calls(mall, users)


def test_an_error_in_the_lambda_leaves_no_state_behind(mall: MockMall, sink: MockSink):
    with pytest.raises(ZeroDivisionError):
        when(lambda: mall.users().get(1 // 0))
    sink.take(1)
    verify(sink).take(1)
    assert calls(mall) == []


def test_calls_of_other_threads_are_not_swept_in(sink: MockSink):
    def name_a_call():
        thread = threading.Thread(target=sink.take, args=("real",))
        thread.start()
        thread.join()
        return sink.ask(1)

    when(name_a_call).then_return(5)
    assert sink.ask(1) == 5
    verify(sink).take("real")


@pytest.mark.parametrize(
    ("named", "text"),
    [
        (lambda: 1, "calls no mock"),
        (lambda: (SINK.ask(1), SINK.ask(2)), "must name one call"),
        (lambda: SINK.ask(), "missing 1 required"),
        (lambda: SINK.assk(1), "Did you mean ask"),
        (lambda: SINK.ask(1) + 1, "only named, not made"),
        (lambda: SINK.take, "leave the lambda out"),
        (lambda value: SINK.take(value), "no arguments"),
        (lambda: SINK.ask(1) == 2, "compares the result"),
        (lambda: SINK.ask(1) > 2, "compares the result"),
        (lambda: SINK.ask(1) is None, "compares the result"),
        (lambda: SINK.ask(1) in [1, 2], "compares the result"),
        (lambda: not SINK.ask(1), "only named, not made"),
        (lambda: SINK.take(SINK.ask(1)), "only named, not made"),
        (lambda: MockMall().users().get, "needs brackets"),
        (lambda: MockMall().users().gett(1), "Did you mean get"),
        (lambda: MockMall().users().find("a").name, "async def"),
        (lambda: SINK.get("/").upper(), "no class that can be mocked"),
    ],
)
def test_a_wrong_lambda_is_a_misuse(named, text):
    with pytest.raises(MisuseError, match=text):
        when(named)


@pytest.mark.parametrize("make", [lambda: mock(Person), lambda: spy(Person())], ids=["mock", "spy"])
def test_an_attribute_inside_an_argument_means_its_value(sink: MockSink, make):
    person, home = make(), object()
    person.name, person.home = "Ada", home
    for value in ("Hi Ada", [7], {"at": (home,)}, "ADA"):
        sink.take(value)
    verify(lambda: sink.take(f"Hi {person.name}"))
    verify(lambda: sink.take(arg.ends_with(person.name)))
    verify(lambda: sink.take([person.age]))
    verify(lambda: sink.take({"at": (person.home,)}))
    verify(lambda: sink.take(person.name.upper()))
    for named in (lambda: person.name == "Ada", lambda: len(person.name)):
        with pytest.raises(MisuseError, match="only name"):
            verify(named)


def test_a_real_call_in_brackets_does_not_run():
    def real():
        pytest.fail("it ran")

    for named in (lambda: [real()], lambda: (1, real()), lambda: {"k": [real()]}):
        with pytest.raises(MisuseError, match="was not run"):
            verify(named)


def test_a_real_call_that_ends_a_with_block_does_not_run():
    database = MockDatabase()

    def real():
        pytest.fail("it ran")

    def named():
        with database.transaction():
            real()

    with pytest.raises(MisuseError, match="was not run"):
        verify(named)
