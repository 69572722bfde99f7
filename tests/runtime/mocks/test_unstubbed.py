import asyncio
import copy
import gc
import pickle
import weakref

import pytest
from lab import Database, Order
from mocks.lab import MockBox, MockDatabase, MockEmpties, MockMall, MockSink
from shop.models import User

from mockgen import UnstubbedCallError, arg, calls, is_mock, verify, when


def test_by_default_only_methods_that_return_none_need_no_stub(sink: MockSink):
    assert sink.take(1) is None
    with pytest.raises(UnstubbedCallError):
        sink.ask(1)
    assert [call.name for call in calls(sink)] == ["take", "ask"]


def test_with_works_unstubbed_and_swallows_nothing(db: MockDatabase):
    with pytest.raises(KeyError), db as entered:
        raise KeyError
    assert entered is db


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("number", 0),
        ("text", ""),
        ("items", []),
        ("sequence", []),
        ("mapping", {}),
        ("pair", (0, "")),
        ("maybe", None),
        ("mode", "a"),
    ],
)
def test_empty_gives_an_empty_value_of_the_return_type(name, value):
    given = getattr(MockEmpties(unstubbed="empty"), name)()
    assert (given, type(given)) == (value, type(value))


def test_empty_values_are_fresh_and_follow_self_async_and_type_arguments():
    empties = MockEmpties(unstubbed="empty")
    assert empties.items() is not empties.items()
    assert list(empties.iterator()) == []
    assert empties.again() is empties
    assert asyncio.run(empties.flag()) is False
    assert MockBox[str](unstubbed="empty").open() == ""


def test_a_placeholder_names_its_call_when_it_is_used():
    user = MockEmpties(unstubbed="empty").user()
    with pytest.raises(UnstubbedCallError, match=r"result of empties\.user\(\) \(\.name\)"):
        _ = user.name


def test_deep_gives_one_child_for_each_argument_list():
    mall = MockMall(unstubbed="deep")
    assert mall.branch("Rome") is mall.branch(city="Rome") is not mall.branch("Oslo")
    assert mall.branch("Rome").users().count == 0
    assert mall.box().open() == 0
    assert isinstance(mall.users().get(1), User)
    assert mall.order().id == 0


@pytest.mark.mockgen(check_types=False)
def test_a_function_gets_the_call():
    sink = MockSink(unstubbed=lambda call: (call.name, call.args, call.kwargs, call.arguments))
    assert sink.get("/", retries=2) == (
        "get",
        ("/", 5.0),
        {"retries": 2},
        {"url": "/", "timeout": 5.0, "retries": 2},
    )


def test_a_snapshot_keeps_arguments_as_they_were():
    sink, order = MockSink(snapshot=True), Order(1, ["a"])
    sink.take(order)
    order.lines.append("b")
    verify(sink).take(Order(1, ["a"]))
    verify(sink).take(arg.same(order))


def test_a_mock_poses_as_its_target_and_goes_by_identity(db: MockDatabase):
    match db:
        case Database():
            assert is_mock(db)
        case _:
            pytest.fail("no match")
    assert db == db != MockDatabase()
    assert {db: 1}[db] == 1
    assert repr(db) == "<mock db of lab.Database>"
    assert calls(db) == []
    assert not is_mock(Database())


def test_a_copy_of_a_holder_has_the_same_mock(sink: MockSink):
    assert copy.deepcopy({"sink": [sink]})["sink"][0] is copy.copy(sink) is sink
    with pytest.raises(TypeError, match="cannot be pickled"):
        pickle.dumps(sink)


def test_a_call_keeps_no_frame_alive(sink: MockSink):
    def caller():
        local = Order(1)
        sink.take(1)
        return weakref.ref(local)

    assert caller()() is None


def test_a_mock_is_freed_without_the_garbage_collector():
    gc.disable()
    try:
        sink = MockSink()
        when(sink).ask(1).then_return(2)
        sink.ask(1)
        reference = weakref.ref(sink)
        del sink
        assert reference() is None
    finally:
        gc.enable()
