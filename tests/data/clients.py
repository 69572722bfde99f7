"""Targets with the outlines of real clients, for the tests of chains."""

from __future__ import annotations

from collections.abc import Awaitable, Callable, Generator, Iterator
from contextlib import AbstractAsyncContextManager
from typing import TYPE_CHECKING, Any, Generic, Literal, TypedDict, overload

from typing_extensions import Self, TypeVar


class Row:
    name: str

    def drop(self) -> None: ...


class Query:
    def where(self, key: int) -> Self:
        return self

    def first(self) -> Row | None: ...

    def delete(self) -> int:
        return 0


class Page(TypedDict):
    owner: Row
    size: int


class Request:
    def __await__(self) -> Generator[Any, None, Row]:
        raise NotImplementedError

    async def __aenter__(self) -> Row:
        raise NotImplementedError

    async def __aexit__(self, *details: object) -> None: ...


class Folder:
    def __truediv__(self, name: str) -> Self:
        return self

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None: ...

    def exists(self) -> bool:
        return True


class Client:
    on_done: Callable[[int], str]
    on_error: Callable[[], Awaitable[int]] | None
    Missing: type[KeyError]
    folder: Folder
    label: str

    def row(self, key: str) -> Row:
        return Row()

    def query(self) -> Query:
        return Query()

    def page(self) -> Page:
        raise NotImplementedError

    def rows(self) -> dict[str, list[Row]]:
        return {}

    def pair(self) -> tuple[Row, Query]:
        return Row(), Query()

    def either(self) -> Row | Query:
        return Row()

    @overload
    def open(self, key: str) -> Row: ...
    @overload
    def open(self, key: int) -> Query: ...
    def open(self, key: str | int) -> Row | Query:
        return Row()

    def unknown(self, key: str) -> Any: ...

    def request(self) -> Request:
        return Request()

    def lease(self) -> AbstractAsyncContextManager[Row]:
        return Request()

    async def load(self, key: str) -> Query:
        return Query()


Item = TypeVar("Item", default=Row)


class Rows(Generic[Item]):
    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> Query: ...
    def __getitem__(self, index: int | slice) -> Row | Query:
        return Row()

    def __iter__(self) -> Iterator[Row]:
        return iter(())

    def __len__(self) -> int:
        return 0

    def __bool__(self) -> bool:
        return False

    def first(self) -> Item:
        raise NotImplementedError

    if TYPE_CHECKING:

        def __get__(self, instance: object, owner: type | None = None) -> Self: ...


class Failure(Exception):
    pass


class Errors:
    Missing: type[Failure]
    Denied: type[Failure]
    Failure: type[Failure]


class Service:
    errors: Errors
    owner: Row

    def count(self) -> Awaitable[int] | int:
        return 0

    def request(self) -> Request:
        return Request()

    def rows(self) -> Rows:
        return Rows()

    def filter(self, *conditions: object, **named: object) -> None: ...

    @overload
    def part(self, kind: Literal["row"]) -> Row: ...
    @overload
    def part(self, kind: Literal["query"]) -> Query: ...
    def part(self, kind: str) -> Row | Query:
        return Row()
