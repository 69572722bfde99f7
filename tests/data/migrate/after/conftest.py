import pytest
from mockgen import mock, patch

from kiosk import system
from kiosk.system import Ledger


@pytest.fixture
def ledger() -> Ledger:
    return mock(Ledger, unstubbed="empty")


@pytest.fixture
def notify():
    return patch(system.notify)
