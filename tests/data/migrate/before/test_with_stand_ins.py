"""What only a run can settle."""

import os
from unittest import mock

from kiosk import deploy, office, system
from kiosk.system import Printer


def make_ledger(prices):
    ledger = mock.Mock()
    ledger.price.side_effect = prices
    return ledger


def test_a_mock_that_only_carries_values():
    item = mock.Mock(cents=4)
    item.tax = 1  # a fifth
    assert office.gross(item) == 5


def test_a_mock_that_is_only_passed_on():
    assert office.label(mock.Mock(), "tea") == "Tea"


def test_a_mock_of_no_known_class():
    response = mock.Mock(status=200)
    assert office.reply(response) == 200
    response.close.assert_called_once_with()


def test_a_mock_from_a_helper():
    ledger = make_ledger([1, 2])
    assert office.book_all(ledger, ["a", "b"]) == 3
    ledger.price.assert_called_with("b")


def test_a_list_of_mocks():
    printers = [mock.Mock(spec=Printer) for _ in range(2)]
    office.hand_out(printers)
    for printer in printers:
        printer.emit.assert_called_once_with("menu", 2)


def test_wraps():
    slug = mock.Mock(wraps=system.slug)
    assert [*map(slug, ["A b"])] == ["a-b"]
    slug.assert_called_once_with("A b")


def test_a_mock_assigned_to_a_method():
    printer = Printer()
    printer.emit = mock.Mock(return_value=True)
    assert printer.receipt(["Tea"]) == 1
    printer.emit.assert_called_once_with("tea", copies=2)


def test_monkeypatch(monkeypatch):
    monkeypatch.setattr("kiosk.deploy.run", mock.Mock(return_value=4))
    assert deploy.retry("ls") == 4


@mock.patch("kiosk.office.COPIES", 3)
@mock.patch.dict("os.environ", {"REGION": "n"})
def test_a_constant_and_the_environment():
    assert office.region() == "nnn"


def test_a_block_that_ends():
    with mock.patch.dict(os.environ, REGION="s"):
        assert office.region() == "ss"
    assert os.environ.get("REGION") != "s"


@mock.patch("builtins.open", mock.mock_open(read_data="Fresh\n"))
def test_a_file():
    assert office.motto() == office.motto() == "Fresh"


@mock.patch("kiosk.office.system")
@mock.patch("kiosk.office.logger")
def test_a_logger_and_a_module(logger, module):
    office.warn()
    logger.warning.assert_called_once_with("low on %s", "tea")
    module.notify.assert_called_once_with("order")


@mock.patch("kiosk.office.is_open")
@mock.patch("kiosk.office.counter")
def test_results_that_the_code_merely_uses(counter, is_open):
    office.cash_up()
    counter.assert_called_once_with("front")
    counter.return_value.drawer.unlock.assert_called_once_with(7)


@mock.patch("kiosk.system.notify")
@mock.patch("kiosk.deploy.run", return_value=0)
class TestADecoratedClass:
    def test_the_result(self, run, notify):
        assert deploy.deploy("v1")

    def test_the_notices(self, run, notify):
        deploy.deploy("v1")
        assert notify.call_count == 2
