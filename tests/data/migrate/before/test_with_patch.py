import asyncio
from unittest import mock
from unittest.mock import ANY, AsyncMock, PropertyMock, call, patch

import pytest
from kiosk import deploy
from kiosk.system import Ledger, Printer
from kiosk.till import Till


@pytest.fixture
def no_waiting():
    with patch("time.sleep") as sleep:
        yield sleep


@patch("kiosk.system.notify")
@patch("kiosk.deploy.run", return_value=0)
@pytest.mark.parametrize("tag", ["v1", "v2"])
def test_decorators(run, notify, tag):
    """The mocks come from the bottom up."""
    deploy.deploy(tag)
    run.assert_called_once_with(ANY, check=True)
    notify.assert_has_calls([call("done"), call("starting")], any_order=True)


def test_a_block_that_is_the_rest_of_the_test(no_waiting):
    with mock.patch("kiosk.deploy.run") as run:
        # Once is enough.
        run.side_effect = [OSError, 0]
        assert deploy.retry("ls") == 0
        no_waiting.assert_called_once_with(1)


def test_a_block_ends():
    with patch.object(Printer, "emit", autospec=True, return_value=True) as emit:
        printer = Printer()
        assert printer.receipt(["Tea"]) == 1
    emit.assert_called_once_with(printer, "tea", copies=2)
    with pytest.raises(BaseException, match="tea"):
        printer.receipt(["Tea"])


def test_two_in_one_block():
    with patch("os.path.exists", return_value=False), patch("os.remove") as remove:
        deploy.clean("no/such.tmp")
    assert not remove.called


def test_async():
    with patch("kiosk.system.fetch", new_callable=AsyncMock, return_value=b"up") as fetch:
        assert asyncio.run(deploy.status("here")) == "up"
        fetch.assert_awaited_once_with("here/status", retries=2)
        assert fetch.await_count == 1


@patch.object(Ledger, "balance", new_callable=PropertyMock, return_value=9)
def test_a_property(balance):
    ledger = object.__new__(Ledger)
    ledger.owner = "Ada"
    assert Till(ledger).summary() == "Ada: 10"
    balance.assert_called_once_with()
