import asyncio
import os
import time

import pytest
from mockgen import arg, intercept, patch, verify, when

from kiosk import deploy, system
from kiosk.system import Ledger, Printer
from kiosk.till import Till


@pytest.fixture
def no_waiting():
    sleep = patch(time.sleep)
    yield sleep


@pytest.mark.parametrize("tag", ["v1", "v2"])
def test_decorators(tag):
    """The mocks come from the bottom up."""
    run = patch(deploy.run, only_in=deploy)
    when(run).then_return(0)
    notify = patch(system.notify)
    deploy.deploy(tag)
    verify(lambda: run(arg.any(), check=True), only=True)
    verify(lambda: notify("done"), at_least=1)
    verify(lambda: notify("starting"), at_least=1)


def test_a_block_that_is_the_rest_of_the_test(no_waiting):
    run = patch(deploy.run, only_in=deploy)
    # Once is enough.
    when(run).then_raise(OSError).then_return(0).then_raise(StopIteration)
    assert deploy.retry("ls") == 0
    verify(lambda: no_waiting(1), only=True)


def test_a_block_ends():
    with intercept(Printer.emit, unstubbed="raise") as emit:
        when(emit).then_return(True)
        printer = Printer()
        assert printer.receipt(["Tea"]) == 1
    verify(lambda: emit(printer, "tea", copies=2), only=True)
    with pytest.raises(BaseException, match="tea"):
        printer.receipt(["Tea"])


def test_two_in_one_block():
    when(patch(os.path.exists)).then_return(False)
    remove = patch(os.remove)
    deploy.clean("no/such.tmp")
    verify(remove, times=0)


def test_async():
    fetch = patch(system.fetch)
    when(fetch).then_return(b"up")
    assert asyncio.run(deploy.status("here")) == "up"
    verify(lambda: fetch("here/status", retries=2), only=True)
    verify(fetch)


def test_a_property():
    balance = patch(Ledger.balance)
    when(balance).then_return(9)
    ledger = object.__new__(Ledger)
    ledger.owner = "Ada"
    assert Till(ledger).summary() == "Ada: 10"
    verify(balance)
