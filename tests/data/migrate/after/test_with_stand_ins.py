"""What only a run can settle."""

import io
import os

import pytest
from mockgen import (
    MockCallable,
    arg,
    mock,
    mock_with,
    patch,
    patch_items,
    patch_value,
    placeholder,
    scope,
    spy,
    verify,
    verify_last,
    when,
)

from kiosk import deploy, office, system
from kiosk.office import Item
from kiosk.system import Ledger, Printer


def make_ledger(prices):
    ledger = mock(Ledger)
    when(ledger.price).then_return(*prices).then_raise(StopIteration)
    return ledger


def test_a_mock_that_only_carries_values():
    item = mock_with(Item, cents=4)
    when(lambda: item.tax).then_return(1)  # a fifth
    assert office.gross(item) == 5


def test_a_mock_that_is_only_passed_on():
    assert office.label(placeholder("ledger"), "tea") == "Tea"


def test_a_mock_of_no_known_class():
    response = placeholder("response", status=200, close=MockCallable[..., None]())
    assert office.reply(response) == 200
    verify(lambda: response.close(), only=True)


def test_a_mock_from_a_helper():
    ledger = make_ledger([1, 2])
    assert office.book_all(ledger, ["a", "b"]) == 3
    verify_last(lambda: ledger.price("b"))


def test_a_list_of_mocks():
    printers = [mock(Printer, unstubbed="empty") for _ in range(2)]
    office.hand_out(printers)
    for printer in printers:
        verify(lambda: printer.emit("menu", 2), only=True)


def test_wraps():
    slug = spy(system.slug)
    assert [*map(slug, ["A b"])] == ["a-b"]
    verify(lambda: slug("A b"), only=True)


def test_a_mock_assigned_to_a_method():
    printer = Printer()
    when(patch(printer.emit)).then_return(True)
    assert printer.receipt(["Tea"]) == 1
    verify(lambda: printer.emit("tea", copies=2), only=True)


def test_monkeypatch():
    when(patch(deploy.run, only_in=deploy)).then_return(4)
    assert deploy.retry("ls") == 4


def test_a_constant_and_the_environment():
    patch_items(os.environ, {"REGION": "n"})
    patch_value(office, "COPIES", 3)
    assert office.region() == "nnn"


def test_a_block_that_ends():
    with scope():
        patch_items(os.environ, {"REGION": "s"})
        assert office.region() == "ss"
    assert os.environ.get("REGION") != "s"


def test_a_file():
    fake_open = patch(open, only_in=office)
    when(fake_open).then_call(lambda *args, **kwargs: io.StringIO("Fresh\n"))
    assert office.motto() == office.motto() == "Fresh"


def test_a_logger_and_a_module():
    logger = patch(office.logger, unstubbed="empty", only_in=office)
    module = patch(system, only_in=office)
    office.warn()
    verify(lambda: logger.warning("low on %s", "tea"), only=True)
    verify(lambda: module.notify("order"), only=True)


def test_results_that_the_code_merely_uses():
    counter = patch(office.counter, unstubbed="deep")
    when(patch(office.is_open)).then_return(True)
    office.cash_up()
    verify(lambda: counter("front"), only=True)
    verify(lambda: counter(arg.rest()).drawer.unlock(7), only=True)


class TestADecoratedClass:
    @pytest.fixture(autouse=True)
    def patches(self):
        when(patch(deploy.run, only_in=deploy)).then_return(0)
        self.notify = patch(system.notify)

    def test_the_result(self):
        assert deploy.deploy("v1")

    def test_the_notices(self):
        deploy.deploy("v1")
        verify(self.notify, times=2)
