import unittest
from unittest.mock import Mock, call, patch

from kiosk import deploy
from kiosk.system import Ledger
from kiosk.till import Till


class DeployTest(unittest.TestCase):
    def setUp(self):
        patcher = patch("kiosk.system.notify")
        self.notify = patcher.start()
        self.addCleanup(patcher.stop)
        self.runner = patch("kiosk.deploy.run", return_value=0)
        self.run_command = self.runner.start()

    def tearDown(self):
        self.runner.stop()

    def test_success(self):
        self.assertTrue(deploy.deploy("v1"))
        self.assertEqual(self.notify.call_count, 2)

    def test_failure(self):
        self.run_command.return_value = 2
        self.assertFalse(deploy.deploy("v1"))
        self.notify.assert_called_with("failed")

    @patch("time.sleep")
    def test_no_pause_after_success(self, sleep):
        deploy.retry("ls")
        self.assertFalse(sleep.called)


class TillTest(unittest.TestCase):
    def setUp(self):
        self.ledger = Mock(spec=Ledger)
        self.ledger.price.return_value = 4
        self.till = Till(self.ledger)

    def test_a_sale(self):
        self.till.sell("tea", 3)
        self.assertEqual(self.ledger.book.call_args[0][1], 12)


class StatusTest(unittest.IsolatedAsyncioTestCase):
    @patch("kiosk.system.fetch")
    async def test_status(self, fetch):
        fetch.return_value = b"up"
        self.assertEqual(await deploy.status("here"), "up")
        fetch.assert_awaited_once()


@patch("kiosk.system.notify")
class NoticeTest(unittest.TestCase):
    def setUp(self):
        patcher = patch("kiosk.deploy.run", return_value=0)
        self.run_command = patcher.start()
        self.addCleanup(patcher.stop)

    def test_the_order(self, notify):
        deploy.deploy("v1")
        self.assertEqual(notify.call_count, 2)
        notify.assert_has_calls([call("starting"), call("done")])

    @patch("time.sleep")
    def test_the_command(self, sleep, notify):
        deploy.deploy("v1")
        args, kwargs = self.run_command.call_args
        self.assertEqual((args[0], kwargs["check"]), ("push v1", True))
        sleep.assert_not_called()
