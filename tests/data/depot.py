"""Code that reaches its collaborators by itself, in the ways that real code does."""

import contextlib
import functools
import os
import time
from collections.abc import AsyncIterator, Iterator
from dataclasses import dataclass, field

ran: list[str] = []


def wipe(path: str, force: bool = False) -> int:
    ran.append("wipe")
    return 1


def notify(text):
    ran.append("notify")


def clean(path: str) -> int:
    return wipe(path)


async def fetch(url: str) -> bytes:
    ran.append("fetch")
    return b"real"


async def fetch_in_a_task(url: str) -> bytes:
    import asyncio

    return await asyncio.create_task(fetch(url))


def rows() -> Iterator[int]:
    ran.append("rows")
    yield 1


async def stream() -> AsyncIterator[int]:
    ran.append("stream")
    yield 1


@contextlib.contextmanager
def transaction(name: str) -> Iterator[str]:
    ran.append("transaction")
    yield name


@functools.cache
def price(sku: str) -> list[int]:
    ran.append("price")
    return [1]


def with_session(function):
    @functools.wraps(function)
    def wrapper(*args, retries=0, **kwargs):
        return function("session", *args, **kwargs)

    return wrapper


@with_session
def drop(session: str, table: str) -> int:
    ran.append("drop")
    return 1


@with_session
async def load(session: str, key: str) -> int:
    ran.append("load")
    return 1


def renamed(function):
    return lambda *args: function(*args)


@dataclass
class Stamp:
    at: float = field(default_factory=time.time)


class Counted:
    def __init__(self, function):
        functools.update_wrapper(self, function)

    def __call__(self, *args, **kwargs):
        return self.__wrapped__(*args, **kwargs)

    def delay(self, *args) -> None:
        self.__wrapped__(*args)


@Counted
def audit(line: str) -> int:
    ran.append("audit")
    return 1


def pause(sleep=time.sleep, *, remove=os.remove):
    sleep(0)
    return remove


class Radio:
    nap = time.sleep

    def __init__(self, port: str, baud: int = 9600) -> None:
        ran.append("Radio")
        self.port = port

    def send(self, data: bytes) -> int:
        ran.append("send")
        return len(data)

    @staticmethod
    def ports() -> list[str]:
        ran.append("ports")
        return []

    @classmethod
    def first(cls) -> "Radio":
        ran.append("first")
        return cls("first")

    @property
    def level(self) -> int:
        ran.append("level")
        return 1

    @level.setter
    def level(self, value: int) -> None:
        ran.append("level.set")

    @functools.cached_property
    def serial(self) -> str:
        ran.append("serial")
        return "real"

    @functools.singledispatchmethod
    def encode(self, value: object) -> bytes:
        ran.append("encode")
        return b""


class Handset(Radio):
    pass


@dataclass(frozen=True, slots=True)
class Point:
    x: int
    y: int = 0

    def norm(self) -> int:
        return abs(self.x) + abs(self.y)

    @staticmethod
    def unit() -> int:
        return 1


class Single(type):
    def __call__(cls, *args, **kwargs):
        if "kept" not in vars(cls):
            cls.kept = super().__call__(*args, **kwargs)
        return cls.kept


class Settings(metaclass=Single):
    def __init__(self, path: str = "") -> None:
        self.path = path


class Task:
    def __call__(self, number: int) -> int:
        ran.append("task")
        return number

    def delay(self, number: int) -> str:
        ran.append("delay")
        return "id"


class Proxy:
    def __init__(self, behind):
        self._behind = behind

    def __getattr__(self, name):
        return getattr(self._behind, name)

    def __call__(self, *args, **kwargs):
        return self._behind(*args, **kwargs)


class PosingProxy(Proxy):
    @property
    def __class__(self):
        return type(self._behind)
