"""What one test, fixture or example may and may not do to another."""

import pytest


def test_teardown_is_judged_unless_the_test_has_failed(suite):
    result = suite(
        """
        @pytest.fixture
        def careless(users: MockUserRepo):
            yield
            with contextlib.suppress(Exception):
                users.get(1)

        @pytest.fixture
        def half(mailer: MockMailer):
            yield
            verify(mailer)

        @pytest.fixture
        def tidy(users: MockUserRepo):
            yield
            when(users).count.then_return(1)

        def test_swallowed(careless): ...
        def test_half(half): ...
        def test_tidy(tidy): ...
        def test_failed(careless): raise KeyError
        def test_skipped(careless): pytest.skip()
        """,
        "-vv",
    )
    result.assert_outcomes(passed=3, errors=2, failed=1, skipped=1)
    result.stdout.fnmatch_lines(["ERROR*swallowed - *UnstubbedCall*", "ERROR*half - *MisuseError*"])


def test_whom_a_thread_blames(suite):
    result = suite(
        """
        import queue, threading
        from concurrent.futures import ThreadPoolExecutor

        SHARED, POOL, kept = MockUserRepo(), ThreadPoolExecutor(1), {}

        def worker():
            jobs = queue.Queue()
            def work():
                while True:
                    with contextlib.suppress(Exception):
                        jobs.get()()
                    jobs.task_done()
            threading.Thread(target=work, daemon=True).start()
            return lambda job: (jobs.put(job), jobs.join())

        @pytest.fixture(scope="module")
        def server():
            return worker()

        def test_leaves_threads(users: MockUserRepo, server):
            kept.update(run=worker(), users=users)
            POOL.submit(int).result()

        def test_innocent():
            kept["run"](lambda: kept["users"].get(1))
            kept["run"](lambda: SHARED.get(1))
            kept["run"](lambda: verify(SHARED).get(2))
            POOL.submit(kept["users"].get, 1).exception()

        def test_own_mock(users: MockUserRepo):
            kept["run"](lambda: users.get(1))

        def test_stubbed_here():
            when(SHARED).get(3).then_raise(KeyError).optional()
            kept["run"](lambda: SHARED.get(1))

        def test_fixtures_thread(server):
            server(lambda: SHARED.get(1))

        def test_pool():
            POOL.submit(SHARED.get, 1).exception()
        """
    )
    result.assert_outcomes(passed=2, failed=4)
    result.stdout.fnmatch_lines(["PASSED*test_innocent"])


def test_counting_a_call_of_another_test(suite):
    result = suite(
        """
        @pytest.fixture(scope="module")
        def mailer():
            made = MockMailer()
            made.send("fixture", "")
            yield made
            verify(made, times=2).send(arg.any(), "")

        def test_first(mailer):
            with scope():
                mailer.send("first", "")
            with scope():
                verify(mailer).send("first", "")

        def test_fine(mailer):
            verify(mailer).send("fixture", "")

        def test_counts(mailer):
            verify(mailer).send("first", "")

        def test_in_order(mailer):
            with in_order():
                verify(mailer).send("first", "")
        """,
        ini="filterwarnings = error",
    )
    result.assert_outcomes(passed=2, failed=2)
    result.stdout.fnmatch_lines(["*counts mailer.send(*'first'*), which test_it.py::test_first*"])


@pytest.mark.skipif(pytest.version_tuple < (9,), reason="subtests came with pytest 9")
def test_a_subtest_that_is_cut_short_adds_no_second_error(suite):
    result = suite(
        """
        import unittest

        def test_fails(subtests, users: MockUserRepo):
            with subtests.test():
                when(users).count.then_return(1)
                users.get(1)

        def test_skips(subtests, users: MockUserRepo):
            with subtests.test():
                when(users).count.then_return(1)
                pytest.skip()

        def test_later_findings_stand(subtests, users: MockUserRepo):
            with subtests.test():
                pytest.skip()
            when(users).count.then_return(1)

        class TestPlain(unittest.TestCase):
            def test_it(self):
                with self.subTest():
                    MockUserRepo().get(1)
        """,
        "-vv",
    )
    assert "swallowed" not in str(result.stdout)
    (unused,) = (line for line in result.outlines if " - mockgen.UnusedStubError" in line)
    assert "test_later_findings_stand" in unused


def test_each_example_of_hypothesis_is_a_test(suite):
    result = suite(
        """
        from hypothesis import HealthCheck, assume, example, given, settings, strategies as st

        settings.register_profile(
            "it", database=None, max_examples=8, derandomize=True, deadline=None,
            suppress_health_check=list(HealthCheck),
        )
        settings.load_profile("it")
        numbers = given(n=st.integers(0, 50))

        @pytest.fixture
        def prepared(users: MockUserRepo):
            when(users).count.then_return(1, 2)

        @numbers
        def test_clean(prepared, users: MockUserRepo, seen: Captor[int], n):
            assert (calls(users), len(stubs(users)), users.count) == ([], 1, 1)
            when(users).get(seen.capture()).then_return(None)
            users.get(n)
            assert seen.values == [n]

        @numbers
        def test_rebuilt(till: Injected[Checkout], payments: MockPayments, log: Spied[AuditLog], n):
            when(payments).charge(n, 1).then_return(None)
            till.pay(n, 1)
            assert log.lines == ["paid"]

        @pytest.mark.asyncio
        @pytest.mark.parametrize("twice", [1, 2])
        @numbers
        async def test_async(mailer: MockMailer, twice, n):
            mailer.send("a", "b")
            verify(mailer).send("a", "b")

        @numbers
        def test_some_examples_use_the_stub(users: MockUserRepo, n):
            when(users).count.then_return(1)
            assume(n != 1)
            assert n == 0 or users.count

        def ring(n) -> None: ...

        @pytest.fixture
        def silent():
            patch(ring)

        @numbers
        def test_a_fixtures_patch(silent, n):
            ring(n)
            verify(ring, times=1)

        @pytest.fixture
        def holder():
            return {"mailers": [MockMailer()]}

        @numbers
        def test_a_mock_deep_in_a_fixture(holder, n):
            holder["mailers"][0].send("a", "b")
            verify(holder["mailers"][0]).send("a", "b")

        class TestCase(MockTestCase):
            mailer: MockMailer

            @numbers
            def test_clean(self, n):
                self.mailer.send("a", "b")
                verify(self.mailer).send("a", "b")

        @numbers
        def test_no_example_uses_it(users: MockUserRepo, n):
            when(users).count.then_return(1)

        @example(n=0)
        @numbers
        def test_an_earlier_call(mailer: MockMailer, n):
            if n == 0:
                mailer.send("a", "b")
            verify(mailer, at_least=1).send("a", "b")

        @numbers
        def test_shrinks(users: MockUserRepo, n):
            with contextlib.suppress(Exception):
                n > 2 and users.get(n)
        """,
        "-vv",
    )
    result.assert_outcomes(passed=8, failed=3)
    result.stdout.fnmatch_lines(
        [
            "*users.get(user_id=3)*",
            "FAILED*no_example_uses_it - mockgen.UnusedStubError*",
            "FAILED*an_earlier_call - mockgen.VerificationError*",
            "FAILED*shrinks - mockgen.UnstubbedCallError*",
        ]
    )
