import asyncio
import copy
import dataclasses
import sqlite3
from contextlib import closing

import pytest
from lab import Counter, Price
from mocks.lab import MockCounter, MockGreeter, MockPrice

from mockgen import (
    MisuseError,
    arg,
    calls,
    is_mock,
    mock_function,
    spy,
    verify,
    verify_no_more_calls,
    when,
)


def test_a_spy_runs_the_real_code_and_shares_its_state():
    real = Counter()
    counter = MockCounter(spy=real)
    assert counter.add(2) == real.total == 2
    real.total = 10
    assert counter.total == 10
    counter.total = 3
    assert real.total == 3


def test_calls_on_self_are_stubbed_and_recorded():
    counter = MockCounter(spy=Counter())
    assert counter.add_twice(2) == 4
    verify(counter, times=2).add(2)
    verify(counter).add_twice(2)
    verify_no_more_calls(counter)
    when(counter).add(arg.any()).then_return(-1).then_call_real()
    assert counter.add_twice(1) == 5


def test_super_and_private_helpers():
    counter = spy(Counter())
    when(lambda: counter.name()).then_return("Ada")
    assert counter.greet() == "HELLO ADA!"
    when(lambda: counter._scaled(1)).then_return(100)
    assert counter.add() == 100


def test_properties_async_static_and_class_methods():
    counter = MockCounter(spy=Counter())
    counter.doubled = 8
    assert (counter.total, counter.doubled, counter.label) == (4, 8, "Counter")
    assert asyncio.run(counter.add_later(1)) == 5
    assert counter.zero() == 0
    assert type(counter.make()) is Counter
    verify(counter).doubled.set(8)
    verify(counter).add(1)


def test_a_frozen_and_slotted_object():
    price = MockPrice(spy=Price(250))
    assert price.show() == "2.50"
    when(price).euros().then_return(1.0)
    assert price.show() == "1.00"
    with pytest.raises(AttributeError):
        price.cents = 1


def test_a_class_written_in_c():
    with closing(sqlite3.connect(":memory:")) as real:
        connection = spy(real)
        with connection as entered:
            assert entered.execute("select ?", (5,)).fetchone() == (5,)
        connection.row_factory = sqlite3.Row
        assert real.row_factory is sqlite3.Row
        verify(lambda: connection.execute("select ?", (5,)))
        when(lambda: connection.commit()).then_raise(sqlite3.OperationalError)
        with pytest.raises(sqlite3.OperationalError):
            connection.commit()


def test_stubbing_a_spy_runs_no_real_code():
    real = Counter()
    counter = spy(real)
    when(lambda: counter.add(5)).then_return(0).optional()
    assert (real.total, calls(counter)) == (0, [])


def test_a_plain_mock_can_call_real_code_that_is_not_abstract(greeter: MockGreeter):
    when(greeter).name().then_return("Ada")
    when(greeter).greet().then_call_real()
    assert greeter.greet() == "Hello Ada!"
    with pytest.raises(MisuseError, match="abstract"):
        when(greeter).name().then_call_real()


@pytest.mark.parametrize("real", [Counter, MockCounter(), Price(1)], ids=repr)
def test_a_spy_needs_a_real_instance_of_its_target(real):
    with pytest.raises(MisuseError):
        MockCounter(spy=real)


@dataclasses.dataclass
class Basket:
    items: list

    def with_item(self, item):
        other = copy.deepcopy(self)
        other.items.append(item)
        return other

    def size(self):
        return len(self.items)


def test_a_deep_copy_leaves_the_real_object_alone():
    real = Basket([])
    basket = spy(real)
    assert not is_mock(basket.with_item("tea"))
    twin = copy.deepcopy(basket)
    twin.items.append("jam")
    assert (twin.size(), real.items) == (1, [])
    verify(basket.size)
    keep = mock_function(print, snapshot=True)
    keep(basket)
    verify(lambda: keep(basket))


@pytest.mark.parametrize("real", [Price(1), Counter()], ids=["by value", "by identity"])
def test_a_spy_is_found_where_its_object_is_a_key(real):
    assert {real: "found"}[spy(real)] == "found"
    assert spy(real) != Price(2)
