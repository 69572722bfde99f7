import io
import unittest

import pytest
from mocks.shop.services import MockMailer, MockPayments, MockUserRepo
from shop.services import AuditLog, Checkout

from mockgen import Captor, Injected, MockTestCase, Spied, calls, verify, when


def problems(case):
    suite = unittest.defaultTestLoader.loadTestsFromTestCase(case)
    result = unittest.TextTestRunner(io.StringIO()).run(suite)
    assert result.testsRun
    return {test._testMethodName: text for test, text in result.failures + result.errors}


def test_attributes_are_fresh_and_each_test_has_a_scope():
    class Case(MockTestCase):
        payments: MockPayments
        audit: "Spied[AuditLog]"
        till: Injected[Checkout]
        cents: Captor[int]
        plain: int = 1

        def setUp(self):
            assert calls(self.payments) == []
            when(self.payments).charge(7, 100).then_return(None).unchecked()

        def test_pays(self):
            self.till.pay(7, 100)
            verify(self.payments).charge(7, self.cents.capture())
            assert (self.cents.value, self.audit.lines, self.plain) == (100, ["paid"], 1)

        def test_set_up_may_stub_in_vain(self):
            assert self.audit.lines == []

        def test_unused(self):
            when(self.payments).charge(1, 1).then_return(None)

        @unittest.expectedFailure
        def test_expected(self):
            verify(self.payments).charge(1, 1)

    found = problems(Case)
    assert list(found) == ["test_unused"]
    assert "UnusedStubError" in found["test_unused"]


@pytest.mark.parametrize("order", [1, -1])
def test_it_mixes_with_isolated_asyncio_in_either_order(order):
    class Case(*[MockTestCase, unittest.IsolatedAsyncioTestCase][::order]):
        users: MockUserRepo

        async def asyncSetUp(self):
            when(self.users).find("a").then_return(None)
            when(self.users).count.then_return(1)

        async def test_finds(self):
            assert await self.users.find("a") is None

        async def test_unused(self):
            when(self.users).find("b").then_return(None)

    assert list(problems(Case)) == ["test_unused"]


def test_a_wish_that_fails_is_an_error_of_the_test():
    class Case(MockTestCase):
        till: Injected[Checkout]

        def test_never_runs(self):
            raise KeyError

    assert "InjectionError" in problems(Case)["test_never_runs"]


class TestUnderPytest(MockTestCase):
    mailer: MockMailer
    mockgen_unused_stubs = "ignore"

    def test_it(self):
        when(self.mailer).send("a", "b").then_raise(OSError)
        assert repr(self.mailer).startswith("<mock mailer")


def test_tear_down_is_judged():
    class Case(MockTestCase):
        mailer: MockMailer

        def tearDown(self):
            verify(self.mailer)

        def test_passes(self): ...

        def test_fails(self):
            raise KeyError

    found = problems(Case)
    assert "half-written" in found["test_passes"]
    assert "KeyError" in found["test_fails"]


def test_a_subtest_that_is_cut_short_adds_no_second_error():
    class Case(MockTestCase):
        users: MockUserRepo

        def test_fails(self):
            with self.subTest(number=1):
                when(self.users).count.then_return(1)
                self.users.get(1)

        def test_skips(self):
            with self.subTest():
                when(self.users).count.then_return(1)
                self.skipTest("later")

    result = unittest.TestResult()
    unittest.defaultTestLoader.loadTestsFromTestCase(Case).run(result)
    ((_, text),) = result.failures
    assert "self.users.get(1)" in text
    assert (result.errors, len(result.skipped)) == ([], 1)
