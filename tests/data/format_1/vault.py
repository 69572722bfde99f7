"""Between them, these classes make a mock file use every part of its format."""

from collections.abc import Awaitable
from typing import Generic, Protocol, TypeVar, overload

T = TypeVar("T")
LIMIT = object()


class Vault(Generic[T]):
    owner: str

    def open(self, code: int, limit: object = LIMIT) -> T:
        raise NotImplementedError

    async def audit(self) -> int:
        raise NotImplementedError

    def later(self) -> Awaitable[int]:
        raise NotImplementedError

    @property
    def size(self) -> int:
        raise NotImplementedError

    @property
    def level(self) -> int:
        raise NotImplementedError

    @level.setter
    def level(self, value: int) -> None: ...

    @level.deleter
    def level(self) -> None: ...

    @staticmethod
    def version() -> int:
        raise NotImplementedError

    def __str__(self) -> str:
        raise NotImplementedError


class Reader(Protocol):
    @overload
    def read(self) -> bytes: ...
    @overload
    def read(self, encoding: str) -> str: ...


class Settings:
    def __new__(cls, path: str) -> "Settings":
        raise NotImplementedError

    def __getattr__(self, name: str) -> int:
        raise NotImplementedError

    def __setattr__(self, name: str, value: int) -> None: ...
    def __delattr__(self, name: str) -> None: ...
