import asyncio
from contextlib import nullcontext
from types import SimpleNamespace
from unittest import mock

import pytest
from depot import carriers, orders


@pytest.mark.parametrize("answer", ["9", None, 9])
def test_a_patch(answer, monkeypatch):
    distance = mock.Mock()
    distance.return_value = answer  # owed: wrong-answer
    monkeypatch.setattr("depot.carriers.distance", distance)
    orders.quote("Bern")


def test_an_item_as_it_was_when_given():
    answer = ["cheap"]
    with mock.patch("depot.carriers.tariffs", return_value=answer):  # owed: wrong-answer
        orders.cheapest()
    answer.clear()


def test_the_second_of_several():
    with mock.patch("depot.carriers.distance", side_effect=[1, "2"]):  # owed: wrong-answer
        orders.quote("Bern")
        orders.quote("Bern")


def test_computed():
    with mock.patch("depot.carriers.distance", side_effect=lambda city: city):  # owed: wrong-answer
        orders.quote("Bern")


def test_awaited():
    courier = mock.AsyncMock()
    courier.track.return_value = 404  # owed: wrong-answer
    asyncio.run(orders.locate(courier))


def test_an_attribute():
    courier = mock.Mock()
    courier.capacity = "5"  # owed: wrong-answer
    orders.room(courier)


def test_a_property():
    is_free = mock.PropertyMock(return_value="yes")  # owed: wrong-answer
    with mock.patch.object(carriers.Courier, "is_free", is_free):
        orders.room(carriers.Courier("Ada"))


def test_autospec():
    with mock.patch("depot.carriers.distance", autospec=True) as distance:  # owed: wrong-answer
        distance.return_value = "9"
        orders.quote("Bern")


def test_an_injected_mock():
    courier = mock.Mock(**{"send.return_value": carriers.Point(1, 2)})  # owed: wrong-answer
    orders.Desk(courier).ship()


def test_a_callback():
    orders.ask(mock.Mock(return_value="far"))  # owed: wrong-answer


class FakeLabel:
    pass


@pytest.mark.parametrize(
    "label",
    [carriers.Label("A"), FakeLabel(), SimpleNamespace(), object(), mock.sentinel.a, mock.Mock()],
)
def test_fine_stand_ins(label):
    assert orders.ship(mock.Mock(**{"send.return_value": label})) is label


def test_fine_an_int_for_a_float():
    with mock.patch("depot.carriers.tariffs", return_value=[1]):
        orders.cheapest()


def test_fine_a_decorator_changes_the_result():
    with mock.patch("depot.carriers.loading_bay", return_value=nullcontext(1)):
        orders.load()


def test_fine_a_plain_mock_gives_a_coroutine():
    with mock.patch("depot.carriers.forecast", mock.Mock(return_value=asyncio.sleep(0, "wet"))):
        assert asyncio.run(orders.weather("Bern")) == "wet"
