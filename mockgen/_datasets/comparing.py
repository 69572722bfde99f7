"""Holding tables to an expected dataset."""

from __future__ import annotations

from contextlib import suppress
from decimal import Decimal
from functools import cache

import sqlalchemy as sa
from sqlalchemy.types import NullType

from mockgen_runtime._errors import MisuseError, VerificationError
from mockgen_runtime._text import did_you_mean

from .differences import Values, differences
from .reading.records import Dataset, spelled
from .rows import MISFITS, Record, misfit, records
from .tables import Table, Tables
from .values.conversions import same
from .values.numbers import decimals

__tracebackhide__ = True


def compare(tables: Tables, dataset: Dataset, ignore: list[str], contains: bool) -> None:
    files = ", ".join(dict.fromkeys(part.file for part in dataset))
    if contains and not any(part.rows for part in dataset):
        raise MisuseError(f"{files} has no rows, so with contains=True any database would pass.")
    ignored = {each for name in ignore for each in _ignored(name, tables, dataset)}
    expected = records(dataset, tables, lambda table, column: (table, column) in ignored)
    in_csv = {tables.find(part.table) for part in dataset if part.separator is not None}
    lines = []
    for table, rows in expected.items():
        wanted = _wanted(table, rows)
        columns = [
            column
            for column in table.columns
            if (table, column) not in ignored and (not rows or any(column in w for w in wanted))
        ]
        actual = _actual(tables, table, columns)
        for column in columns:
            _round(column, table.conversions[column].rounds_to, wanted, actual)
            if table.name in in_csv and isinstance(table.conversions[column].type_, NullType):
                _read_numbers(column, wanted, actual)
        found = differences(str(table.name), wanted, actual, contains)
        if found and (read_back := _as_read_back(table, rows, wanted)):
            found = differences("", read_back, actual, contains) and found
        lines += found
    if lines:
        legend = "(- expected but missing, + there but not expected)"
        raise VerificationError("\n".join([f"The database differs from {files}. {legend}", *lines]))


def _ignored(name: str, tables: Tables, dataset: Dataset) -> list[tuple[Table, str]]:
    """One list may serve many tests, so a column need not be in this test's tables."""
    prefix, _, last = name.rpartition(".")
    compared = [each for part in dataset if (each := tables.find(part.table))]
    known: list[str] = []
    others = [
        tables.find(prefix),
        *(tables.database.resolve(None, each) for each in tables.names()),
    ]
    for names in (compared, others):
        found = []
        for table in (tables[each] for each in names if each):
            is_meant = prefix == table.name.table or tables.find(prefix) == table.name
            if column := spelled(last if is_meant else name, table.columns):
                found.append((table, column))
            known += (each for c in table.columns for each in (c, f"{table.name}.{c}"))
        if found:
            return found
    raise MisuseError(f"ignore= has {name!r}, which is no column.{did_you_mean(name, known)}")


def _wanted(table: Table, rows: list[Record]) -> list[Values]:
    wanted = [dict(row.values) for row in rows]
    fixed_default = cache(table.fixed_default)
    for column, conversion in table.conversions.items():
        for row, values in zip(rows, wanted, strict=True):
            try:
                if column in row.defaulted and (default := fixed_default(column)) is not None:
                    values[column] = default
                elif conversion.expected is not same and values.get(column) is not None:
                    values[column] = conversion.expected(values[column])
            except MISFITS as error:
                raise misfit(row.place, table, column, values.get(column, ""), error) from None
    return wanted


def _as_read_back(table: Table, rows: list[Record], wanted: list[Values]) -> list[Values] | None:
    """A file may have what a TypeDecorator has made of a value, such as its hash."""
    conversions = table.conversions.items()
    if not (names := [n for n, each in conversions if isinstance(each.type_, sa.TypeDecorator)]):
        return None
    return [
        values | {name: row.values[name] for name in names if name in row.values}
        for row, values in zip(rows, wanted, strict=True)
    ]


def _actual(tables: Tables, table: Table, columns: list[str]) -> list[Values]:
    selected = (sa.type_coerce(table.columns[n], table.conversions[n].type_) for n in columns)
    query = sa.select(*selected, sa.literal(1)).select_from(table.sql)
    try:
        fetched = tables.database.connection.execute(query).all()
        rows = [dict(zip(columns, row, strict=False)) for row in fetched]
        for name in columns:
            found = table.conversions[name].found
            for row in rows if found is not same else ():
                row[name] = None if row[name] is None else found(row[name])
    except (ValueError, LookupError) as error:
        raise VerificationError(f"{table.name} holds a value of the wrong type: {error}") from None
    return rows


def _round(column: str, scale: int | None, wanted: list[Values], actual: list[Values]) -> None:
    """Hides the noise of sums that were done in floats, but no digit that the file has."""
    if scale is None:
        return
    written = (row[column] for row in wanted if isinstance(row.get(column), float))
    longer = (value for value in written if round(value, scale) != value)
    places = max([scale, *(decimals(Decimal(repr(value))) for value in longer)])
    for row in actual:
        if isinstance(row[column], float):
            row[column] = round(row[column], places)


def _read_numbers(column: str, wanted: list[Values], actual: list[Values]) -> None:
    """CSV cannot tell 2 from "2", and a column with no type, such as a view's count, cannot say."""
    if not any(isinstance(row[column], str) for row in actual):
        for row in wanted:
            if isinstance(text := row.get(column), str):
                with suppress(ValueError):
                    row[column] = int(text) if text.lstrip("-").isdigit() else float(text)
