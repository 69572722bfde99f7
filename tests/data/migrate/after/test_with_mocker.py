"""pytest-mock, in functions and fixtures."""

import os
import time

import pytest
from mockgen import (
    arg,
    calls,
    clear_calls,
    in_order,
    patch,
    patch_value,
    verify,
    verify_last,
    when,
)

from kiosk import backup, deploy, system
from kiosk.system import Ledger, Printer


def test_deploy(notify) -> None:
    run = patch(deploy.run, only_in=deploy)
    when(run).then_return(0)  # all is well
    assert deploy.deploy("v1")
    verify(lambda: run("push v1", check=True), only=True)
    verify_last(lambda: notify("done"))


def test_a_failure_is_told(notify):
    when(patch(deploy.run, only_in=deploy)).then_return(1)
    assert deploy.deploy("v1") is False
    verify(notify, times=2)
    with in_order():
        verify(lambda: notify("starting"))
        verify(lambda: notify("failed"))


def test_each_module_has_its_own_name():
    when(patch(deploy.run, only_in=deploy)).then_return(1)
    theirs = patch(backup.run, only_in=backup)
    when(theirs).then_return(20)
    assert deploy.deploy_with_backup("v1") == 21
    verify(lambda: theirs("tar v1"), only=True)


def test_other_modules_get_the_real_thing():
    when(patch(deploy.run, only_in=deploy)).then_return(0).optional()
    with pytest.raises(system.Unmocked, match="tar v1"):
        deploy.deploy_with_backup("v1")


def test_retry():
    sleep = patch(time.sleep)
    # The first two attempts fail.
    fake_run = patch(deploy.run, only_in=deploy)
    when(fake_run).then_raise(OSError, OSError("again")).then_return(7).then_raise(
        StopIteration
    )
    assert deploy.retry("ls") == 7
    verify(sleep, times=2)
    assert calls(sleep)[-1].args[0] == 2


def test_giving_up():
    patch(time.sleep)
    run = patch(deploy.run, only_in=deploy)
    when(run).then_raise(OSError)
    assert deploy.retry("ls") == -1
    assert len(calls(run)) == 3, "one for each attempt"
    verify(lambda: run("ls"), at_least=1)


def test_clean():
    patch_value(os.path, "exists", lambda path: path == "no/such.tmp")
    patch(os.remove, unstubbed="empty")
    deploy.clean("no/such.tmp")
    deploy.clean("no/other.tmp")
    verify(lambda: os.remove("no/such.tmp"), only=True)


def test_a_method_of_all_instances():
    emit = patch(Printer.emit)
    when(emit).then_call(lambda _, line, copies: line == "tea")
    assert Printer().receipt(["Tea", "Oat milk"]) == 1
    verify_last(lambda: emit(arg.any(), arg.any(), copies=2))
    assert calls(emit)[0].args[1] == "tea"
    assert calls(emit)[-1].arguments["copies"] == 2


def test_a_method_of_one_object():
    printer = Printer()
    emit = patch(printer.emit)
    when(emit).then_return(True)
    assert printer.receipt(["Tea"]) == 1
    verify(emit, at_least=1)
    clear_calls(emit)
    assert printer.receipt([]) == 0
    verify(emit, times=0)


def test_a_spy():
    when(patch(Printer.emit)).then_return(False)
    slug = patch(system.slug, unstubbed="real")
    Printer().receipt(["Oat milk"])
    verify(lambda: slug("Oat milk"), only=True)
    assert calls(slug)[-1].result == "oat-milk"


def test_a_class_method():
    when(patch(Ledger.default_path)).then_return("x")
    assert deploy.where() == "x.bak"


def test_a_class():
    ledger_class = patch(Ledger, only_in=deploy)
    ledger = ledger_class
    when(ledger.price).then_return(5)
    assert deploy.close_day() == 5
    verify(lambda: Ledger("day.csv"), only=True)
    verify(lambda: ledger.book("float", 100), only=True)
