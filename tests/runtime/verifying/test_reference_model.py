"""Counting, order and capture, held to a plain list of the calls."""

from itertools import chain, combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from mocks.lab import MockSink

from mockgen import (
    Captor,
    VerificationError,
    arg,
    in_order,
    mock,
    spy,
    verify,
    verify_no_more_calls,
)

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


def sharings(log, steps, after=-1):
    """Every way to give each step some of its calls, in order, that its count allows."""
    if not steps:
        yield []
        return
    (fits, low, high), *rest = steps
    later = [i for i, each in enumerate(log) if i > after and fits(each)]
    for size in range(low, high + 1):
        for taken in combinations(later, size):
            for others in sharings(log, rest, max(taken, default=after)):
                yield [taken, *others]


def leaves_none_in_its_turn(log, steps, sharing):
    for index, (fits, _, _) in enumerate(steps):
        start = max(chain(*sharing[:index]), default=-1)
        end = min(chain(*sharing[index + 1 :]), default=len(log))
        if sharing[index]:  # then its turn also ends at a call of another step
            later = range(sharing[index][-1] + 1, end)
            others = (i for i in later if not fits(log[i]) and any(f(log[i]) for f, _, _ in steps))
            end = next(others, end)
        if [i for i in range(start + 1, end) if fits(log[i])] != list(sharing[index]):
            return False
    return True


step = st.tuples(
    st.integers(0, 1), st.sets(st.integers(0, 2), min_size=1), *[st.integers(0, 2)] * 2
)


@pytest.mark.parametrize(
    ("log", "expected"),
    [("abab", True), ("aba", True), ("aab", False), ("abb", False), ("axab", False)],
)
def test_an_order_that_a_loop_repeats(log, expected):
    sink = MockSink()
    for letter in log:
        sink.take(letter)

    def check():
        with in_order():
            verify(sink).take("a")
            verify(sink).take("b")

    assert holds(check) == expected


@settings(max_examples=600)
@given(logs, st.lists(step, min_size=1, max_size=3))
def test_order(log, steps):
    sinks = replay(log)
    model = [
        (lambda each, i=index, v=values: each[0] == i and each[1] in v, low, low + spread)
        for index, values, low, spread in steps
    ]
    expected = any(leaves_none_in_its_turn(log, model, each) for each in sharings(log, model))

    def check():
        with in_order():
            for index, values, low, spread in steps:
                verify(sinks[index], at_least=low, at_most=low + spread).take(arg.one_of(*values))

    assert holds(check) == expected
    assert expected or holds(lambda: verify_no_more_calls(*sinks)) == (not log)


@given(logs, st.lists(st.tuples(call, st.integers(1, 2)), min_size=1, max_size=3), st.booleans())
def test_exact_order(log, steps, is_copied):
    steps = [(each, 1) for each in log] if is_copied and log else steps
    sinks = replay(log)
    wanted = [each for each, times in steps for _ in range(times)]
    expected = wanted == [each for each in log if each[0] in {index for index, _ in wanted}]

    def check():
        with in_order(exact=True):
            for (index, value), times in steps:
                verify(sinks[index], times=times).take(value)

    assert holds(check) == expected


class Recording:
    def get(self, url, timeout=5.0, *, retries=0):
        return url, timeout, retries


DEFAULTS = {"timeout": 5.0, "retries": 0}
OPTIONS = {"timeout": st.sampled_from([5.0, 1.0]), "retries": st.integers(0, 1)}
passed = st.fixed_dictionaries({"url": st.sampled_from("ab")}, optional=OPTIONS)
written = st.fixed_dictionaries({}, optional={"url": st.sampled_from("ab"), **OPTIONS})


@given(
    st.lists(passed, max_size=5),
    written,
    st.sampled_from(["generated", "read", "spy"]),
    st.sampled_from(["whole", "partial", "rest"]),
    st.booleans(),
)
def test_open_parameters(log, wanted, kind, spelling, is_lambda):
    if kind == "spy":
        double = spy(Recording())
    else:
        double = (
            MockSink(unstubbed="empty") if kind == "generated" else mock(Recording, None, "empty")
        )
    for arguments in log:
        result = double.get(**arguments)
        assert kind != "spy" or result == Recording().get(**arguments)
    checked = wanted
    if spelling == "whole":
        wanted = {"url": "a", **wanted}
        checked = DEFAULTS | wanted
    expected = sum(checked.items() <= (DEFAULTS | each).items() for each in log)
    keywords = {**wanted, **arg.rest()} if spelling == "rest" else wanted

    def check(times):
        options = {"times": times, "partial": spelling == "partial"}
        if is_lambda:
            verify(lambda: double.get(**keywords), **options)
        else:
            verify(double, **options).get(**keywords)

    assert [n for n in range(6) if holds(lambda n=n: check(n))] == [expected]
