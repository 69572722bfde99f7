from unittest.mock import MagicMock, create_autospec

import pytest
from kiosk.system import Ledger


@pytest.fixture
def ledger() -> MagicMock:
    return create_autospec(Ledger, instance=True)


@pytest.fixture
def notify(mocker):
    return mocker.patch("kiosk.system.notify")
