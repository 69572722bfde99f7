"""Notices: what is doubtful in a test, and fails it only if the test is strict."""

from __future__ import annotations

import sys
from collections.abc import Callable

Notices = dict[tuple[str, str], int]
"""How often each text was given at each `file:line`."""

_MOST_TEXTS = 3  # at one place

listeners: list[Callable[[Notices], None]] = []
"""A test runner adds one to list notices itself. Only the newest hears of them."""


def publish(notices: Notices) -> None:
    if listeners:
        listeners[-1](notices)
    else:
        print(f"mockgen: {listed(notices)}", file=sys.stderr)


def listed(notices: Notices) -> str:
    """Each place once, with its count and its texts."""
    by_place: dict[str, dict[str, int]] = {}
    for (place, text), count in notices.items():
        by_place.setdefault(place, {})[text] = count
    lines = ["1 notice" if len(by_place) == 1 else f"{len(by_place):,} notices"]
    for place, texts in by_place.items():
        count = sum(texts.values())
        lines.append(place if count == 1 else f"{place}  ({count:,} times)")
        lines += (f"  {line}" for text in list(texts)[:_MOST_TEXTS] for line in text.splitlines())
    return "\n".join(lines)
