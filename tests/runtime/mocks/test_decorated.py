"""What the reader makes of decorators, and that a generated mock agrees with it."""

import asyncio
import functools

import pytest

from mockgen import mock, mock_function, when
from mockgen_runtime._doubles.from_class import read_mock_class

SOURCE = """
import asyncio, functools, types
from collections.abc import Callable
from typing import Any, TypeVar, overload

F = TypeVar("F")
tally = types.SimpleNamespace(run=0, result=None)

def counted(function):
    @functools.wraps(function)
    def wrapper(*args, **kwargs):
        tally.run += 1
        tally.result = pending = function(*args, **kwargs)
        return pending
    return wrapper

def blocking(function):
    @functools.wraps(function)
    def wrapper(*args, **kwargs):
        return asyncio.run(function(*args, **kwargs))
    return wrapper

def in_a_thread(function):
    @functools.wraps(function)
    async def wrapper(*args, **kwargs):
        return await asyncio.to_thread(function, *args, **kwargs)
    return wrapper

def with_a_session(function):
    @functools.wraps(function)
    def wrapper(self, key):
        return function(self, "session", key)
    return wrapper

def like_other(function: Callable[..., int]) -> Callable[[Any, str, str], int]:
    return function

class Feed:
    @counted
    async def counted(self) -> int: ...
    @blocking
    async def blocking(self) -> int: ...
    @in_a_thread
    def threaded(self) -> int: ...
    @with_a_session
    def find(self, session: str, key: str) -> int: ...
    @like_other
    def retyped(self, *args: Any) -> int: ...
"""


def test_a_wrapper_decides_what_is_async_and_what_is_taken_on_both_kinds(project):
    generated = project.mocks_of(SOURCE).MockFeed
    read = read_mock_class(project.load("app").Feed)
    for feed in (generated(unstubbed="empty"), read(unstubbed="empty")):
        assert (asyncio.run(feed.counted()), asyncio.run(feed.threaded())) == (0, 0)
        assert (feed.blocking(), feed.find(key="a"), feed.retyped("a", "b")) == (0, 0, 0)


def test_a_method_that_only_a_stub_file_makes_async(project):
    project.write("base.py", "class Wire:\n    def send(self, text: str) -> None: ...")
    project.write("later.py", "from base import Wire\nclass Later(Wire): ...")
    project.write(
        "later.pyi",
        """
        from collections.abc import Awaitable
        from base import Wire
        class Later(Wire):
            def send(self, text: str, *, now: bool = ...) -> Awaitable[int]: ...
        """,
    )
    generated = project.mocks_of("from later import Later\nclass Line(Later): ...").MockLine
    for line in (generated(), read_mock_class(project.load("app").Line)()):
        when(line).send("a", now=True).then_return(1)
        assert asyncio.run(line.send("a", now=True)) == 1


class Job:
    def __init__(self, function, *supplied):
        self.function, self.supplied = function, supplied
        functools.update_wrapper(self, function)


class PlainJob(Job):
    def __call__(self, *args, **kwargs):
        return self.function(*args, **kwargs)


class SupplyingJob(Job):
    def __call__(self, *args, **kwargs):
        return self.function(*self.supplied, *args, **kwargs)


def traced(function):
    return functools.wraps(function)(lambda *args, **kwargs: function(*args, **kwargs))


def ship(order: int) -> None:
    pytest.fail("real code ran")


@pytest.mark.parametrize(
    "decorated", [PlainJob(ship), traced(functools.cache(ship)), functools.singledispatch(ship)]
)
def test_a_wrapper_that_only_hands_on_takes_what_its_function_does(decorated):
    mock_function(decorated)(1)
    with pytest.raises(TypeError):
        mock_function(decorated)(1, express=True)


def test_a_wrapper_that_may_do_more_takes_more():
    dispatched = functools.singledispatch(ship)
    dispatched.register(str, lambda order, express=False: None)
    assert mock_function(SupplyingJob(ship, 1))() is None
    assert mock_function(dispatched)("a", express=True) is None


def test_a_class_with_no_module():
    made = type("Message", (), {"__module__": None, "key": "k", "size": lambda self: 1})
    assert mock(made).key == "k"
