"""Targets for the tests of the runtime. Nothing here depends on the version of Python."""

from __future__ import annotations

import functools
from abc import ABC, abstractmethod
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator, Mapping, Sequence
from contextlib import asynccontextmanager, contextmanager
from dataclasses import dataclass, field
from typing import Generic, Literal, NoReturn, Protocol, TypeVar

from shop.models import User
from shop.services import UserRepo
from typing_extensions import Self

T = TypeVar("T")


@dataclass
class Order:
    id: int
    lines: list[str] = field(default_factory=list)
    owner: User | None = None


class Sink(Protocol):
    def take(self, value: object) -> None: ...
    def ask(self, value: object) -> int: ...
    def log(self, level: int, *parts: object, **fields: object) -> None: ...
    def get(self, url: str, timeout: float = 5.0, *, retries: int = 0) -> str: ...
    def fail(self) -> NoReturn: ...
    def later(self, delay: int) -> Awaitable[int]: ...
    async def send(self, value: object) -> None: ...


class Database:
    timeout: int

    @contextmanager
    def transaction(self) -> Iterator[str]:
        yield "real"

    @asynccontextmanager
    async def lease(self) -> AsyncIterator[str]:
        yield "real"

    def rows(self) -> Iterator[int]:
        yield 0

    async def stream(self) -> AsyncIterator[int]:
        yield 0

    @property
    def level(self) -> int:
        return 0

    @level.setter
    def level(self, value: int) -> None: ...

    @level.deleter
    def level(self) -> None: ...

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> bool:
        return True


class Mall(Protocol):
    def users(self) -> UserRepo: ...
    def branch(self, city: str) -> Mall: ...
    def box(self) -> Box[int]: ...
    def order(self) -> Order: ...


class Box(Generic[T]):
    def open(self) -> T:
        raise NotImplementedError


class Empties(Protocol):
    def number(self) -> int: ...
    def text(self) -> str: ...
    def items(self) -> list[User]: ...
    def sequence(self) -> Sequence[int]: ...
    def mapping(self) -> Mapping[str, int]: ...
    def pair(self) -> tuple[int, str]: ...
    def maybe(self) -> User | None: ...
    def mode(self) -> Literal["a", "b"]: ...
    def iterator(self) -> Iterator[int]: ...
    def again(self) -> Self: ...
    def user(self) -> User: ...
    def function(self) -> Callable[[], int]: ...
    async def flag(self) -> bool: ...


class Greeter(ABC):
    @abstractmethod
    def name(self) -> str: ...

    def greet(self) -> str:
        return f"Hello {self.name()}{self._mark()}"

    def _mark(self) -> str:
        return "!"


class Counter(Greeter):
    STEP = 1

    def __init__(self) -> None:
        self.total = 0

    def name(self) -> str:
        return "counter"

    def greet(self) -> str:
        return super().greet().upper()

    def add(self, amount: int = 1) -> int:
        self.total += self._scaled(amount)
        return self.total

    def add_twice(self, amount: int) -> int:
        self.add(amount)
        return self.add(amount)

    async def add_later(self, amount: int) -> int:
        return self.add(amount)

    @property
    def doubled(self) -> int:
        return self.total * 2

    @doubled.setter
    def doubled(self, value: int) -> None:
        self.total = value // 2

    @functools.cached_property
    def label(self) -> str:
        return self.name().title()

    @staticmethod
    def zero() -> int:
        return 0

    @classmethod
    def make(cls) -> Self:
        return cls()

    def _scaled(self, amount: int) -> int:
        return amount * self.STEP


@dataclass(frozen=True, slots=True)
class Price:
    cents: int

    def euros(self) -> float:
        return self.cents / 100

    def show(self) -> str:
        return f"{self.euros():.2f}"
