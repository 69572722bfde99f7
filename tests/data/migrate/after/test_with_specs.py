import asyncio
from unittest.mock import MagicMock, PropertyMock

import pytest
from mockgen import MockCallable, mock, mock_function, verify, verify_last, when

from kiosk import system
from kiosk.system import Ledger
from kiosk.till import Till, each


def test_a_sale(ledger: Ledger) -> None:
    when(ledger.price).then_return(3)
    assert Till(ledger).sell("tea", 2) == 6
    verify(lambda: ledger.price("tea"), only=True)
    verify(lambda: ledger.book("tea", 6, note="sale"), only=True)
    verify(ledger.flush)


def test_what_is_free_is_not_booked(ledger):
    till = Till(ledger)
    when(ledger.price).then_return(0)
    till.sell("water", 1)
    verify(ledger.book, times=0)


def test_an_unknown_item():
    ledger = mock(Ledger)
    when(ledger.price).then_raise(KeyError("cake"))
    with pytest.raises(KeyError):
        Till(ledger).sell("cake", 1)
    verify(ledger.flush, times=0)


def test_attributes():
    ledger = MagicMock(spec=Ledger, owner="Ada")
    type(ledger).balance = PropertyMock(return_value=4)
    assert Till(ledger).summary() == "Ada: 5"


def test_sharing():
    ledger = mock(Ledger)
    when(ledger.sync).then_return(True, False).then_raise(StopAsyncIteration)
    assert asyncio.run(Till(ledger).share(["a", "b"])) == 1
    verify_last(lambda: ledger.sync("b"))
    verify(lambda: ledger.sync("a"), at_least=1)


def test_a_function():
    callback = mock_function(system.notify)
    each(["a"], callback)
    verify(lambda: callback("a"), only=True)


def test_no_spec():
    callback = MockCallable[..., None]()
    each(["a", "b"], callback)
    verify(callback, times=2)
