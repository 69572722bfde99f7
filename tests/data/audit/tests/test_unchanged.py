"""Each of these would fail if watching showed."""

import copy
import gc
import inspect
import sys
import threading
import weakref
from unittest import mock

import pytest
from depot import carriers, orders


class Thing:
    pass


def test_nothing_is_kept_alive():
    argument, answer, courier = Thing(), Thing(), mock.Mock()
    courier.send.return_value = answer
    courier.close(argument)
    orders.ship(courier)
    references = [weakref.ref(each) for each in (argument, answer, courier)]
    del argument, answer, courier
    gc.collect()
    assert [each() for each in references] == [None] * 3


def test_a_local_variable_goes_when_it_is_deleted():
    references = []

    def make():
        references.append(weakref.ref(thing := Thing()))
        return thing

    assert orders.let_go(mock.Mock(), make, lambda: references[0]() is not None) is False


def test_the_dict_of_locals_stays_as_it_was():
    assert orders.forward(mock.Mock(), 1) == ["client", "weight"]
    with mock.patch("depot.carriers.distance"):  # an unused patch turns the profile hook on
        assert orders.forward(mock.Mock(), 1) == ["client", "weight"]


@pytest.mark.parametrize("name", ["open", "id", "callable", "vars", "any", "list"])
def test_a_patched_builtin_is_not_called(name):
    courier = mock.Mock(spec=carriers.Courier, is_free=True)
    with mock.patch(f"builtins.{name}", wraps=getattr(sys.modules["builtins"], name)) as builtin:
        courier.capacity = 5
        assert orders.room(courier) == 5
        count = builtin.call_count
    assert count == 0


def test_no_code_of_a_value_runs():
    ran = []

    class Touchy:
        def __getattribute__(self, name):
            ran.append(name)
            return super().__getattribute__(name)

        def __repr__(self):
            ran.append("repr")

    items = iter([1])
    with mock.patch("depot.carriers.distance", side_effect=lambda city: items):  # owed: wrong-answer
        orders.quote(Touchy())
    assert (ran, list(items)) == ([], [1])


def test_a_mock_looks_the_same():
    courier = mock.MagicMock()
    names = set(vars(courier))
    orders.ship(courier)
    assert set(vars(courier)) == names
    assert courier.mock_calls == [mock.call.send(1)]
    assert copy.copy(mock.Mock(size=3)).size == 3
    with pytest.raises(AttributeError, match="Mock object has no attribute 'x'"):
        mock.Mock(spec=[]).x


def test_an_async_mock_looks_the_same():
    with pytest.warns(RuntimeWarning, match="'AsyncMockMixin._execute_mock_call' was never awaited"):
        assert inspect.iscoroutine(mock.AsyncMock()())


def test_a_profiler_stays():
    def profiler(*event):
        pass

    sys.setprofile(profiler)
    try:
        with mock.patch("depot.carriers.distance"):
            orders.quote("Bern")
        assert sys.getprofile() is profiler
    finally:
        sys.setprofile(None)


def test_threads():
    courier = mock.Mock()
    send = courier.send
    threads = [threading.Thread(target=orders.ship, args=[courier]) for _ in range(8)]
    for each in threads:
        each.start()
    for each in threads:
        each.join()
    assert len(send.call_args_list) == 8
