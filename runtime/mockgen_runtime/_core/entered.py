"""A result that holds the real one."""

from __future__ import annotations

from collections.abc import Generator
from typing import NoReturn

from .._text import show


class Entered:
    """Gives a value to `with`, `async with` and `await`, and lets errors through."""

    def __init__(self, value: object) -> None:
        self.value = value

    def __repr__(self) -> str:
        return f"<{show(self.value)}, once awaited or entered>"

    def __getattr__(self, name: str) -> NoReturn:
        raise AttributeError(
            f"This result has no {name!r}: it has to be awaited or entered first. "
            "If the real one need not be, stub it with then_return."
        )

    def __await__(self) -> Generator[None, None, object]:
        yield from ()
        return self.value

    def __enter__(self) -> object:
        return self.value

    def __exit__(self, *details: object) -> None:
        return None

    async def __aenter__(self) -> object:
        return self.value

    async def __aexit__(self, *details: object) -> None:
        return None
