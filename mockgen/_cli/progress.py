"""One line on a terminal that says what a long run is doing."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic

_FIRST_AFTER, _THEN_EVERY = 0.3, 0.1  # seconds
_CLEAR = "\r\x1b[K"


@contextmanager
def progress_line(is_wanted: bool) -> Iterator[Callable[[str], None]]:
    is_shown = False
    due = monotonic() + _FIRST_AFTER if is_wanted and sys.stderr.isatty() else float("inf")

    def show(text: str) -> None:
        nonlocal due, is_shown
        if monotonic() >= due:
            due, is_shown = monotonic() + _THEN_EVERY, True
            print(f"{_CLEAR}{text:.70}...", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if is_shown:
            print(_CLEAR, end="", file=sys.stderr, flush=True)
