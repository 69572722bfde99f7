import asyncio
import copy
import functools
import inspect
import math
import typing
from collections.abc import Awaitable, Callable

import pytest

from mockgen import (
    MisuseError,
    MockCallable,
    UnstubbedCallError,
    VerificationError,
    arg,
    calls,
    is_mock,
    mock,
    mock_function,
    spy,
    verify,
    when,
)


def label(number: int, *, prefix: str = "#") -> str:
    return f"{prefix}{number}"


async def fetch(url: str) -> bytes:
    return b"real"


def test_a_callback_is_stubbed_and_verified():
    on_item = MockCallable[[int], str]("on_item")
    when(lambda: on_item(1)).then_return("one")
    assert on_item(1) == "one"
    verify(lambda: on_item(1))
    with pytest.raises(VerificationError, match=r"on_item\(1\)"):
        verify(lambda: on_item(2))
    with pytest.raises(UnstubbedCallError, match="2 is not 1"):
        on_item(2)
    assert is_mock(on_item)
    assert calls(on_item)[0].mock is on_item is copy.deepcopy(on_item)


def test_a_callback_takes_what_its_type_says():
    done, anything = MockCallable[[int], None](), MockCallable[..., None]()
    assert done(1) is anything(1, two=2) is MockCallable[[], "None"]()() is None
    for args, kwargs in [((), {}), ((1, 2), {}), ((), {"arg1": 1})]:
        with pytest.raises(TypeError):
            done(*args, **kwargs)
    assert MockCallable[[], list[int]](unstubbed="empty")() == []


def test_an_async_callback_counts_when_it_is_awaited():
    load, done = MockCallable[[int], Awaitable[str]](), MockCallable[[], Awaitable[None]]()
    when(lambda: load(1)).then_await("one")
    pending = load(1)
    assert calls(load) == []
    assert (asyncio.run(pending), asyncio.run(done())) == ("one", None)
    verify(lambda: load(1))


def test_a_callback_has_no_real_code():
    done = MockCallable[[], None]()
    when(lambda: done()).then_call_real()
    with pytest.raises(MisuseError, match="no real code"):
        done()


def test_a_mock_of_a_function_has_its_looks_and_none_of_its_code():
    fake, fake_fetch = mock_function(label), mock_function(fetch)
    when(lambda: fake(number=1)).then_return("one")
    when(lambda: fake(2)).then_call_real()
    assert (fake(1, prefix="#"), fake(2), label(1)) == ("one", "#2", "#1")
    with pytest.raises(UnstubbedCallError):
        inspect.unwrap(fake)(3)
    with pytest.raises(TypeError):
        fake_fetch()
    assert (fake.__name__, inspect.signature(fake)) == ("label", inspect.signature(label))
    assert typing.get_type_hints(fake) == typing.get_type_hints(label)
    assert inspect.iscoroutinefunction(fake_fetch)
    assert not inspect.iscoroutinefunction(fake)


@pytest.mark.mockgen(check_types=False)
def test_only_a_mock_of_a_plain_function_binds_as_a_method():
    class Holder:
        method = mock_function(label, unstubbed="empty")
        callback = MockCallable[[], None]()

    holder = Holder()
    assert (holder.method(), holder.callback()) == ("", None)
    verify(lambda: Holder.method(holder))


@pytest.mark.parametrize(
    "function",
    [label, lambda n: n, math.sqrt, functools.cache(label), functools.partial(label), [4].count],
)
def test_a_spy_runs_any_kind_of_function(function):
    watched = spy(function)
    assert watched(4) == function(4) == calls(watched)[0].result
    verify(lambda: watched(4))
    with pytest.raises(VerificationError):
        verify(lambda: watched(5))


def test_a_spy_on_an_async_function_can_be_stubbed():
    watched = spy(fetch)
    when(lambda: watched(arg.contains("x"))).then_return(b"stub")
    assert (asyncio.run(watched("x")), asyncio.run(watched("y"))) == (b"stub", b"real")


@pytest.mark.parametrize(
    ("guess", "advice"),
    [
        (lambda: mock(label), r"mock_function\(label\).*patch\(label\)"),
        (lambda: mock(Callable[[int], str]), r"MockCallable\[\[int\], str\]\(\)"),
        (lambda: mock(Callable[..., None]), r"MockCallable\[\.\.\., None\]\(\)"),
        (lambda: mock_function(dict), r"use mock\(\)"),
        (lambda: MockCallable(label), "mock_function"),
        (lambda: setattr(mock_function(label), "return_value", 1), "then_return"),
    ],
)
def test_a_wrong_guess_gets_the_right_spelling(guess, advice):
    with pytest.raises(MisuseError, match=advice):
        guess()
