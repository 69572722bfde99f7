"""`patch` and `intercept` on classes, objects and proxies."""

import configparser
import copy
import inspect
import os
import pathlib
import socket
import tempfile
from concurrent.futures import ThreadPoolExecutor

import depot
import pydantic
import pytest
from depot import Handset, Point, PosingProxy, Proxy, Radio, Settings, Task
from hypothesis import given, settings
from hypothesis import strategies as st

from mockgen import (
    MisuseError,
    UnstubbedCallError,
    VerificationError,
    calls,
    clear_calls,
    intercept,
    mock,
    patch,
    scope,
    verify,
    verify_no_calls,
    when,
)


class Order(pydantic.BaseModel):
    cents: int
    note: str = ""


@pytest.fixture(autouse=True)
def ran():
    depot.ran.clear()
    return depot.ran


def state(*classes):
    """Less the annotations, which Python 3.14 keeps on a class once they are read."""
    return [{k: v for k, v in vars(each).items() if "__annotat" not in k} for each in classes]


def test_every_construction_gives_the_mock(ran):
    before, signature = state(Radio), inspect.signature(Radio)
    with scope():
        radio = patch(Radio)
        when(radio.send).then_return(5)
        when(lambda: Radio("broken")).then_raise(OSError)
        assert Radio("a").send(b"") == 5
        with pytest.raises(OSError):
            Radio("broken")
        with pytest.raises(TypeError):
            Radio()
        verify(lambda: Radio(port="a", baud=9600))
        verify(Radio, times=2)
        with pytest.raises(VerificationError):
            verify(lambda: Radio("b"))
        assert inspect.signature(Radio) == signature
    verify(radio.send, times=1)
    assert (ran, state(Radio)) == ([], before)
    assert Radio("real").port == "real"


def test_static_and_class_methods_run_no_real_code(ran):
    radio = patch(Radio)
    assert Radio.first() is radio
    with pytest.raises(UnstubbedCallError):
        Radio.ports()
    when(radio.ports).then_return(["stub"])
    assert Radio.ports() == radio.ports() == ["stub"]
    verify(radio.ports, times=3)
    assert ran == []


@pytest.mark.parametrize(
    ("cls", "keywords"),
    [(Point, {"x": 1}), (Order, {"cents": 1}), (Settings, {"path": "a"}), (pathlib.Path, {})],
)
def test_kinds_of_class(cls, keywords):
    with intercept(cls, unstubbed="raise") as fake:
        assert cls(**keywords) is fake
        verify(lambda: cls(**keywords))
    assert isinstance(cls(**keywords), cls)
    assert cls(**keywords) is not fake


def test_subclasses_copies_and_other_modules_stay_real(ran):
    real = Radio("real")
    with scope():
        patch(Radio)
        assert (Handset("a").port, copy.copy(real).port) == ("a", "real")
    patch(Radio, only_in=depot)
    assert Radio("b").port == "b"
    assert ran == ["Radio"] * 3


def test_watching_real_instances(ran):
    radios = patch(Radio, unstubbed="real")
    when(lambda: radios.send(b"x")).then_return(9)
    radio = Radio("a")
    assert (radio.port, radio.send(b"x"), radio.send(b"ab")) == ("a", 9, 2)
    verify(lambda: Radio("a"))
    assert ran == ["Radio", "send"]


def test_a_chain_starts_at_a_construction():
    radio = patch(Radio)
    when(lambda: Radio("a").send(b"x")).then_return(1)
    when(radio.send).then_return(2)
    assert (Radio("a").send(b"x"), Radio("b").send(b"x")) == (1, 2)
    verify(lambda: Radio("b").send(b"x"))
    with pytest.raises(VerificationError):
        verify(lambda: Radio("c").send(b"x"))


def test_real_construction_meets_the_other_patches():
    patch(tempfile.TemporaryDirectory, unstubbed="real")
    when(patch(os.mkdir)).then_raise(KeyError)
    with pytest.raises(KeyError):
        tempfile.TemporaryDirectory()
    with intercept(Radio.__init__), intercept(Radio, instance=mock(Radio), only_in=depot):
        Radio("a")
        verify(Radio.__init__)


def test_real_construction_in_many_threads_sets_each_up_once(ran):
    before = state(Radio)
    with scope(), ThreadPoolExecutor(4) as pool:
        patch(Radio, unstubbed="real")
        ports = [radio.port for radio in pool.map(Radio, map(str, range(200)))]
    assert (ports, len(ran), state(Radio)) == (list(map(str, range(200))), 200, before)


def test_a_given_instance_is_not_set_up_again():
    class Fake(Radio):
        def __init__(self):
            self.port = "fake"

    before, fake = state(Radio, Fake), Fake()
    with intercept(Radio, instance=fake) as given:
        assert Radio("a") is fake is given
        assert Fake().port == fake.port == "fake"
    assert state(Radio, Fake) == before


@pytest.mark.parametrize("instance", ["nope", Radio, mock(Task)])
def test_an_instance_that_cannot_be_meant(instance):
    with pytest.raises(MisuseError, match="must stand for a Radio"):
        intercept(Radio, instance=instance)


def test_a_plain_value_for_a_class_that_is_used_like_one():
    with intercept(configparser.ConfigParser, instance={"db": {"port": "1"}}):
        assert configparser.ConfigParser()["db"]["port"] == "1"


def test_init_is_a_function_like_any_other():
    with intercept(Radio.__init__) as init:
        assert Radio("a").port == "a"
    assert calls(init)[0].arguments["port"] == "a"


def test_no_use_of_an_object_slips_past(ran):
    radio, point, before = Radio("a"), Point(1), state(Radio, Point)
    with intercept(radio), intercept(point):
        radio.level = len(radio.serial)
        radio.encode(point.unit())
        Radio("other").encode(Point.unit())
        assert [call.name for call in calls(radio)] == ["serial", "level", "encode"]
        verify(point.unit, times=1)
    assert (state(Radio, Point), vars(radio)) == (before, {"port": "a", "serial": "real"})


def test_the_c_methods_of_an_object_with_slots():
    with socket.socket() as real, socket.socket() as other:
        with intercept(real.send, unstubbed="raise") as send:
            when(send).then_return(5)
            assert real.send(b"data") == 5
            with pytest.raises(OSError):
                other.send(b"data")
        assert "send" not in vars(socket.socket)


@pytest.mark.parametrize("kind", [Proxy, PosingProxy])
def test_a_lazy_proxy(kind, ran):
    task = kind(Task())
    with intercept(task, unstubbed="raise") as fake:
        when(fake).then_return(5)
        when(task.delay).then_return("stub")
        assert task.delay(1) == "stub"
        with pytest.raises(VerificationError):
            verify_no_calls(task)
        assert task(1) == 5
    verify(lambda: fake.delay(1))
    assert ran == []
    assert task.delay(1) == "id"


TARGETS = [Radio, Handset, Radio.send, Radio.serial, Handset.first, depot.price, depot]


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from(TARGETS), max_size=5).flatmap(st.permutations), st.randoms())
def test_patches_end_in_any_order(targets, random):
    before = state(Radio, Handset, depot)
    with scope():
        blocks = [intercept(each, unstubbed="empty") for each in targets]
        shuffled = random.sample(blocks, len(blocks))  # a draw may abandon the example
        for block in blocks:
            block.__enter__()
        for block in shuffled:
            block.__exit__(None, None, None)
    assert state(Radio, Handset, depot) == before
    assert (Handset("a").send(b"ab"), Handset.first().serial, depot.price("a")) == (2, "real", [1])


@pytest.mark.parametrize("cls", [Radio, Handset])
def test_a_call_on_the_class_is_one_on_its_mock(cls):
    radio = patch(cls)
    when(radio).ports().then_return(["stub"])
    when(cls.first).then_return(radio)
    assert (cls.ports(), cls.first()) == (["stub"], radio)
    for check in [
        lambda: verify_no_calls(radio),
        lambda: verify_no_calls(cls),
        lambda: verify(radio, times=0).ports(),
        lambda: verify(cls.ports, times=0),
        lambda: verify(lambda: cls.first(), times=0),
    ]:
        with pytest.raises(VerificationError):
            check()
    clear_calls(radio)
    verify_no_calls(cls)
    cls.first()
    clear_calls(cls)
    verify_no_calls(radio)


@pytest.mark.parametrize("make", [lambda: Radio("a"), lambda: Radio.first()])
def test_the_mock_hears_of_the_instance_that_a_chain_gives(make):
    radio = patch(Radio)
    when(lambda: make().send(b"x")).then_return(1)
    assert make().send(b"x") == 1
    with pytest.raises(VerificationError):
        verify(radio.send, times=0)
    verify(lambda: make().send(b"x"))


def test_a_static_method_runs_for_real_once_and_only_while_it_is_patched(ran):
    with scope():
        radio = patch(Radio)
        when(Radio.ports).then_call_real()
        radio.ports()
    verify(radio.ports, times=1)
    with pytest.raises(MisuseError, match="has ended"):
        radio.ports()
    assert ran == ["ports"]
