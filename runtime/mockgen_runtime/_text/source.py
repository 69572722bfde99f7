"""Names, and places as `file:line`."""

from __future__ import annotations

import os
from collections.abc import Iterable
from contextlib import suppress

from .._cpython import Location, line_of


def snake_case(name: str) -> str:
    import re

    return re.sub(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_", name).lower()


def place(location: Location) -> str:
    file = location[0].co_filename
    with suppress(OSError):  # the working directory is gone
        file = file.removeprefix(os.path.join(os.getcwd(), ""))
    return f"{file}:{line_of(location)}"


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """A sentence to append, or nothing."""
    from difflib import get_close_matches

    names = list(known)
    close = [n for n in names if n.lower() == name.lower()] or get_close_matches(name, names, n=1)
    return f" Did you mean {close[0]}?" if close else ""
