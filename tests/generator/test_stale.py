"""The target has changed, and no one has generated its mock again."""

import ast

import pytest

from mockgen import StaleMockError, verify, when

BEFORE = """
from typing import TYPE_CHECKING

class Base:
    def inherited(self) -> None: ...

if TYPE_CHECKING:
    Mixin = Base
else:
    Mixin = object

class Mixed(Mixin):
    def own(self) -> None: ...

class Pay:
    limit: int
    def renamed(self, cents: int) -> None: ...
    def longer(self, cents: int) -> None: ...
    def gone(self, cents: int) -> None: ...
    def awaited(self, cents: int) -> None: ...
    def kept(self, cents: int) -> None: ...
    if TYPE_CHECKING:
        def declared(self, cents: int) -> None: ...
"""
CHANGES = {
    "renamed(self, cents": "renamed(self, amount",
    "longer(self, cents: int": "longer(self, cents: int, key: str",
    "def gone(": "def fresh(",
    "def awaited(": "async def awaited(",
    "limit: int": "pass",
}


def test_a_changed_member_is_refused_and_no_other(project, monkeypatch):
    mocks = project.mocks_of(BEFORE)
    for old, new in CHANGES.items():
        project.edit("app.py", old, new)
    app = project.load("app")
    pay = mocks.MockPay()
    for name, text in [
        ("renamed", r"now takes \(amount\)"),
        ("longer", r"now takes \(cents, key\)"),
        ("gone", "has been removed"),
        ("awaited", "is async now"),
        ("fresh", "has 'fresh', but MockPay does not"),
    ]:
        for use in (lambda mock: mock, when, verify):
            with pytest.raises(StaleMockError, match=f"(?s){text}.*mockgen generate app"):
                getattr(use(pay), name)(cents=1)
    with pytest.raises(StaleMockError):
        pay.limit = 1

    monkeypatch.setattr(app.Pay, "kept", lambda *args: None)
    app.Pay.added_at_run_time = property(lambda self: 1)
    pay.added_at_run_time = 2
    assert (pay.kept(1), pay.declared(1), pay.added_at_run_time) == (None, None, 2)
    assert mocks.MockMixed().inherited() is None


DECORATED = """
import ast, contextlib, functools, typing
from collections.abc import Callable, Iterator
from threading import Thread as Worker

P = typing.ParamSpec("P")
R = typing.TypeVar("R")

def untyped(f):
    return functools.wraps(f)(lambda *args, **kwargs: f(*args, **kwargs))

def typed(times: int) -> Callable[[Callable[P, R]], Callable[P, R]]:
    return untyped

def supplying(f: Callable[[typing.Any, str, int], R]) -> Callable[[typing.Any, int], R]:
    return lambda self, cents: f(self, "db", cents)

class Base(Worker):
    @untyped
    def loose(self, old: int) -> None: ...
    @typed(3)
    def retried(self, old: int) -> None: ...
    @functools.cache
    def cached(self, old: int) -> None: ...
    @contextlib.contextmanager
    def entered(self, old: int) -> Iterator[None]: yield
    @untyped
    def awaited(self, cents: int) -> None: ...
    def gone(self, cents: int) -> None: ...
    @property
    def total(self) -> int: return 0
    @supplying
    def supplied(self, db: str, cents: int) -> None: ...
    @classmethod
    def configure(cls) -> None: cls.shared = 1

class Pay(Base): ...

class Walker(ast.NodeVisitor):
    def gone(self) -> None: ...

class Dropped:
    def run(self) -> None: ...
"""


def test_changes_behind_decorators_and_beside_a_standard_base(project):
    mocks = project.mocks_of(DECORATED)
    for old, new in {
        "old: int": "new: int",
        "def awaited": "async def awaited",
        "def gone": "def fresh",
        "@property\n    def total": "def total",
        "class Dropped": "class Other",
    }.items():
        project.edit("app.py", old, new)
    project.load("app")
    pay = mocks.MockPay()
    for name, text in {
        **dict.fromkeys(["loose", "retried", "cached", "entered"], r"now takes \(new\)"),
        "awaited": "is async now",
        "gone": "has been removed",
        "total": "is a method now",
    }.items():
        with pytest.raises(StaleMockError, match=text):
            getattr(pay, name)(1)
    with pytest.raises(StaleMockError, match="Dropped has been removed"):
        mocks.MockDropped().run()

    with pytest.raises(StaleMockError, match="gone has been removed"):
        mocks.MockWalker().gone()

    mocks.MockWalker(unstubbed="empty").visit_Name(ast.Name("a"))  # only the stubs have it
    pay.shared = 2
    assert (pay.supplied(1), pay.start(), pay.shared) == (None, None, 2)


UNUSUAL = """
import os

def lazily(function):
    return property(function)

class Job:
    def status(self, code: int) -> None: ...
    def fill(self, response) -> None:
        response.status = 200
    def start(self) -> None:
        def finish(value: int) -> None:
            self.outcome = value
    @lazily
    def size(self) -> int:
        return 1
    if os.name == "plan9":
        def stop(self, note: str) -> None: ...
    else:
        def stop(self) -> None: ...
"""


def test_unusual_members_are_fresh_until_they_change(project):
    mocks = project.mocks_of(UNUSUAL)
    project.edit("app.py", "code: int", "code: int, reason: str")
    project.load("app")
    job = mocks.MockJob(unstubbed="empty")
    job.outcome = 2
    assert (job.outcome, job.size, job.stop()) == (2, 0, None)
    with pytest.raises(StaleMockError, match="now takes"):
        job.status(1)
