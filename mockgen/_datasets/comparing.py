"""Holding tables to an expected dataset, whatever the order of their rows."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from typing import Any

import sqlalchemy as sa

from mockgen_runtime._errors import MisuseError, VerificationError
from mockgen_runtime._text.source import did_you_mean
from mockgen_runtime._text.values import clip, show

from .files import Dataset, Row
from .values import converted, table_for

__tracebackhide__ = True

_MOST_ROWS = 10
_Values = dict[str, Any]


def compare(
    connection: sa.Connection,
    tables: dict[str, sa.Table],
    dataset: Dataset,
    ignore: list[str],
    contains: bool,
) -> None:
    expected: dict[sa.Table, list[Row]] = defaultdict(list)
    for part in dataset:
        expected[table_for(part, tables)] += part.rows
    known = [n for t in tables.values() for c in t.columns for n in (c.name, f"{t.name}.{c.name}")]
    for name in (name for name in ignore if name not in known):
        raise MisuseError(f"ignore= has {name!r}, which is no column.{did_you_mean(name, known)}")
    lines = []
    for table, rows in expected.items():
        ignored = frozenset(name.removeprefix(f"{table.name}.") for name in ignore)
        wanted = [converted(row, table, ignored) for row in rows]
        keys = [
            c.key
            for c in table.columns
            if c.name not in ignored and (not rows or any(c.key in w for w in wanted))
        ]
        selected = connection.execute(
            sa.select(*(table.c[key] for key in keys), sa.literal(1)).select_from(table)
        )
        actual = [dict(zip(keys, values, strict=False)) for values in selected]
        lines += _differences(table.name, wanted, actual, contains)
    if lines:
        files = ", ".join(dict.fromkeys(part.file for part in dataset))
        legend = "(- expected but missing, + there but not expected)"
        raise VerificationError("\n".join([f"The database differs from {files}. {legend}", *lines]))


def _differences(
    table: str, wanted: list[_Values], actual: list[_Values], contains: bool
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
            lines.append(f"{_line('+', nearest)}    differs in {', '.join(keys)}")
    extra = [] if contains else extra
    lines += (_line("+", row) for row in extra[:_MOST_ROWS])
    more = sum(max(0, len(rows) - _MOST_ROWS) for rows in (missing, extra))
    return lines + [f"  ...and {more:,} more"] * bool(more)


def _differing(wanted: _Values, actual: _Values) -> list[str]:
    return [key for key in wanted if _comparable(wanted[key]) != _comparable(actual[key])]


def _line(sign: str, row: _Values) -> str:
    def text(value: object) -> str:
        return show(value) if isinstance(value, (str, bytes, dict, list)) else str(value)

    values = ", ".join(f"{key}={text(value)}" for key, value in row.items())
    return f"  {sign} {clip(values, 240)}"


def _pair(wanted: list[_Values], actual: list[_Values]) -> dict[int, int]:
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


def _comparable(value: Any) -> object:
    if isinstance(value, dict):
        return frozenset((key, _comparable(item)) for key, item in value.items())
    if isinstance(value, list):
        return tuple(map(_comparable, value))
    if isinstance(value, dt.datetime) and value.tzinfo:  # SQLite gives the time back without it
        return value.astimezone(dt.timezone.utc).replace(tzinfo=None)
    return value
