from unittest import mock

from depot import carriers, orders


@mock.patch("depot.carriers.distance", return_value=1)  # owed: missed-patch
def test_imported_under_another_name(distance):
    assert orders.quote_directly("Bern") == 10


def test_a_guard_that_cannot_fail(mocker):
    book = mocker.patch("depot.carriers.book")  # owed: missed-patch
    orders.reserve_directly("Bern")
    book.assert_not_called()


def test_a_function_in_c():
    with mock.patch("time.sleep"):  # owed: missed-patch
        orders.pause()


def test_kept_as_a_default():
    with mock.patch("depot.carriers.distance"):  # owed: missed-patch
        orders.quote_by_default("Bern")


def test_a_class():
    with mock.patch("depot.carriers.Scales"):  # owed: missed-patch
        assert orders.weight() == 3


def test_a_plain_function(monkeypatch):
    monkeypatch.setattr(carriers, "distance", lambda city: 1)  # owed: missed-patch
    assert orders.quote_directly("Bern") == 10


def test_the_wrong_importer(mocker):
    mocker.patch("depot.orders.how_far")  # owed: missed-patch
    assert orders.quote("Bern") == 10


def test_fine_a_patch_of_one_importer():
    with mock.patch("depot.orders.how_far"):
        assert carriers.round_trip("Bern") == 20


def test_fine_a_spy(mocker):
    mocker.spy(carriers, "distance")
    assert orders.quote("Bern") == 10


def test_fine_a_plain_function_that_hands_on(monkeypatch):
    monkeypatch.setattr(carriers, "distance", lambda city: orders.quote_directly(city))
    assert orders.quote("Bern") == 10


def test_fine_the_test_runs_the_real_one():
    with mock.patch("depot.carriers.distance"):
        assert orders.how_far("Bern") == 10


def test_fine_after_the_patch():
    with mock.patch("depot.carriers.distance"):
        pass
    orders.quote_directly("Bern")
