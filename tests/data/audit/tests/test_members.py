from unittest import mock

from depot import carriers, orders


def test_an_instance_of_a_patched_class():
    with mock.patch("depot.carriers.Courier"):
        orders.hire_and_cancel()


def test_a_result():
    orders.barcode(mock.Mock())


def test_passed_on_to_a_function_with_no_annotation():
    orders.announce(mock.Mock())


def test_kept_in_an_attribute():
    orders.Desk(mock.Mock()).recall()


def test_added_to_a_spec():
    courier = mock.Mock(spec=carriers.Courier)
    courier.recall = mock.Mock()  # owed: missing-member
    orders.Desk(courier).recall()


def test_a_module():
    with mock.patch("depot.orders.carriers"):
        orders.misspelt_module_member()


@mock.patch("depot.orders.LOG")
def test_a_patched_instance(log):
    orders.complain()


def test_fine_one_mock_in_two_parts():
    both = mock.Mock()
    orders.ship_and_print(both, both)


def test_fine_probes():
    orders.probe(mock.Mock())
    orders.probe_by_trying(mock.Mock())


def test_fine_members_that_come_about_at_run_time():
    orders.dynamic(mock.Mock(), mock.Mock())
    orders.route(mock.Mock())
