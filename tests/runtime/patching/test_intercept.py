import asyncio
import datetime
import functools
import inspect
import random
import sys
import threading
import time
from os import getcwd
from types import ModuleType

import pytest
from lab import Counter
from mocks.shop.services import MockPayments
from shop.services import Payments

from mockgen import MisuseError, VerificationError, arg, calls, intercept, verify, when

CLOCK = """
import functools
from json import dumps

def hour(zone="UTC", *, offset=0): return 12 + offset
def greeting(): return "Good day" if hour() < 18 else "Good evening"
def ticks(): yield 1
async def wait(): return "real"
@functools.cache
def zone(): return "UTC"
"""


@pytest.fixture
def clock(monkeypatch):
    module = ModuleType("clock")
    exec(CLOCK, vars(module))
    monkeypatch.setitem(sys.modules, "clock", module)
    return module


class Base:
    @staticmethod
    def inherited():
        return "real"

    @classmethod
    def create(cls):
        return cls.__name__


class Child(Base):
    @staticmethod
    def own(value):
        return value


def state(*holders):
    return [{name: id(value) for name, value in vars(each).items()} for each in holders]


def test_a_function_under_any_name_and_in_any_thread(clock):
    hour, results = clock.hour, []
    with intercept(clock.hour):
        when(lambda: hour("UTC")).then_return(20)
        thread = threading.Thread(target=lambda: results.append(clock.greeting()))
        thread.start()
        thread.join()
        assert (results, hour(offset=1)) == (["Good evening"], 13)
        verify(lambda: hour())
        assert list(inspect.signature(hour).parameters) == ["zone", "offset"]
    assert (hour(), vars(hour)) == (12, {})


def test_a_module_with_all_kinds_of_function(clock):
    before = state(clock)
    with intercept(clock):
        assert (list(clock.ticks()), asyncio.run(clock.wait()), clock.dumps(1)) == (
            [1],
            "real",
            "1",
        )
        assert [call.name for call in calls(clock)] == ["ticks", "wait"]
        when(lambda: clock.ticks()).then_yield(5, 6)
        when(lambda: clock.wait()).then_return("stubbed")
        when(lambda: clock.zone()).then_return("CET")
        assert (list(clock.ticks()), asyncio.run(clock.wait())) == ([5, 6], "stubbed")
        assert clock.zone() == "CET"
        clock.zone.cache_clear()
    assert state(clock) == before
    assert inspect.isgeneratorfunction(clock.ticks)


def test_a_closure_and_a_decorated_function():
    factor = 2

    @functools.wraps(lambda value: None)
    def scale(*args, **kwargs):
        return args[0] * factor

    with intercept(scale):
        when(lambda: scale(value=1)).then_return(0)
        assert (scale(1), scale(2)) == (0, 4)


def test_blocks_nest(clock):
    with intercept(clock):
        when(lambda: clock.hour(arg.any())).then_return(1)
        with intercept(clock.hour):
            when(lambda: clock.hour("CET")).then_return(2)
            assert (clock.hour("CET"), clock.hour()) == (2, 1)
        assert clock.hour("CET") == 1
    assert clock.hour("CET") == 12


def test_static_and_class_methods_leave_the_base_class_alone():
    before = state(Base, Child)
    with pytest.raises(KeyError), intercept(Child):
        when(lambda: Child.own(1)).then_return("own")
        when(lambda: Child.inherited()).then_return("inherited")
        when(lambda: Child.create()).then_return("created")
        assert (Child.own(1), Child().inherited(), Child.create()) == (
            "own",
            "inherited",
            "created",
        )
        assert (Base.inherited(), Base.create(), Child.own(2)) == ("real", "Base", 2)
        raise KeyError
    assert state(Base, Child) == before
    assert Child.create() == "Child"


def test_one_existing_object():
    counter, other = Counter(), Counter()
    before, add = state(Counter), counter.add
    with intercept(counter):
        when(lambda: counter.add(1)).then_return(50)
        when(lambda: counter.doubled).then_return(7)
        when(lambda: counter.zero()).then_return(9)
        assert (add(), counter.add_twice(1), counter.doubled, counter.zero()) == (50, 50, 7, 9)
        assert (other.add(), other.doubled, other.zero()) == (1, 2, 0)
        verify(lambda: counter.add(1), times=3)
    assert (state(Counter), vars(counter), type(counter)) == (before, {"total": 0}, Counter)


def test_construction(payments: MockPayments):
    before = state(Payments)
    with intercept(Payments, instance=payments):
        assert Payments("key") is payments
        verify(lambda: Payments(api_key="key"))
        with pytest.raises(VerificationError):
            verify(lambda: Payments("other"))
    assert state(Payments) == before
    with pytest.raises(ConnectionError):
        Payments("key")


def test_construction_leaves_subclasses_and_later_calls_as_they_were():
    class Point:
        def __init__(self, x):
            self.x = x

    class Pixel(Point):
        pass

    origin = Point(0)
    with intercept(Point, instance=origin):

        class Late(Point):
            pass

        assert (Point(5) is origin, origin.x, Pixel(2).x) == (True, 0, 2)
    assert (Point(1).x, Pixel(2).x, Late(3).x) == (1, 2, 3)


def test_c_functions_are_rebound_in_modules():
    real, before = time.time, state(time, sys.modules[__name__])
    with intercept(time.time), intercept(getcwd), intercept(random):
        when(lambda: time.time()).then_return(1.0)
        when(lambda: getcwd()).then_return("/nowhere")
        when(lambda: random.randint(1, 6)).then_return(7)
        with intercept(time):
            assert (time.time(), getcwd(), random.randint(1, 6)) == (1.0, "/nowhere", 7)
        assert real() > 1.0
        verify(lambda: time.time())
    assert state(time, sys.modules[__name__]) == before


@pytest.mark.parametrize(
    ("target", "text"),
    [
        (datetime.datetime, "written in C"),
        (Payments, "pass instance="),
        (MockPayments(), "needs no intercept"),
        (5, "no methods"),
        (sys, "Python itself"),
        (locals, "caller's frame"),
    ],
)
def test_what_cannot_be_intercepted(target, text):
    with pytest.raises(MisuseError, match=text), intercept(target):
        pass
