import unittest
from unittest import mock

import pytest
from depot import carriers, orders


@pytest.fixture
def courier():
    made = mock.Mock()
    orders.ship(made)
    return made


def test_made_up(courier):
    assert courier.send.was_called_with(7)  # owed: empty-check
    assert courier.send.called and courier.send.once  # owed: empty-check
    assert courier.send  # owed: empty-check
    courier.send.was_called_once_with(7)  # owed: empty-check
    mock.Mock(unsafe=True).assert_sent()  # owed: empty-check


def test_unfinished(courier):
    courier.close.assert_called_once  # owed: empty-check
    assert courier.close.assert_called  # owed: empty-check
    courier.send.call_count == 7  # owed: empty-check
    courier.send.assert_has_calls([])  # owed: empty-check


def test_a_guard_on_no_member(courier):
    courier.sned.assert_not_called()  # owed: empty-check


class TestCase(unittest.TestCase):
    def test_assert_true(self):
        self.assertTrue(mock.Mock().was_sent())  # owed: empty-check


def test_fine_checks(courier):
    courier.send.assert_called_once_with(1)
    courier.close.assert_not_called()
    assert courier.send.called
    assert courier.send.call_count == 1
    assert orders.ship(courier) is courier.send.return_value
    check = courier.send.assert_called
    check()


def test_fine_the_test_plays_the_code(courier):
    courier.close()
    courier.close.assert_called_once()


def test_fine_what_the_code_has_set(courier):
    orders.tag(courier)
    assert courier.route


def test_fine_a_stubbed_answer(courier):
    courier.send.return_value = carriers.Label("A")
    assert courier.send(1)
