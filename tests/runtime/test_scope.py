import contextlib
import threading

import pytest
from mocks.lab import MockSink

from mockgen import MisuseError, UnstubbedCallError, UnusedStubError, scope, verify, when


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
