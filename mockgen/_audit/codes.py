"""The kinds of finding, with the likely bugs in the product first."""

from __future__ import annotations

from typing import NamedTuple

CODES = {
    "refused-call": 1,
    "missing-member": 1,
    "empty-check": 2,
    "missed-patch": 2,
    "wrong-answer": 3,
    "dead-stub": 4,
}
"""Each code with its rank."""


class Finding(NamedTuple):
    """`file` and `line` are the line to change. `tests` are node ids."""

    code: str
    message: str
    file: str
    line: int
    tests: tuple[str, ...]
