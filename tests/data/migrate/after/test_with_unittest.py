import time
import unittest

from mockgen import (
    MockTestCase,
    calls,
    in_order,
    mock,
    patch,
    verify,
    verify_last,
    when,
)

from kiosk import deploy, system
from kiosk.system import Ledger
from kiosk.till import Till


class DeployTest(MockTestCase):
    def setUp(self):
        self.notify = patch(system.notify)
        self.run_command = patch(deploy.run, only_in=deploy)
        when(self.run_command).then_return(0)

    def test_success(self):
        self.assertTrue(deploy.deploy("v1"))
        verify(self.notify, times=2)

    def test_failure(self):
        when(self.run_command).then_return(2)
        self.assertFalse(deploy.deploy("v1"))
        verify_last(lambda: self.notify("failed"))

    def test_no_pause_after_success(self):
        sleep = patch(time.sleep)
        deploy.retry("ls")
        verify(sleep, times=0)


class TillTest(unittest.TestCase):
    def setUp(self):
        self.ledger = mock(Ledger, unstubbed="empty")
        when(self.ledger.price).then_return(4)
        self.till = Till(self.ledger)

    def test_a_sale(self):
        self.till.sell("tea", 3)
        self.assertEqual(calls(self.ledger.book)[-1].args[1], 12)


class StatusTest(unittest.IsolatedAsyncioTestCase, MockTestCase):
    async def test_status(self):
        fetch = patch(system.fetch)
        when(fetch).then_return(b"up")
        self.assertEqual(await deploy.status("here"), "up")
        verify(fetch)


class NoticeTest(MockTestCase):
    def setUp(self):
        self.run_command = patch(deploy.run, only_in=deploy)
        when(self.run_command).then_return(0)
        self.mock_notify = patch(system.notify)

    def test_the_order(self):
        deploy.deploy("v1")
        verify(self.mock_notify, times=2)
        verify(self.mock_notify, times=2)
        with in_order():
            verify(lambda: self.mock_notify("starting"))
            verify(lambda: self.mock_notify("done"))

    def test_the_command(self):
        sleep = patch(time.sleep)
        deploy.deploy("v1")
        args = calls(self.run_command)[-1].args
        kwargs = calls(self.run_command)[-1].arguments
        self.assertEqual((args[0], kwargs["check"]), ("push v1", True))
        verify(sleep, times=0)
