"""What a test may choose about how it is judged."""

from __future__ import annotations

from typing import Any, Literal, NamedTuple

from .._errors import MisuseError

__tracebackhide__ = __unittest = True

UnusedStubs = Literal["error", "warn", "ignore"]


class Settings(NamedTuple):
    unused_stubs: str = "error"
    strict: bool = False
    check_types: bool = True
    max_calls: int = 5_000_000

    def but(self, **chosen: Any) -> Settings:
        """These settings with some changed. None leaves one as it is."""
        made = self._replace(**{name: value for name, value in chosen.items() if value is not None})
        if made.unused_stubs not in ("error", "warn", "ignore"):
            raise MisuseError(
                f'unused_stubs is "error", "warn" or "ignore", but got {made.unused_stubs!r}.'
            )
        for name, value in (("strict", made.strict), ("check_types", made.check_types)):
            if type(value) is not bool:
                raise MisuseError(f"{name} is True or False, but got {value!r}.")
        if type(made.max_calls) is not int or made.max_calls < 1:
            raise MisuseError(f"max_calls is a whole number above 0, but got {made.max_calls!r}.")
        return made
