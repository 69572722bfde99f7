"""The index of stubs, links, children and calls, held to a plain search with `==`."""

from collections import namedtuple
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import Enum, IntEnum
from fractions import Fraction
from unittest.mock import ANY

from hypothesis import given
from hypothesis import strategies as st
from mocks.lab import MockSink

from mockgen import clear_calls, mock, scope, verify, when

Pair = namedtuple("Pair", "left right")
Colour = Enum("Colour", "RED")
Level = IntEnum("Level", "LOW HIGH")


@dataclass(frozen=True)
class Key:
    number: object


class Caseless(str):
    def __eq__(self, other):
        return isinstance(other, str) and self.lower() == other.lower()

    __hash__ = str.__hash__


class Tree:
    def branch(self, key: object) -> "Tree": ...
    def size(self) -> int: ...


NAN, THING = float("nan"), object()
plain = st.sampled_from(
    [
        *(0, 1, 2, 1.0, True, None, "a", "A", b"a", NAN, Decimal(1), Fraction(2), date(2020, 1, 1)),
        *(Colour.RED, Level.LOW, THING, (1, 2), Pair(1.0, 2), [1], [True], {1}, frozenset({1})),
        *({"k": 1}, Key(1), Key(1.0), Key([1]), (Key(1), [2])),
    ]
)
values = plain | st.sampled_from([ANY, Caseless("A"), bytearray(b"a"), (ANY, 2), Key(ANY)])
MANY = {"min_size": 20, "max_size": 45}


def same(wanted, actual):
    return wanted is actual or wanted == actual


@given(st.lists(st.tuples(st.booleans(), values), **MANY))
def test_stubs(actions):
    sink, stubbed = MockSink(unstubbed=lambda call: None), []
    with scope(unused_stubs="ignore", check_types=False):
        for number, (is_call, value) in enumerate([(False, -n) for n in range(1, 14)] + actions):
            if is_call:
                assert sink.ask(value) == next((n for v, n in stubbed if same(v, value)), None)
            else:
                when(sink).ask(value).then_return(number)
                stubbed.insert(0, (value, number))


@given(st.lists(st.tuples(st.integers(0, 20), values), **MANY))
def test_calls(actions):
    sink, made = MockSink(), []
    for action, value in [(1, -n) for n in range(1, 14)] + actions:
        if action == 20:
            clear_calls(sink)
            made.clear()
        elif action % 2:
            sink.take(value)
            made.append(value)
        else:
            verify(sink, times=sum(same(value, each) for each in made)).take(value)


@given(st.lists(values, **MANY))
def test_children(keys):
    tree, known = mock(Tree, unstubbed="deep"), []
    for key in [*range(-13, 0), *keys]:
        child = tree.branch(key)
        if earlier := [each for value, each in known if same(value, key)]:
            assert child is earlier[0]
        else:
            assert all(child is not each for _, each in known)
            known.append((key, child))


@given(st.lists(st.tuples(plain, st.integers(0, 1)), **MANY))
def test_links(paths):
    tree = mock(Tree)
    with scope(unused_stubs="ignore"):
        for number, (first, second) in enumerate(paths):
            when(lambda a=first, b=second: tree.branch(a).branch(b).size()).then_return(number)
    for first, second in paths:
        newest = max(n for n, (a, b) in enumerate(paths) if same(a, first) and b == second)
        assert tree.branch(first).branch(second).size() == newest
