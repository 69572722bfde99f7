import unittest
from unittest import mock

from depot import carriers, orders


@mock.patch("depot.carriers.distance")
class TestDecoratedClass(unittest.TestCase):
    def test_refused(self, distance):
        orders.quote_in_miles("Bern")

    def test_refused_again(self, distance):
        orders.quote_in_miles("Chur")

    def test_taken(self, distance):
        orders.quote("Bern")


def test_constructors(mocker):
    mocker.patch.multiple(carriers, Courier=mock.DEFAULT, Label=mock.DEFAULT, Point=mock.DEFAULT)
    orders.hire()
    orders.hire_nobody()
    orders.hire_nearest()
    orders.blank_label()
    orders.origin()


def test_a_spec_does_not_check_calls():
    orders.ship_express(mock.Mock(spec=carriers.Courier))


def test_a_patched_method():
    with mock.patch.object(carriers.Courier, "send"):
        orders.ship_express(carriers.Courier("Ada"))


def test_a_method_patched_on_an_instance(monkeypatch):
    courier = carriers.Courier("Ada")
    monkeypatch.setattr(courier, "send", mock.Mock())
    orders.ship_express(courier)


def test_a_mock_assigned_to_a_method():
    desk = orders.Desk(carriers.Courier("Ada"))
    desk.ship = mock.Mock()
    desk.ship_twice()


def test_a_mock_in_a_slot():
    orders.Counter(mock.Mock()).greet()


def test_a_callable_instance():
    orders.stamp(mock.Mock())


def test_fine_a_decorator_supplies_an_argument():
    with mock.patch("depot.carriers.book"):
        orders.reserve("Bern")


def test_fine_a_base_method_is_called_by_its_class():
    with mock.patch.object(carriers.Courier, "close"):
        carriers.Drone("Ada").close()


def test_fine_autospec_passes_self():
    with mock.patch.object(carriers.Courier, "send", autospec=True):
        orders.ship(carriers.Courier("Ada"))


def test_fine_a_patched_class_is_passed_in_as_an_instance():
    with mock.patch("depot.carriers.Courier") as courier:
        orders.let_go(courier, lambda: 0, courier)


def test_fine_the_test_calls_it():
    with mock.patch("depot.carriers.distance") as distance:
        distance().real = 1


def test_fine_nothing_says_what_it_is():
    orders.ship_unannotated(mock.Mock())


def test_fine_a_subclass_allows_it():
    orders.ship_by_air(mock.Mock())
