"""Chains, held to plain lists of the paths that were stubbed and taken."""

from functools import reduce

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from typing_extensions import Self

from mockgen import UnstubbedCallError, VerificationError, arg, mock, scope, verify, when


class Typed:
    def step(self, key: int) -> "Typed":
        raise NotImplementedError

    def end(self) -> int:
        return 0


class Fluent(Typed):
    def step(self, key: int) -> Self:
        return self


class Untyped(Typed):
    def step(self, key):
        return key


ANY = None
targets = st.sampled_from([Typed, Fluent, Untyped])
paths = st.lists(st.integers(0, 2), min_size=1, max_size=3)
patterns = st.lists(st.sampled_from([0, 1, 2, ANY]), min_size=1, max_size=3)


def fits(pattern, path):
    return len(pattern) == len(path) and all(
        p in (ANY, k) for p, k in zip(pattern, path, strict=True)
    )


def walk(start, keys):
    return reduce(lambda at, key: at.step(arg.any() if key is ANY else key), keys, start)


@settings(max_examples=300)
@given(targets, st.lists(st.tuples(st.booleans(), patterns, paths), max_size=8))
def test_the_newest_chain_that_fits_answers(target, actions):
    root, stubbed = mock(target), []
    with scope(unused_stubs="ignore"):
        for number, (is_stub, pattern, path) in enumerate(actions):
            if is_stub:
                when(lambda pattern=pattern: walk(root, pattern).end()).then_return(number)
                stubbed.insert(0, (pattern, number))
            elif answers := [answer for pattern, answer in stubbed if fits(pattern, path)]:
                assert walk(root, path).end() == answers[0]
            else:
                with pytest.raises(UnstubbedCallError):
                    walk(root, path).end()


@pytest.mark.usefixtures("unlisted_notices")
@settings(max_examples=300)
@given(targets, st.lists(st.tuples(paths, st.integers(0, 2)), max_size=6), patterns, st.booleans())
def test_verify_adds_up_the_paths_that_fit(target, taken, pattern, is_shared):
    root = mock(target, unstubbed="deep")
    if is_shared:
        when(root.step).then_return(root).optional()
        taken = [(path, 1) for path, _ in taken if len(path) == len(pattern) <= 2]
        for (first, *rest), _ in taken:
            root.step(first).step(*rest).end() if rest else root.step(first).end()
    else:
        for last, times in [(walk(root, path), times) for path, times in taken]:
            for _ in range(times):
                last.end()
    expected = sum(times for path, times in taken if fits(pattern, path))
    with scope(strict=not is_shared):
        verify(lambda: walk(root, pattern).end(), times=expected)
    with pytest.raises(VerificationError):
        verify(lambda: walk(root, pattern).end(), times=expected + 1)
