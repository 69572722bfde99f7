"""Filling tables, in the order that their foreign keys allow."""

from __future__ import annotations

from collections import defaultdict
from contextlib import nullcontext, suppress
from itertools import groupby
from typing import Any

import sqlalchemy as sa

from mockgen_runtime._errors import MisuseError

from .cleaning import clean
from .engines.database import Database, Name, Reference
from .ordering import parents_first
from .reading.records import Dataset, spelled
from .rows import Record, records
from .tables import Table, Tables

__tracebackhide__ = True

Keys = list[tuple[Name, Reference]]


class _RefusedError(Exception):
    """Its arguments are the rows of a statement, and the database's reason to refuse it."""


def seed(tables: Tables, dataset: Dataset, clean_before: bool, keep: list[str]) -> None:
    database = tables.database
    rows = {table.name: each for table, each in records(dataset, tables).items()}
    # By name, so that what triggers see does not depend on the order in a file.
    keys = {name: database.references(name) for name in sorted(rows, key=str)}
    with database.all_or_nothing():
        if clean_before:
            clean(tables, set(rows), keep)
        for names in parents_first({name: [key.parent for key in keys[name]] for name in keys}):
            group = [row for name in names for row in _less_null_ids(tables[name], rows[name])]
            inner = [(name, key) for name in names for key in keys[name] if key.parent in names]
            with database.keys_unchecked() if inner else nullcontext() as was_unchecked:
                _insert_or_explain(database, group, inner)
            for name in names if was_unchecked else ():
                for key in keys[name]:
                    _check_references(database, rows[name], key)


def _less_null_ids(table: Table, rows: list[Record]) -> list[Record]:
    """To SQLite and MySQL a NULL there asks for the next number, and so it does everywhere."""
    for name in table.numbered:
        for row in rows:
            if row.values.get(name, 0) is None:
                del row.values[name]
    return rows


def _ids_left_out(row: Record) -> int:
    return len({*row.table.numbered, *row.table.sequences} - row.values.keys())


def _insert_or_explain(database: Database, rows: list[Record], keys: Keys) -> None:
    for _ in range(2):
        try:
            with database.all_or_nothing():
                return _insert(database, _batches(rows, keys), one_by_one=not database.begin)
        except _RefusedError as error:
            refused, reason = error.args
        # A row with no id may have been handed one that a later row gives.
        tried, rows = rows, sorted(rows, key=_ids_left_out)
        if rows == tried or not database.begin:
            break
    if database.begin:
        # No driver says which of many rows it was. The caller undoes this last try.
        try:
            _insert(database, _batches(rows, keys), one_by_one=True)
        except _RefusedError as error:
            # Other ids are handed out this time, so a row may be refused for a new reason.
            if error.args[1].split("\n")[0] == reason.split("\n")[0]:
                refused = error.args[0]
    places = " or ".join(row.place for row in refused[:5]) + " or a later row" * (len(refused) > 5)
    raise MisuseError(f"{places}: the database refuses this row: {reason}")


def _batches(rows: list[Record], keys: Keys) -> list[list[Record]]:
    """Each row comes after those that it refers to, as staff come after their managers."""
    if not keys:
        return [[row] for row in rows]

    def values(row: Record, columns: list[str]) -> tuple[str, ...]:
        names = (each if each in row.values else spelled(each, row.values) for each in columns)
        return tuple(str(row.values.get(name or "")) for name in names)

    parents: dict[int, list[int]] = {index: [] for index in range(len(rows))}
    for name, key in keys:
        holders = {
            values(row, key.parent_columns): index
            for index, row in enumerate(rows)
            if row.table.name == key.parent
        }
        for index, row in enumerate(rows):
            if row.table.name == name and _refers(row, key):
                parents[index].append(holders.get(values(row, key.columns), index))
    return [[rows[index] for index in batch] for batch in parents_first(parents)]


def _refers(row: Record, key: Reference) -> bool:
    return all(row.values.get(column) is not None for column in key.columns)


def _insert(database: Database, batches: list[list[Record]], one_by_one: bool) -> None:
    """A batch is one row, or the rows of a cycle."""
    given: dict[str, list[int]] = defaultdict(list)  # the ids that each sequence has yet to pass

    def shape(batch: list[Record]) -> object:
        is_apart = one_by_one or len(batch) > 1
        return object() if is_apart else (batch[0].table, batch[0].values.keys())

    for _, alike in groupby(batches, shape):
        first, *others = alike
        for row in first:
            for column, sequence in row.table.sequences.items():
                if column not in row.values and sequence in given:
                    database.advance(sequence, given.pop(sequence))
        rows = first + [row for [row] in others]
        try:
            if len(first) > 1:
                database.insert([(row.table.sql, _bound(row)) for row in rows])
            else:
                rows[0].table.insert([row.values for row in rows])
        except (sa.exc.StatementError, OverflowError, UnicodeError) as error:
            raise _RefusedError(rows, str(getattr(error, "orig", error))) from None
        for row in rows:
            for column, sequence in row.table.sequences.items():
                with suppress(KeyError, TypeError, ValueError, ArithmeticError):  # no number
                    given[sequence].append(int(row.values[column]))
    for sequence, ids in given.items():
        database.advance(sequence, ids)


def _bound(row: Record) -> dict[sa.Column[Any], Any]:
    table = row.table
    return {
        table.columns[name]: sa.literal(value, table.bind_type(name))
        for name, value in row.values.items()
    }


def _check_references(database: Database, rows: list[Record], key: Reference) -> None:
    if not (rows := [row for row in rows if _refers(row, key)]):
        return
    parent = database.bare(key.parent)
    primary_key = database.inspector.get_pk_constraint(parent.name, parent.schema)
    targets = key.parent_columns or primary_key["constrained_columns"]
    query = sa.select(database.bare(key.parent, *targets))
    present = set(map(tuple, database.connection.execute(query)))
    for row in rows:
        values = tuple(row.values[column] for column in key.columns)
        if all(type(value) is int for value in values) and values in present:
            continue  # any other value is stored in a form that only the database can match
        bound = _bound(row)
        pairs = zip(key.columns, targets, strict=False)
        matches = (sa.column(target) == bound[row.table.columns[own]] for own, target in pairs)
        if not database.has_row(key.parent, *matches):
            given = ", ".join(f"{column} = {row.values[column]!r}" for column in key.columns)
            raise MisuseError(f"{row.place}: {given} refers to no row of {key.parent}.")
