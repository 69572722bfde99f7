import os
import unittest
from unittest import mock

import pytest
from depot import carriers, orders


def test_never_called(needless):
    courier = mock.Mock()
    courier.sned.return_value = 1  # owed: dead-stub
    courier.track.side_effect = ["here"]  # owed: dead-stub
    orders.ship(courier)


def test_replaced_before_use():
    with mock.patch("depot.carriers.distance", return_value=1) as distance:  # owed: dead-stub
        distance.return_value = 2
        orders.quote("Bern")
        distance.assert_called_once()


@mock.patch("depot.carriers.distance", mock.Mock(return_value=1))  # owed: dead-stub
def test_made_at_import():
    pass


def test_silenced():
    mock.Mock(return_value=1)  # mockgen: ignore[wrong-answer, dead-stub]
    mock.Mock(return_value=1)  # mockgen: ignore[wrong-answer]  # owed: dead-stub
    mock.Mock(return_value="# mockgen: ignore[dead-stub]")  # owed: dead-stub


class TestSetUp(unittest.TestCase):
    def setUp(self):
        self.courier = mock.Mock()
        self.courier.send.return_value = carriers.Label("A")
        self.courier.nearest.return_value = self.courier  # owed: dead-stub

    def test_needs_one(self):
        orders.ship(self.courier)

    def test_needs_none(self):
        pass


def test_fine_a_fixture_that_is_used(far):
    assert orders.quote("Bern") == 900


def test_fine_the_same_fixture_unused(far, needed_by_a_skipped_test):
    pass


@pytest.mark.skip
def test_skipped(needed_by_a_skipped_test):
    orders.cheapest()


@pytest.mark.parametrize("asks", [False, pytest.param(True, marks=pytest.mark.skip)])
def test_fine_a_skipped_case_may_need_it(asks):
    with mock.patch("depot.carriers.distance", return_value=1):
        if asks:
            orders.quote("Bern")


def test_fine_guards(mocker):
    distance = mocker.patch("depot.carriers.distance", return_value=1)
    tariffs = mocker.patch("depot.carriers.tariffs", return_value=[1.0], autospec=True)
    mocker.patch("depot.carriers.book", side_effect=AssertionError("no booking"))
    mocker.patch("time.sleep", return_value=None)
    courier = mock.Mock(**{"send.return_value": carriers.Label("A")})
    distance.assert_not_called()
    assert not tariffs.called
    assert courier.method_calls == []


def test_fine_a_guard_with_autospec():
    with mock.patch("depot.carriers.distance", return_value=1, autospec=True) as distance:
        distance.assert_not_called()


def test_fine_an_answer_that_a_second_call_would_show():
    with mock.patch("depot.carriers.distance", return_value=1) as distance:
        orders.quote("Bern")
        distance.return_value = 2
        assert distance.call_count == 1


@pytest.mark.filterwarnings("ignore:.*fork")
def test_fine_another_process_takes_the_answer():
    with mock.patch("depot.carriers.distance", return_value=0):
        if not hasattr(os, "fork"):
            orders.quote("Bern")
        elif child := os.fork():
            assert os.waitpid(child, 0)[1] == 0
        else:
            os._exit(orders.quote("Bern"))


def test_fine_the_code_stops_first():
    courier = mock.Mock()
    with mock.patch("depot.carriers.distance", return_value=1):
        orders.pause()
    courier.send.assert_not_called()


def test_fine_the_code_raises_first():
    with mock.patch("depot.carriers.distance", return_value=1), pytest.raises(TypeError):
        orders.quote()


def test_fails():
    with mock.patch("depot.carriers.distance", return_value="far"):
        mock.Mock(return_value=1)
        assert orders.quote("Bern") == 1
