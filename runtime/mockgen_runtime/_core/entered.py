"""A result that holds the real one."""

from __future__ import annotations

from collections.abc import Callable, Generator
from typing import NoReturn

from .._text import show


class Entered:
    """Gives a value to `with`, `async with` and `await`, and lets errors through."""

    def __init__(self, value: object, hear: Callable[[str], object] = str) -> None:
        self.value = value
        self._hear = hear  # of the special method through which it is used

    def __repr__(self) -> str:
        return f"<{show(self.value)}, once awaited or entered>"

    def __getattr__(self, name: str) -> NoReturn:
        raise AttributeError(
            f"This result has no {name!r}: it has to be awaited or entered first. "
            "If the real one need not be, stub it with then_return."
        )

    def __await__(self) -> Generator[None, None, object]:
        self._hear("__await__")
        yield from ()
        return self.value

    def __enter__(self) -> object:
        self._hear("__enter__")
        return self.value

    def __exit__(self, *details: object) -> None:
        return None

    async def __aenter__(self) -> object:
        self._hear("__aenter__")
        return self.value

    async def __aexit__(self, *details: object) -> None:
        return None
