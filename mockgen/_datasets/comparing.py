"""Holding tables to an expected dataset."""

from __future__ import annotations

from contextlib import suppress
from decimal import Decimal

import sqlalchemy as sa
from sqlalchemy.types import NullType

from mockgen_runtime._errors import MisuseError, VerificationError
from mockgen_runtime._text import did_you_mean

from .differences import Values, differences
from .reading.records import Dataset, spelled
from .rows import Record, blaming, records
from .tables import Name, Table, Tables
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
        wanted = [_wanted(row) for row in rows]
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
        if found and differences("", list(map(_as_read_back, rows, wanted)), actual, contains):
            lines += found
    if lines:
        legend = "(- expected but missing, + there but not expected)"
        raise VerificationError("\n".join([f"The database differs from {files}. {legend}", *lines]))


def _ignored(name: str, tables: Tables, dataset: Dataset) -> list[tuple[Table, str]]:
    """One list may serve many tests, so a column need not be in this test's tables."""
    prefix, _, last = name.rpartition(".")
    compared = [each for part in dataset if (each := tables.find(part.table))]
    known: list[str] = []
    for names in (compared, [tables.find(prefix), *(Name(None, each) for each in tables.names())]):
        found = []
        for table in (tables[each] for each in names if each):
            is_meant = prefix == table.name.table or tables.find(prefix) == table.name
            if column := spelled(last if is_meant else name, table.columns):
                found.append((table, column))
            known += (each for c in table.columns for each in (c, f"{table.name}.{c}"))
        if found:
            return found
    raise MisuseError(f"ignore= has {name!r}, which is no column.{did_you_mean(name, known)}")


def _wanted(row: Record) -> Values:
    wanted = {}
    for column in [*row.values, *row.defaulted]:
        value = row.values.get(column, "")
        with blaming(row.place, row.table, column, value):
            if column in row.defaulted and (value := row.table.fixed_default(column)) is None:
                continue
            wanted[column] = (
                None if value is None else row.table.conversions[column].expected(value)
            )
    return wanted


def _as_read_back(row: Record, wanted: Values) -> Values:
    """A file may have what a TypeDecorator has made of a value, such as its hash."""
    return wanted | {
        column: value
        for column, value in row.values.items()
        if isinstance(row.table.conversions[column].type_, sa.TypeDecorator)
    }


def _actual(tables: Tables, table: Table, columns: list[str]) -> list[Values]:
    conversions = {name: table.conversions[name] for name in columns}
    selected = (
        sa.type_coerce(table.columns[name], each.type_) for name, each in conversions.items()
    )
    query = sa.select(*selected, sa.literal(1)).select_from(table.sql)
    try:
        return [
            {
                name: None if value is None else conversions[name].found(value)
                for name, value in zip(columns, row, strict=False)
            }
            for row in tables.database.connection.execute(query)
        ]
    except (ValueError, LookupError) as error:
        raise VerificationError(f"{table.name} holds a value of the wrong type: {error}") from None


def _round(column: str, scale: int | None, wanted: list[Values], actual: list[Values]) -> None:
    """Hides the noise of sums that were done in floats, but no digit that the file has."""
    if scale is None:
        return
    written = [row[column] for row in wanted if isinstance(row.get(column), float)]
    places = max([scale, *(decimals(Decimal(repr(value))) for value in written)])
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
