import asyncio
import inspect
import traceback

import pytest
from mocks.lab import MockDatabase, MockSink
from mocks.shop.services import MockStore, MockUserRepo
from notices import noticed
from shop.models import User

from mockgen import MisuseError, UnstubbedCallError, arg, calls, reset, stubs, verify, when

ADA, BOB = User(1, "Ada", "ada@example.com"), User(2, "Bob", "bob@example.com")


def test_answers_come_in_turn_and_the_last_repeats(sink: MockSink):
    when(sink).ask(1).then_return(1, 2).then_raise(KeyError).then_answer(lambda value: value + 9)
    assert [sink.ask(1), sink.ask(1)] == [1, 2]
    with pytest.raises(KeyError):
        sink.ask(1)
    assert [sink.ask(1), sink.ask(1)] == [10, 10]


def test_the_newest_stub_wins_and_older_ones_serve_the_rest(users: MockUserRepo):
    when(users).get(arg.any()).then_return(ADA)
    when(users).get(2).then_return(BOB)
    assert (users.get(1), users.get(2)) == (ADA, BOB)


def test_all_spellings_are_one_call(users: MockUserRepo):
    when(users).get(user_id=1).then_return(ADA)
    assert users.get(1) is users.get(1, deep=False) is users.get(user_id=1) is ADA
    with pytest.raises(UnstubbedCallError):
        users.get(1, deep=True)


def test_stubbing_is_no_call_and_uses_no_answer(sink: MockSink):
    when(sink).ask(arg.any()).then_return(1, 2).optional()
    when(sink).ask(5).then_return(0).optional()
    assert calls(sink) == []
    assert sink.ask(1) == 1


def test_an_answer_gets_every_parameter_by_position(sink: MockSink):
    seen = []
    when(sink).log(1, arg.rest()).then_answer(lambda *values: seen.append(values))
    when(sink).get("/").then_answer(lambda url, timeout, retries: f"{url} {timeout} {retries}")
    sink.log(1, "a", "b", key=2)
    assert seen == [(1, ("a", "b"), {"key": 2})]
    assert sink.get("/") == "/ 5.0 0"


def test_an_answer_gets_the_parameters_of_its_overload():
    store = MockStore[str, int]()
    when(store).read("a", 5).then_answer(lambda key, default: default + 1)
    when(store).read("a").then_answer(lambda key: len(key))
    assert (store.read(key="a", default=5), store.read("a")) == (6, 1)


def key_error_of(call):
    with pytest.raises(KeyError) as caught:
        call()
    return caught


def test_an_error_class_gives_a_new_instance_each_time(sink: MockSink):
    when(sink).fail().then_raise(KeyError)
    first, second = (key_error_of(sink.fail).value for _ in range(2))
    assert first is not second


def test_a_reused_error_does_not_grow_its_traceback(sink: MockSink):
    when(sink).fail().then_raise(KeyError(1))
    depths = {len(traceback.extract_tb(key_error_of(sink.fail).tb)) for _ in range(3)}
    assert len(depths) == 1


def test_partial_lets_omitted_arguments_match_anything(sink: MockSink):
    when(sink, partial=True).get("/a").then_return("page")
    assert sink.get("/a", 1.0, retries=3) == "page"
    verify(sink, partial=True).get("/a", retries=3)


def test_an_async_call_counts_when_it_is_awaited(users: MockUserRepo):
    when(users).find("a").then_return(ADA)
    pending = users.find("a")
    with noticed("not yet awaited"):
        verify(users, times=0).find("a")
    verify(users, times=0).find("b")
    assert asyncio.run(pending) is ADA
    verify(users).find("a")
    assert inspect.iscoroutinefunction(users.find)
    assert not inspect.iscoroutinefunction(users.get)


def test_an_async_method_takes_async_and_plain_answers(users: MockUserRepo):
    async def look_up(email):
        await asyncio.sleep(0)
        return ADA

    when(users).find("a").then_answer(look_up).then_answer(lambda email: BOB)
    assert [asyncio.run(users.find("a")) for _ in range(2)] == [ADA, BOB]


def test_a_plain_method_that_returns_an_awaitable(sink: MockSink):
    when(sink).later(1).then_return(5)
    assert asyncio.run(sink.later(1)) == 5


def test_then_enter_serves_with_and_async_with(db: MockDatabase):
    when(db).transaction().then_enter("one")
    when(db).lease().then_enter("two")

    async def lease():
        async with db.lease() as value:
            return value

    with pytest.raises(KeyError), db.transaction() as value:
        raise KeyError
    assert (value, asyncio.run(lease())) == ("one", "two")


def test_then_yield_gives_a_fresh_iterator_each_call(db: MockDatabase):
    when(db).rows().then_yield(1, 2)
    when(db).stream().then_yield(3)

    async def stream():
        return [item async for item in db.stream()]

    assert list(db.rows()) == list(db.rows()) == [1, 2]
    assert asyncio.run(stream()) == asyncio.run(stream()) == [3]


def test_attributes_are_stubbed_for_get_set_and_delete(db: MockDatabase):
    when(db).level.then_return(1, 2)
    when(db).level.set(arg.lt(0)).then_raise(ValueError)
    when(db).level.delete().then_raise(PermissionError)
    assert [db.level, db.level] == [1, 2]
    with pytest.raises(ValueError):
        db.level = -1
    with pytest.raises(PermissionError):
        del db.level
    assert db.level == 2


def test_an_assignment_is_recorded_and_read_back(db: MockDatabase):
    db.timeout = 5
    assert db.timeout == 5
    verify(db).timeout.set(5)
    verify(db).timeout.get()
    del db.timeout
    assert not hasattr(db, "timeout")
    verify(db).timeout.delete()


def test_a_read_only_property_stays_so(users: MockUserRepo):
    with pytest.raises(AttributeError):
        users.count = 1


def test_stubs_lists_them_and_reset_drops_them(sink: MockSink):
    when(sink).ask(1).then_return(1)
    when(sink).ask(2).then_return(2).optional()
    sink.ask(1)
    assert [(str(each), each.used, each.optional) for each in stubs(sink)] == [
        ("sink.ask(value=1)", True, False),
        ("sink.ask(value=2)", False, True),
    ]
    reset(sink)
    assert stubs(sink) == calls(sink) == []


@pytest.mark.parametrize(
    ("mistake", "text"),
    [
        (lambda users: when(object()), "needs a mock"),
        (lambda users: when(MockUserRepo), r"Make one: MockUserRepo\(\)"),
        (lambda users: when(users).gett(1), "Did you mean get?"),
        (lambda users: when(users).get(), "missing 1 required positional argument"),
        (lambda users: when(users).get(1, 2), r"It takes get\(user_id, \*, deep=...\)"),
        (lambda users: when(users).count(), "is an attribute, not a method"),
        (lambda users: when(users).count.set(1), "cannot be set"),
        (lambda users: when(users).get(1).then_raise("no"), "Expected an exception"),
        (lambda users: when(users).get(1).then_raise(UnicodeDecodeError), "Pass an instance"),
        (lambda users: when(users).get(1).then_answer(lambda: 1), "lambda user_id, deep:"),
        (lambda users: when(users).get(1).then_call_real(), "abstract"),
        (lambda users: MockUserRepo(7), "the mock's name"),
        (lambda users: MockUserRepo(unstubbed="nice"), '"raise", "empty", "deep"'),
    ],
)
def test_a_mistake_is_a_misuse_at_once(users: MockUserRepo, mistake, text):
    with pytest.raises(MisuseError, match=text):
        mistake(users)
