"""A result that holds the real one."""

from __future__ import annotations

from collections.abc import Generator


class Entered:
    """Gives a value to `with`, `async with` and `await`, and lets errors through."""

    def __init__(self, value: object) -> None:
        self.value = value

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
