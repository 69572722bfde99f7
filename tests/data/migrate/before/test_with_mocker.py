"""pytest-mock, in functions and fixtures."""

import os

import pytest
from kiosk import deploy, system
from kiosk.system import Printer
from pytest_mock import MockerFixture


def test_deploy(mocker: MockerFixture, notify) -> None:
    run = mocker.patch("kiosk.deploy.run", return_value=0)  # all is well
    assert deploy.deploy("v1")
    run.assert_called_once_with("push v1", check=True)
    notify.assert_called_with("done")


def test_a_failure_is_told(mocker, notify):
    mocker.patch("kiosk.deploy.run", return_value=1)
    assert deploy.deploy("v1") is False
    assert notify.call_args_list == [mocker.call("starting"), mocker.call("failed")]


def test_each_module_has_its_own_name(mocker):
    mocker.patch("kiosk.deploy.run", return_value=1)
    theirs = mocker.patch("kiosk.backup.run", return_value=20)
    assert deploy.deploy_with_backup("v1") == 21
    theirs.assert_called_once_with("tar v1")


def test_other_modules_get_the_real_thing(mocker):
    mocker.patch("kiosk.deploy.run", return_value=0)
    with pytest.raises(system.Unmocked, match="tar v1"):
        deploy.deploy_with_backup("v1")


def test_retry(mocker):
    sleep = mocker.patch("time.sleep")
    mocker.patch(
        "kiosk.deploy.run",
        # The first two attempts fail.
        side_effect=[OSError, OSError("again"), 7],
    )
    assert deploy.retry("ls") == 7
    assert sleep.call_count == 2
    assert sleep.call_args[0][0] == 2


def test_giving_up(mocker):
    mocker.patch("time.sleep")
    run = mocker.patch("kiosk.deploy.run", side_effect=OSError)
    assert deploy.retry("ls") == -1
    assert run.call_count == 3, "one for each attempt"
    run.assert_any_call("ls")


def test_clean(mocker):
    mocker.patch("os.path.exists", lambda path: path == "no/such.tmp")
    mocker.patch("os.remove")
    deploy.clean("no/such.tmp")
    deploy.clean("no/other.tmp")
    os.remove.assert_called_once_with("no/such.tmp")


def test_a_method_of_all_instances(mocker):
    emit = mocker.patch.object(Printer, "emit", side_effect=lambda line, copies: line == "tea")
    assert Printer().receipt(["Tea", "Oat milk"]) == 1
    emit.assert_called_with(mocker.ANY, copies=2)
    assert emit.call_args_list[0].args[0] == "tea"
    assert emit.call_args.kwargs["copies"] == 2


def test_a_method_of_one_object(mocker):
    printer = Printer()
    emit = mocker.patch.object(printer, "emit")
    emit.return_value = True
    assert printer.receipt(["Tea"]) == 1
    assert emit.called
    emit.reset_mock()
    assert printer.receipt([]) == 0
    emit.assert_not_called()


def test_a_spy(mocker):
    mocker.patch("kiosk.system.Printer.emit", return_value=False)
    slug = mocker.spy(system, "slug")
    Printer().receipt(["Oat milk"])
    slug.assert_called_once_with("Oat milk")
    assert slug.spy_return == "oat-milk"


def test_a_class_method(mocker):
    mocker.patch("kiosk.system.Ledger.default_path", return_value="x")
    assert deploy.where() == "x.bak"


def test_a_class(mocker):
    ledger_class = mocker.patch("kiosk.deploy.Ledger")
    ledger = ledger_class.return_value
    ledger.price.return_value = 5
    assert deploy.close_day() == 5
    ledger_class.assert_called_once_with("day.csv")
    ledger.book.assert_called_once_with("float", 100)
