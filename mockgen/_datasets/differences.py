"""How two lists of rows differ, whatever their order."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence, Set
from decimal import Decimal
from typing import Any

from mockgen_runtime._text import clip, show

_MOST_ROWS = 10
Values = dict[str, Any]


def differences(
    table: str, wanted: list[Values], actual: list[Values], contains: bool
) -> list[str]:
    owners = _pair(wanted, actual)
    paired = set(owners.values())
    missing = [row for index, row in enumerate(wanted) if index not in paired]
    extra = [row for index, row in enumerate(actual) if index not in owners]
    if not missing and (contains or not extra):
        return []
    lines = [f"{table}: {len(wanted)} expected, {len(actual)} found"]
    for row in missing[:_MOST_ROWS]:
        lines.append(_line("-", row))
        nearest = min(extra[:2000], key=lambda other: len(_differing(row, other)), default=None)
        if nearest is not None and len(keys := _differing(row, nearest)) < max(len(row), 2):
            extra.remove(nearest)
            lines.append(f"{_line('+', row | nearest)}    differs in {', '.join(keys)}")
    extra = [] if contains else extra
    lines += (_line("+", row) for row in extra[:_MOST_ROWS])
    more = sum(max(0, len(rows) - _MOST_ROWS) for rows in (missing, extra))
    return lines + [f"  ...and {more:,} more"] * bool(more)


def _differing(wanted: Values, actual: Values) -> list[str]:
    return [key for key in wanted if _comparable(wanted[key]) != _comparable(actual[key])]


def _line(sign: str, row: Values) -> str:
    def text(value: object) -> str:
        return show(value) if isinstance(value, (str, bytes, dict, list)) else str(value)

    values = ", ".join(f"{key}={text(value)}" for key, value in row.items())
    return f"  {sign} {clip(values, 240)}"


def _pair(wanted: list[Values], actual: list[Values]) -> dict[int, int]:
    """The wanted row that each actual one serves, with as many served as can be.

    Rows may name different columns, so an early choice may have to be moved for a later row.
    """
    indexes: dict[tuple[str, ...], dict[object, list[int]]] = {}
    fitting = []
    for row in wanted:
        keys = tuple(sorted(row))
        if keys not in indexes:
            indexes[keys] = defaultdict(list)
            for index, other in enumerate(actual):
                indexes[keys][_comparable([other[key] for key in keys])].append(index)
        fitting.append(indexes[keys][_comparable([row[key] for key in keys])])
    owners: dict[int, int] = {}
    unclaimed = {id(each): iter(each) for each in fitting}

    def place(row: int, tried: set[int]) -> bool:
        free = next((index for index in unclaimed[id(fitting[row])] if index not in owners), None)
        if free is None and id(fitting[row]) not in tried:
            tried.add(id(fitting[row]))
            free = next((index for index in fitting[row] if place(owners[index], tried)), None)
        if free is not None:
            owners[free] = row
        return free is not None

    for index in range(len(wanted)):
        place(index, set())
    return owners


def _comparable(value: Any) -> Hashable:
    """Equal for two values exactly where a database would call them the same."""
    if value is None or isinstance(value, str | bytes):
        return value
    if isinstance(value, bool):
        return bool, value  # to Python, True is 1
    if isinstance(value, int | float | Decimal):
        return value if value == value else (float, "nan")
    if isinstance(value, dt.datetime) and value.tzinfo:  # SQLite gives the time back without it
        return value.astimezone(dt.timezone.utc).replace(tzinfo=None)
    if isinstance(value, Mapping):
        return frozenset((key, _comparable(item)) for key, item in value.items())
    if isinstance(value, Set):
        return frozenset(value)
    if isinstance(value, Sequence):
        return tuple(map(_comparable, value))
    return _ByEquality(value) if type(value).__hash__ is None else value


class _ByEquality:
    """Lets an object with no hash, such as a TypeDecorator's dataclass, be a key."""

    def __init__(self, value: object) -> None:
        self.value = value

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _ByEquality) and bool(self.value == other.value)

    def __hash__(self) -> int:
        return 0
