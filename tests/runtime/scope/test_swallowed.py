"""Which errors a scope takes for swallowed, and which a test has dealt with."""

import asyncio
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st
from mocks.lab import MockSink
from mocks.shop.services import MockUserRepo
from notices import noticed

from mockgen import (
    MisuseError,
    StaleMockError,
    UnstubbedCallError,
    VerificationError,
    arg,
    intercept,
    mock_function,
    mockito,
    scope,
    verify,
    verify_no_calls,
    when,
)

CASE = unittest.TestCase()


def robustly(work):
    try:
        work()
    except Exception as error:
        print(error)


def in_a_pool(sink):
    with ThreadPoolExecutor() as pool:
        pool.submit(lambda: verify(sink).take(1))


def in_a_pool_where_the_line_passes_too(sink):
    sink.take(2)
    with ThreadPoolExecutor(1) as pool:
        for value in (1, 2):
            pool.submit(lambda value=value: verify(sink).take(value))


def in_a_callback(sink):
    robustly(lambda: verify(sink).take(1))


def in_an_answer(sink):
    when(sink).ask(arg.any()).then_answer(lambda value: verify(sink).take(value))
    sink.take(2)
    for value in (1, 2):
        with suppress(AssertionError):
            sink.ask(value)


def in_a_task(sink):
    async def check():
        async with asyncio.Lock():
            try:
                verify(sink).take(1)
            except KeyError:
                pass
            finally:
                print("done")

    async def main():
        await asyncio.gather(check(), return_exceptions=True)

    asyncio.run(main())


def in_a_retry_loop_that_gives_up(sink):
    sink.take(1)
    for _ in range(3):
        with suppress(Exception):
            verify_no_calls(sink)


@pytest.mark.parametrize(
    "test",
    [
        in_a_pool,
        in_a_pool_where_the_line_passes_too,
        in_a_callback,
        in_an_answer,
        in_a_task,
        in_a_retry_loop_that_gives_up,
    ],
)
def test_a_failed_check_that_nobody_saw(sink: MockSink, test):
    with pytest.raises(VerificationError, match=r"(?s)swallowed.*checked at .*swallowed"), scope():
        test(sink)


def by_raises(sink):
    with pytest.raises(Exception, match="take"):
        verify(sink).take(1)
    pytest.raises(AssertionError, lambda: verify(sink).take(1))  # noqa: RUF061


def by_assert_raises(sink):
    with CASE.assertRaises(VerificationError):
        verify(sink).take(1)
    CASE.assertRaises(UnstubbedCallError, sink.ask, 1)
    with ThreadPoolExecutor() as pool, CASE.assertRaises(UnstubbedCallError):
        pool.submit(sink.ask, 1).result()


def by_a_manager_of_its_own(sink):
    @contextmanager
    def failing():
        with pytest.raises(VerificationError):
            yield

    with failing():
        verify(sink).take(1)
    expectation = pytest.raises(VerificationError)
    with expectation:
        verify(sink).take(1)


def by_asking_whether(sink):
    try:
        verify(sink).take(1)
    except AssertionError:
        return
    pytest.fail("it held")


def by_reading_it(sink):
    def complaint(check):
        try:
            check()
        except Exception as error:
            return str(error)

    assert "take" in complaint(lambda: verify(sink).take(1))
    try:
        verify(sink).take(1)
    except Exception as error:
        text = str(error)
    assert "take" in text


def by_collecting_it(sink):
    def run(check):
        try:
            check()
        except Exception as error:
            errors.append(error)

    errors = []
    run(lambda: verify(sink).take(1))
    assert len(errors) == 1


def by_trying_again(sink):
    for _ in range(3):
        sink.take(1)
        robustly(lambda: verify(sink, times=3).take(1))


def by_looking_in_the_future(sink):
    with ThreadPoolExecutor() as pool:
        error = pool.submit(lambda: verify(sink).take(1)).exception()
    assert isinstance(error, VerificationError)


def by_raises_around_an_answer(sink):
    when(sink).ask(1).then_answer(lambda value: verify(sink).take(value))
    with pytest.raises(VerificationError):
        sink.ask(1)


def by_another_name(sink):
    Failed, expectation = VerificationError, pytest.raises(UnstubbedCallError)
    with expectation:
        sink.ask(1)
    try:
        verify(sink).take(1)
    except (KeyError, Failed):
        return


def by_hypothesis(sink):
    @given(st.integers())
    def holds(value):
        if value > 10:
            verify(sink).take(value)

    with pytest.raises(VerificationError):
        holds()


@pytest.mark.parametrize(
    "test",
    [
        by_raises,
        by_assert_raises,
        by_a_manager_of_its_own,
        by_asking_whether,
        by_trying_again,
        by_another_name,
        by_raises_around_an_answer,
        by_hypothesis,
    ],
)
def test_a_failure_that_the_test_dealt_with(sink: MockSink, test):
    with scope():
        test(sink)


@pytest.mark.parametrize("test", [by_reading_it, by_collecting_it, by_looking_in_the_future])
def test_a_failure_that_the_test_may_have_dealt_with(sink: MockSink, test, unlisted_notices):
    with scope(strict=False):
        test(sink)
    assert all("no telling whether the test has seen" in text for _, text in unlisted_notices)
    assert unlisted_notices


def test_a_function_that_is_only_called_raises(sink: MockSink):
    def raises(*_):
        return suppress(Exception)

    with pytest.raises(UnstubbedCallError, match="swallowed"), scope(), raises(UnstubbedCallError):
        sink.ask(1)


def test_raises_for_any_error_does_not_excuse_an_unstubbed_call(sink: MockSink):
    with pytest.raises(UnstubbedCallError, match="swallowed"), scope():  # noqa: SIM117
        with pytest.raises(Exception, match="no stub"):
            sink.ask(1)


def asserting(value):
    assert value == 2


async def asserting_later(email):
    CASE.assertEqual(email, "b")


def raising(value):
    raise AssertionError


def test_an_assert_in_an_answer(sink: MockSink, users: MockUserRepo):
    when(sink.ask).then_answer(asserting)
    when(users.find).then_call(asserting_later)
    for work in (lambda: sink.ask(1), lambda: asyncio.run(users.find("a"))):
        with pytest.raises(AssertionError, match="assert in an answer failed"), scope():
            robustly(work)
        with pytest.raises(AssertionError):
            work()
        CASE.assertRaises(AssertionError, work)


def test_an_assertion_error_that_may_be_meant(sink: MockSink):
    when(sink).ask(1).then_raise(AssertionError)
    when(sink).ask(2).then_answer(raising)
    robustly(lambda: sink.ask(1))
    with noticed("use then_raise"):
        robustly(lambda: sink.ask(2))


def test_an_answer_with_the_wrong_parameters(sink: MockSink):
    when(sink).ask(1).then_call(lambda: 0)
    when(sink).ask(2).then_call(lambda value: value + "")
    with pytest.raises(MisuseError, match="does not take its arguments"), scope():
        robustly(lambda: sink.ask(1))
    robustly(lambda: sink.ask(2))


@pytest.mark.parametrize("how", ["assign", "method"])
def test_dropping_the_traceback_hides_nothing(sink: MockSink, how):
    with pytest.raises(UnstubbedCallError, match="swallowed"), scope():
        try:
            sink.ask(1)
        except Exception as error:
            error.with_traceback(None) if how == "method" else setattr(error, "__traceback__", None)


def test_a_misspelt_check_in_a_worker(sink: MockSink):
    with pytest.raises(MisuseError, match="swallowed"), scope(), ThreadPoolExecutor() as pool:
        pool.submit(lambda: verify(sink).tkae(1))


def test_a_stale_mock(project):
    project.write("app.py", "class Pump:\n    def start(self) -> None: ...\n")
    project.generate("app", "-o", "generated")
    project.edit("app.py", "start", "switch_on")
    project.load("app")
    pump = project.load("generated.app").MockPump()
    for use in (lambda: pump.start(), lambda: pump.switch_on()):
        with pytest.raises(StaleMockError, match="swallowed a StaleMockError"), scope():
            robustly(use)
        with pytest.raises(StaleMockError):
            use()


@pytest.mark.filterwarnings("ignore::pytest.PytestUnhandledThreadExceptionWarning")
def test_a_check_that_ends_a_thread(sink: MockSink):
    with pytest.raises(VerificationError, match="swallowed"), scope():
        thread = threading.Thread(target=lambda: verify(sink).take(1))
        thread.start()
        thread.join()


def test_an_unstubbed_call_that_is_a_task_by_itself():
    async def fetch() -> bytes: ...

    async def main():
        await asyncio.gather(mock_function(fetch)(), return_exceptions=True)

    with pytest.raises(UnstubbedCallError, match="swallowed"), scope():
        asyncio.run(main())


def test_a_call_of_a_patch_that_has_ended():
    with intercept(robustly) as ended:
        pass
    with pytest.raises(MisuseError, match="swallowed"), scope():
        robustly(lambda: ended(print))


def test_mockitos_only_in_a_callback(sink: MockSink):
    sink.take(1)
    sink.take(2)
    with pytest.raises(VerificationError, match="swallowed"), scope():
        robustly(lambda: mockito.verify(sink, mockito.only()).take(1))


def test_an_assert_that_the_test_may_have_seen_as_a_cause(sink: MockSink):
    def wrapping():
        try:
            sink.ask(1)
        except Exception as error:
            raise OSError from error

    when(sink.ask).then_answer(asserting)
    with noticed("came from an answer"), pytest.raises(OSError):
        wrapping()
