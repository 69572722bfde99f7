"""Counting, order and capture, held to a plain list of the calls."""

from hypothesis import given
from hypothesis import strategies as st
from mocks.lab import MockSink

from mockgen import Captor, VerificationError, arg, in_order, verify, verify_no_more_calls

call = st.tuples(st.integers(0, 1), st.integers(0, 2))
logs = st.lists(call, max_size=8)


def replay(log):
    sinks = [MockSink(), MockSink()]
    for index, value in log:
        sinks[index].take(value)
    return sinks


def holds(check):
    try:
        check()
    except VerificationError:
        return False
    return True


@given(logs, st.lists(st.tuples(call, st.integers(0, 2), st.integers(0, 2)), max_size=4))
def test_counting_marking_and_capture(log, checks):
    sinks, verified = replay(log), set()
    for (index, least), low, spread in checks:
        seen = Captor()
        found = [i for i, each in enumerate(log) if each[0] == index and each[1] >= least]
        expected = low <= len(found) <= low + spread
        try:
            wanted = arg.all_of(seen.capture(), arg.ge(least))
            verify(sinks[index], at_least=low, at_most=low + spread).take(wanted)
        except VerificationError:
            assert not expected
            assert seen.values == []
        else:
            assert expected
            assert seen.values == [log[i][1] for i in found]
            verified.update(found)
    assert holds(lambda: verify_no_more_calls(*sinks)) == (len(verified) == len(log))


@given(logs, st.lists(st.tuples(call, st.integers(1, 2)), min_size=1, max_size=3), st.booleans())
def test_order(log, steps, exact):
    sinks = replay(log)
    wanted = [each for each, times in steps for _ in range(times)]
    rest = iter(log)
    expected = all(each in rest for each in wanted)
    if exact:
        expected = wanted == [each for each in log if each[0] in {index for index, _ in wanted}]

    def check():
        with in_order(exact=exact):
            for (index, value), times in steps:
                verify(sinks[index], times=times).take(value)

    assert holds(check) == expected
