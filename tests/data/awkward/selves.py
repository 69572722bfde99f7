"""`Self` in places where a subclass cannot repeat it, to pyright."""

from abc import ABC, abstractmethod
from collections.abc import Iterator

from typing_extensions import Self


class Tree:
    parent: "Self | None" = None

    def merge(self, other: Self) -> Self:
        return self

    def children(self) -> list[Self]:
        return []

    def walk(self) -> Iterator[Self]:
        yield self

    @property
    def root(self) -> Self:
        return self

    @root.setter
    def root(self, value: Self) -> None: ...

    @classmethod
    def forest(cls) -> list[Self]:
        return []

    def _prune(self, depth: int) -> int:
        return depth


class Mergeable(ABC):
    @abstractmethod
    def merge(self, other: Self) -> list[Self]: ...
