"""Three laws: afterwards all is as before, a pass-through changes nothing, no call slips past."""

import contextlib
import copy
import functools
import inspect
import os
import pickle
import sys
import threading
import time
from typing import NamedTuple

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mockgen import intercept, patch, scope, verify

ran = []


def add(a, b=1, *rest, scale=1):
    ran.append("add")
    return (a + b + sum(rest)) * scale


@functools.lru_cache(maxsize=2)
def square(a):
    ran.append("square")
    return a * a


class Account:
    def __init__(self, cents=0):
        ran.append("Account")
        self.cents = cents

    def pay(self, cents):
        ran.append("pay")
        return self.cents - cents

    @classmethod
    def blank(cls):
        return cls.__new__(cls)

    @staticmethod
    def fee():
        ran.append("fee")
        return 1

    @property
    def francs(self):
        ran.append("francs")
        return self.cents / 100

    @functools.cached_property
    def number(self):
        return "CH1"


class Savings(Account):
    pass


class Special(Account):
    def __new__(cls, cents=0):
        ran.append("Special")
        return super().__new__(cls)

    def pay(self, cents):
        ran.append("pay")
        return 0


class Tagged:
    def tag(self):
        return "tag"


class Label(Tagged, str):
    pass


class Pair(NamedTuple):
    left: int
    right: int = 0


OLD, OLD_SAVINGS = Account(500), Savings(500)
CLASSES = [Account, Savings, Special, Tagged, Label, Pair, os.terminal_size]
TARGETS = [
    *CLASSES,
    *(add, square, os.getpid, OLD, OLD.pay),
    *(Account.pay, Account.fee, Account.blank, Account.francs, Account.number, Account.__init__),
]
USES = [
    lambda: add(1, 2, 3, scale=2),
    lambda: add(b=1),
    lambda: (square(2), square(3), square(2), square.cache_info()),
    lambda: os.getpid(),
    lambda: (Account(cents=5).pay(1), Savings(5).francs, Special(5).pay(1), Account.fee()),
    lambda: Account(1, 2),
    lambda: Savings.fee == Savings.fee == Account.fee,
    lambda: vars(Account.blank()),
    lambda: (Account().number, OLD.pay(1), OLD.francs),
    lambda: [vars(each(OLD)) for each in (copy.copy, copy.deepcopy)],
    lambda: [pickle.loads(pickle.dumps(each)).cents for each in (OLD, Special(3))],
    lambda: (Label("a"), Label("a").tag(), Pair(1), os.terminal_size((1, 2))),
    lambda: type("Late", (Tagged, dict), {})(a=1),
    lambda: Tagged(1),
    lambda: [str(inspect.signature(each)) for each in (add, square, Account, Special, Tagged)],
    lambda: (inspect.getfullargspec(add), inspect.getsource(add), vars(add)),
]


def outcome(use):
    ran.clear()
    square.cache_clear()
    try:
        return use(), ran[:]
    except TypeError as error:
        return str(error), ran[:]


def snapshot():
    """Less what Python itself caches on a class."""
    holders = [*CLASSES, add, square, OLD, os, inspect, type(Account.number)]
    caches = ("__annotat", "__slotnames__")
    names = [{k: v for k, v in vars(e).items() if not k.startswith(caches)} for e in holders]
    return [{name: id(value) for name, value in each.items()} for each in names], add.__code__


@settings(max_examples=40)
@given(
    st.lists(st.tuples(st.sampled_from(TARGETS), st.sampled_from(["raise", "empty"])), max_size=6),
    st.randoms(),
)
def test_afterwards_all_is_as_before(patches, random):
    outcomes, before = list(map(outcome, USES)), snapshot()
    blocks = [intercept(target, unstubbed=policy) for target, policy in patches]
    shuffled = random.sample(blocks, len(blocks))  # a draw may abandon the example
    with scope():
        for block in blocks:
            block.__enter__()
        for block in shuffled:
            block.__exit__(None, None, None)
    assert snapshot() == before
    assert list(map(outcome, USES)) == outcomes


@settings(max_examples=60)
@given(st.lists(st.sampled_from(TARGETS), min_size=1, max_size=6))
def test_a_pass_through_changes_nothing(targets):
    outcomes = list(map(outcome, USES))
    with scope():
        for target in targets:
            patch(target, unstubbed="real")
        assert list(map(outcome, USES)) == outcomes


# For each target, what a test checks for no calls, and the ways to make such a call.
PAYMENTS = [lambda: Account().pay(1), lambda: OLD.pay(1), lambda: OLD_SAVINGS.pay(1)]
CHECKED = [
    (add, lambda fake: fake, [lambda: add(1), functools.partial(add, 1)]),
    (square, lambda fake: fake, [lambda: square(1)]),
    (os.getpid, lambda fake: fake, [lambda: os.getpid()]),
    (Account.pay, lambda fake: fake, PAYMENTS),
    (OLD.pay, lambda fake: fake, [lambda: OLD.pay(1), lambda: Account.pay(OLD, 1)]),
    (Account, lambda fake: fake.pay, [*PAYMENTS, lambda: Special().pay(1)]),
    (Account, lambda fake: fake.fee, [lambda: Account.fee(), lambda: OLD_SAVINGS.fee()]),
    (Account, lambda fake: Account, [lambda: Account(), lambda: Savings()]),
]
POLICIES = st.sampled_from(["empty", "real"])


@settings(max_examples=150)
@given(st.sampled_from(CHECKED), POLICIES, st.lists(st.integers(0, 7), max_size=2), st.data())
def test_no_call_slips_past(checked, policy, others, data):
    target, select, calls = checked
    call, other_policy = data.draw(st.sampled_from(calls)), data.draw(POLICIES)
    with pytest.raises(AssertionError), scope(strict=True):
        selected = select(patch(target, unstubbed=policy))
        for index in others:
            patch(CHECKED[index][0], unstubbed=other_policy)
        call()
        verify(selected, times=0)


@pytest.mark.parametrize("target", [Account, square, add])
@pytest.mark.parametrize("policy", ["real", "empty"])
def test_a_thread_meets_no_error_while_patches_begin_and_end(target, policy):
    errors, stop = [], threading.Event()

    def work():
        while not stop.is_set():
            try:
                ran.clear()
                target(1)
                assert len(ran) <= 1
            except Exception as error:
                errors.append(error)

    with contextlib.ExitStack() as stack:
        stack.callback(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(1e-6)
        thread = threading.Thread(target=work)
        thread.start()
        stack.callback(thread.join)
        stack.callback(stop.set)
        end = time.monotonic() + 0.15
        while time.monotonic() < end:
            with scope():
                patch(target, unstubbed=policy)
    assert errors == []
