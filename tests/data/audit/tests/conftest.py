from unittest import mock

import pytest


@pytest.fixture
def far():
    with mock.patch("depot.carriers.distance", return_value=900) as distance:
        yield distance


@pytest.fixture
def needless():
    with mock.patch("depot.carriers.tariffs", return_value=[2.0]):  # owed: dead-stub
        yield


@pytest.fixture
def needed_by_a_skipped_test():
    with mock.patch("depot.carriers.tariffs", return_value=[3.0]):
        yield
