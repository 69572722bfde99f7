import asyncio
from unittest.mock import AsyncMock, MagicMock, Mock, PropertyMock, create_autospec

import pytest
from kiosk import system
from kiosk.system import Ledger
from kiosk.till import Till, each


def test_a_sale(ledger: MagicMock) -> None:
    ledger.price.return_value = 3
    assert Till(ledger).sell("tea", 2) == 6
    ledger.price.assert_called_once_with("tea")
    ledger.book.assert_called_once_with("tea", 6, note="sale")
    ledger.flush.assert_called_once_with()


def test_what_is_free_is_not_booked(ledger):
    till = Till(ledger)
    ledger.price.return_value = 0
    till.sell("water", 1)
    ledger.book.assert_not_called()


def test_an_unknown_item():
    ledger = Mock(spec=Ledger)
    ledger.price.side_effect = KeyError("cake")
    with pytest.raises(KeyError):
        Till(ledger).sell("cake", 1)
    assert ledger.flush.call_count == 0


def test_attributes():
    ledger = MagicMock(spec=Ledger, owner="Ada")
    type(ledger).balance = PropertyMock(return_value=4)
    assert Till(ledger).summary() == "Ada: 5"


def test_sharing():
    ledger = AsyncMock(spec=Ledger)
    ledger.sync = AsyncMock(side_effect=[True, False])
    assert asyncio.run(Till(ledger).share(["a", "b"])) == 1
    ledger.sync.assert_awaited_with("b")
    ledger.sync.assert_any_await("a")


def test_a_function():
    callback = create_autospec(system.notify)
    each(["a"], callback)
    callback.assert_called_once_with("a")


def test_no_spec():
    callback = Mock()
    each(["a", "b"], callback)
    assert callback.call_count == 2
