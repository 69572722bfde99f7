"""Classes with faults of their own, which must not come back as errors in their mocks."""

import functools
from abc import ABC, abstractmethod
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from typing import Any, AnyStr, ClassVar, Generic, Literal, NoReturn, Protocol, overload

from typing_extensions import LiteralString, ParamSpec, Self, TypeGuard, TypeVar, TypeVarTuple, Unpack

T = TypeVar("T")
N = TypeVar("N", bound=int)
D = TypeVar("D", default=str)
P = ParamSpec("P")
Ts = TypeVarTuple("Ts")
wrong: int = "type errors elsewhere are no obstacle"


def untyped_decorator(function):
    return function


class lazy(Generic[T]):
    def __init__(self, getter: Callable[[Any], T]) -> None: ...
    def __get__(self, holder: object, owner: object = None) -> T: ...


class Base:
    size: int

    def save(self, item: int) -> int: ...


class Other:
    def save(self, item: bytes, force: bool) -> None: ...


class Narrowing(Base):
    size: str

    def save(self, item: str) -> str: ...


class Clashing(Base, Other): ...


class StillAbstract(Base, ABC):
    @abstractmethod
    def save(self) -> None: ...

    @abstractmethod
    @contextmanager
    def open(self) -> Iterator[int]: ...

    @abstractmethod
    def _hook(self) -> int: ...

    @abstractmethod
    def __hash__(self) -> int: ...


class Named(Protocol):
    name: str
    KIND: ClassVar[str]
    __name__: str

    def __call__(self, text: LiteralString) -> LiteralString: ...


class Odd:
    def implicit(self, count: int = None, mode: Literal['a"b', b"'\n", -1] = 'a"b') -> None: ...
    def unsolved(self) -> T: ...
    def decorator(self) -> Callable[[Callable[P, T]], Callable[P, T]]: ...
    def old_self(self: T) -> T: ...
    def never(self) -> NoReturn: ...
    def later(self) -> Awaitable[None]: ...
    def is_text(self, value: object) -> TypeGuard[str]: ...
    def swallowing(*args: int) -> int: ...
    def renamed(this, self: int, **more: int) -> int: ...
    def __add__(self, other: int) -> int: ...
    def __iadd__(self, other: str) -> Self: ...
    def __str__(self) -> str: ...

    @untyped_decorator
    def decorated(self, value: int) -> int: ...

    @functools.singledispatchmethod
    def dispatch(self, value: object) -> int: ...

    @lazy
    def computed(self) -> int: ...

    @property
    def nothing(self) -> None: ...

    @property
    async def pending(self) -> int: ...

    @staticmethod
    def build(static: int, cls: int = 1) -> int: ...

    @overload
    @classmethod
    def parse(cls, text: str) -> str: ...
    @overload
    @classmethod
    def parse(cls, text: bytes, strict: bool = ...) -> bytes: ...
    @classmethod
    def parse(cls, text, strict=True): ...


class Variables(Generic[N, AnyStr, D]):
    def get(self, number: N, text: AnyStr, other: T) -> tuple[N, AnyStr, D, T]: ...
    def only_text(self: "Variables[N, str, D]") -> str: ...


class Transposed(Variables[N, str]):
    T: int
    N: int


class Variadic(Generic[Unpack[Ts]]):
    def emit(self, *values: Unpack[Ts]) -> tuple[int, Unpack[Ts]]: ...


class Hook(Generic[P, T]):
    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> T: ...


class IntHook(Hook[[int, str], int]): ...
