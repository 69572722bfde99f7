"""How two lists of rows differ, whatever their order."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from decimal import Decimal
from itertools import cycle, islice
from typing import Any
from uuid import UUID

from mockgen_runtime._text import clip, show

_MOST_ROWS = 10
_PLAIN = {type(None), str, int, dt.date, UUID}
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
    fitting = _fitting(wanted, actual)
    owners: dict[int, int] = {}
    unclaimed = {id(each): iter(each) for each in fitting}
    movable = {id(each): cycle(each) for each in fitting}  # a search goes on where the last ended
    tried: dict[int, None] = {}  # the lists that a failed search has seen stay useless

    def place(row: int) -> bool:
        for index in unclaimed[id(fitting[row])]:
            if index not in owners:
                owners[index] = row
                return True
        if id(fitting[row]) not in tried:
            tried[id(fitting[row])] = None
            for index in islice(movable[id(fitting[row])], len(fitting[row])):
                if place(owners[index]):
                    owners[index] = row
                    return True
        return False

    # The rows with fewest to choose from come first, so that few have to be moved.
    for row in sorted(range(len(wanted)), key=lambda row: len(fitting[row])):
        before = len(tried)
        if fitting[row] and place(row):
            while len(tried) > before:
                tried.popitem()
    return owners


def _fitting(wanted: list[Values], actual: list[Values]) -> list[Sequence[int]]:
    """For each wanted row, the actual ones that have its values. Equal rows share one list."""

    def grouped(indexes: Iterable[int], columns: Iterable[str]) -> dict[Hashable, list[int]]:
        groups = defaultdict(list)
        for index in indexes:
            groups[_key(actual[index], columns)].append(index)
        return groups

    # The columns that all rows name narrow the search, so that it is not repeated for each shape.
    common = set(wanted[0]).intersection(*wanted) if wanted else set()
    by_common = grouped(range(len(actual)), common)
    by_rest: dict[Hashable, dict[Hashable, list[int]]] = {}
    fitting: list[Sequence[int]] = []
    for row in wanted:
        found = by_common.get(_key(row, common), ())
        if found and len(row) > len(common):
            rest = tuple(sorted(row.keys() - common))
            if (id(found), rest) not in by_rest:
                by_rest[id(found), rest] = grouped(found, rest)
            found = by_rest[id(found), rest].get(_key(row, rest), ())
        fitting.append(found)
    return fitting


def _key(row: Values, columns: Iterable[str]) -> Hashable:
    return tuple([_comparable(row[column]) for column in columns])


def _comparable(value: Any) -> Any:
    """Equal for two values exactly where a database would call them the same."""
    if type(value) in _PLAIN or isinstance(value, (str, bytes)):
        return value
    if isinstance(value, bool):
        return bool, value  # to Python, True is 1
    if isinstance(value, (float, Decimal)):
        return value if value == value else (float, "nan")
    if isinstance(value, dt.datetime):  # SQLite gives a time back without its zone
        return value.astimezone(dt.timezone.utc).replace(tzinfo=None) if value.tzinfo else value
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
