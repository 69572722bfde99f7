"""The real things that the suite mocks."""

from __future__ import annotations

import functools
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Iterator, NamedTuple, Protocol


def distance(city: str, *, metric: bool = True) -> int:
    return 10


def tariffs() -> list[float]:
    return [1.0]


async def forecast(city: str) -> str:
    return "dry"


def _with_token(function):
    @functools.wraps(function)
    def wrapper(*args, **kwargs):
        return function("token", *args, **kwargs)

    return wrapper


@_with_token
def book(token: str, city: str) -> int:
    return 1


@contextmanager
def loading_bay() -> Iterator[int]:
    yield 1


@dataclass
class Label:
    code: str


class Point(NamedTuple):
    x: int
    y: int


class Courier:
    capacity: int = 5

    def __init__(self, name: str) -> None:
        self.name = name

    def send(self, weight: int) -> Label:
        return Label("real")

    @property
    def is_free(self) -> bool:
        return True

    @classmethod
    def nearest(cls, city: str) -> Courier:
        return cls(city)

    async def track(self, code: str) -> str:
        return "here"

    def close(self) -> None:
        pass


class Drone(Courier):
    def send(self, weight: int, height: int = 0) -> Label:
        return Label("air")

    def hover(self) -> None:
        pass

    def close(self) -> None:
        Courier.close(self)


class Scales:
    def weigh(self) -> int:
        return 3


class Printer(Protocol):
    def emit(self, text: str) -> None: ...


class Proxy:
    def __getattr__(self, name: str) -> int:
        return 0


class Options:
    def __init__(self, **given: int) -> None:
        for name, value in given.items():
            setattr(self, name, value)


class Franker:
    def __call__(self, code: str) -> None:
        pass


def round_trip(city: str) -> int:
    return 2 * distance(city)
