"""The methods that a generated file shows are the ones that run."""

import _thread
import asyncio
import shutil
import sys
import threading

import pytest
from notices import noticed
from project import LIBRARY_CACHE, Project

from mockgen import arg, calls, verify, when

SOURCE = """
from collections.abc import Awaitable
from typing import NoReturn

class Till:
    def add(self, cents: int, note: str = "") -> int: ...
    def open(self) -> None: ...
    def jam(self) -> NoReturn: ...
    async def count(self, drawer: int = 1) -> int: ...
    async def close(self) -> None: ...
    def later(self) -> Awaitable[int]: ...
    @classmethod
    def make(cls, name: str) -> int: ...
    @staticmethod
    def rate(code: str) -> int: ...
"""


@pytest.fixture(scope="module")
def till_class(tmp_path_factory, warm_cache):
    project = Project(tmp_path_factory.mktemp("written") / "project")
    shutil.copytree(warm_cache, project.root / LIBRARY_CACHE)
    with pytest.MonkeyPatch.context() as patcher:
        patcher.chdir(project.root)
        made = project.mocks_of(SOURCE).MockTill
    yield made
    project.forget_modules()


async def awaited(result):
    return await result


@pytest.mark.parametrize(
    ("name", "args", "kwargs"),
    [
        ("add", (1, "a"), {}),
        ("add", (), {"cents": 1}),
        ("open", (), {}),
        ("count", (), {}),
        ("close", (), {}),
        ("later", (), {}),
        ("make", ("a",), {}),
        ("rate", ("a",), {}),
    ],
)
def test_a_call_passes_through_and_keeps_its_spelling_and_result(till_class, name, args, kwargs):
    method, entered = getattr(till_class(), name), []
    when(method).then_call(lambda *args, **kwargs: (args, kwargs)).unchecked()
    sys.setprofile(
        lambda frame, *_: entered.append((frame.f_code.co_filename, frame.f_code.co_name))
    )
    try:
        result = method(*args, **kwargs)
        result = result if type(result) is tuple else asyncio.run(awaited(result))
    finally:
        sys.setprofile(None)
    assert result == (args, kwargs)
    assert (sys.modules[till_class.__module__].__file__, name) in entered


def test_wrong_arguments_and_open_ones(till_class):
    till = till_class()
    when(lambda: till.add(arg.rest())).then_raise(TypeError("the answer's own"))
    with pytest.raises(TypeError, match=r"^add\(\) missing"):
        till.add()
    with pytest.raises(TypeError, match="the answer's own"):
        till.add(1)
    verify(till).add(1)
    assert calls(till)[0].location.rpartition(":")[0].endswith("test_written_methods.py")


def test_a_method_that_never_returns_gives_what_its_policy_does(till_class):
    with noticed("never to return"):
        till_class(unstubbed="empty").jam()


def test_a_method_as_the_first_frame_of_a_thread(till_class):
    till, called = till_class(), threading.Event()
    when(till.add).then_call(lambda *args: called.set() or 1)
    _thread.start_new_thread(till.add, (1, "a"))
    assert called.wait(10)
