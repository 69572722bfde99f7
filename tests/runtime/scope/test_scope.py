import contextlib
import sys
import threading

import pytest
from mocks.lab import MockDatabase, MockSink

from mockgen import MisuseError, UnstubbedCallError, UnusedStubError, arg, scope, verify, when


def swallow(sink):
    with contextlib.suppress(AssertionError):
        sink.ask(1)


def test_a_swallowed_error_fails_the_scope_even_from_a_thread(sink: MockSink):
    with pytest.raises(UnstubbedCallError, match="swallowed"), scope():
        thread = threading.Thread(target=swallow, args=[sink])
        thread.start()
        thread.join()


def test_an_unused_stub_shows_the_nearest_call(sink: MockSink):
    with pytest.raises(UnusedStubError) as caught, scope():
        when(sink).take(1).then_raise(KeyError)
        sink.take(2)
    assert "1 stub was never used." in str(caught.value)
    assert "value: 2 is not 1" in str(caught.value)
    assert "it fits" not in str(caught.value)


def test_an_unused_stub_names_the_newer_one_that_hides_it(sink: MockSink):
    with pytest.raises(UnusedStubError) as caught, scope():
        when(sink).ask(1).then_return(1)
        when(sink).ask(arg.any()).then_return(2)
        newer_line = sys._getframe().f_lineno - 1
        sink.ask(1)
    caught.match(rf"it fits, but a newer stub answered it +\S*test_scope.py:{newer_line}\n")


def test_an_unused_stub_names_the_assignment_that_hides_it(database: MockDatabase):
    with pytest.raises(UnusedStubError, match="a later assignment"), scope():
        when(database).timeout.get().then_return(1)
        database.timeout = 2
        assert database.timeout == 2
        database.timeout = 3


@pytest.mark.parametrize("had_stub", [False, True])
def test_an_unused_stub_says_that_its_call_came_first(sink: MockSink, had_stub):
    with pytest.raises(UnusedStubError, match="it came before the stub"), scope():
        if had_stub:
            when(sink).take(1).then_return(None)
        sink.take(1)
        when(sink).take(1).then_raise(KeyError)


@pytest.mark.parametrize(
    "half",
    [when, verify, lambda s: when(s).ask(1), lambda s: when(s).ask, lambda s: verify(s).take],
)
def test_a_half_written_line_is_a_misuse(sink: MockSink, half):
    with pytest.raises(MisuseError, match="half-written"), scope():
        half(sink)


def test_the_blocks_own_failure_is_never_replaced(sink: MockSink):
    with pytest.raises(KeyError), scope():
        when(sink).ask(1).then_return(1)
        raise KeyError


def test_strictness(sink: MockSink):
    with pytest.warns(UserWarning, match="never used"), scope(unused_stubs="warn"):
        when(sink).ask(1).then_return(1)
    with scope(unused_stubs="ignore"):
        when(sink).ask(2).then_return(1)
    with scope():
        when(sink).ask(3).then_return(1).optional()
