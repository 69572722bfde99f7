"""Filling tables, in the order that their foreign keys allow."""

from __future__ import annotations

from contextlib import nullcontext
from itertools import groupby
from typing import Any

import sqlalchemy as sa

from mockgen_runtime._errors import MisuseError

from .engines.database import Database, NewRow
from .ordering import parents_first
from .reading.records import Dataset, spelled
from .rows import Record, records
from .tables import Reference, Table, Tables

__tracebackhide__ = True


def insert(tables: Tables, dataset: Dataset) -> None:
    found = records(dataset, tables)
    rows = {table.name: list(map(_less_null_ids, found[table])) for table in found}
    # By name, so that what triggers see does not depend on the order in a file.
    keys = {name: tables.references(name) for name in sorted(rows, key=str)}
    for names in parents_first({name: [key.parent for key in keys[name]] for name in keys}):
        group = [row for name in names for row in rows[name]]
        inner = [(tables[name], key) for name in names for key in keys[name] if key.parent in names]
        with tables.database.keys_unchecked() if inner else nullcontext() as was_unchecked:
            _insert(tables.database, _batches(group, inner, tables))
        for row in group if was_unchecked else ():
            _check_references(row, keys[row.table.name], tables)


def _less_null_ids(row: Record) -> Record:
    """To SQLite and MySQL a NULL there asks for the next number, and so it does everywhere."""
    values = row.values.items()
    return row._replace(
        values={n: v for n, v in values if v is not None or not row.table.is_numbered(n)}
    )


def _batches(
    rows: list[Record], keys: list[tuple[Table, Reference]], tables: Tables
) -> list[list[Record]]:
    """Each row comes after those that it refers to, as staff come after their managers."""

    def values(row: Record, columns: list[str]) -> str:
        return str([str(row.values.get(spelled(each, row.values) or "")) for each in columns])

    parents: dict[int, list[int]] = {index: [] for index in range(len(rows))}
    for table, key in keys:
        holders = {
            values(row, key.parent_columns): index
            for index, row in enumerate(rows)
            if row.table is tables[key.parent]
        }
        for index, row in enumerate(rows):
            if row.table is table and _refers(row, key):
                parents[index].append(holders.get(values(row, key.columns), index))
    return [[rows[index] for index in batch] for batch in parents_first(parents)]


def _refers(row: Record, key: Reference) -> bool:
    return all(row.values.get(column) is not None for column in key.columns)


def _insert(database: Database, batches: list[list[Record]]) -> None:
    # Sequences move on whenever the columns change, since the next row may leave its id out.
    for _, alike in groupby(batches, lambda batch: [row.values.keys() for row in batch]):
        highest: dict[Table, dict[str, int]] = {}
        for batch in alike:
            try:
                database.insert(list(map(_new_row, batch)))
            except (sa.exc.StatementError, OverflowError, UnicodeError) as error:
                places = " or ".join(row.place for row in batch[:5])
                reason = getattr(error, "orig", error)
                raise MisuseError(f"{places}: the database refuses this row: {reason}") from None
            for row in batch:
                seen = highest.setdefault(row.table, {})
                for name, value in row.values.items():
                    if type(value) is int:
                        seen[name] = max(value, seen.get(name, value))
        for table, seen in highest.items():
            database.advance_sequences(table.sql, seen)


def _new_row(row: Record) -> NewRow:
    return row.table.sql, {row.table.columns[name]: _bound(row, name) for name in row.values}


def _bound(row: Record, column: str) -> sa.ColumnElement[Any]:
    value = row.values[column]
    return sa.null() if value is None else sa.literal(value, row.table.conversions[column].type_)


def _check_references(row: Record, keys: list[Reference], tables: Tables) -> None:
    for key in (key for key in keys if _refers(row, key)):
        parent = tables[key.parent]
        targets = key.parent_columns or [column.name for column in parent.sql.primary_key]
        matches = (
            sa.column(target) == _bound(row, column)
            for column, target in zip(key.columns, targets, strict=False)
        )
        query = sa.select(1).select_from(parent.sql).where(*matches)
        if tables.database.connection.scalar(query) is None:
            given = ", ".join(f"{column} = {row.values[column]!r}" for column in key.columns)
            raise MisuseError(f"{row.place}: {given} refers to no row of {key.parent}.")
