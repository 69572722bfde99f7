"""Emptying tables and filling them, in the order that their foreign keys allow."""

from __future__ import annotations

from graphlib import CycleError, TopologicalSorter
from typing import Any

import sqlalchemy as sa

from mockgen_runtime._errors import MisuseError

from .files import Dataset
from .values import converted, table_for

__tracebackhide__ = True

_Row = tuple[str, dict[str, Any]]  # its place, and its values


def remove_all_rows(connection: sa.Connection, tables: dict[str, sa.Table]) -> None:
    _allow_cycles(connection, tables)
    for table in reversed(tables.values()):
        connection.execute(table.delete())


def insert(connection: sa.Connection, tables: dict[str, sa.Table], dataset: Dataset) -> None:
    rows: dict[sa.Table, list[_Row]] = {table: [] for table in tables.values()}
    for part in dataset:
        table = table_for(part, tables)
        rows[table] += ((row.place, converted(row, table)) for row in part.rows)
    _allow_cycles(connection, tables)
    for table, listed in rows.items():
        statement = table.insert()
        for place, values in _parents_first(table, listed):
            try:
                connection.execute(statement, _less_defaults(table, values))
            except (sa.exc.StatementError, OverflowError) as error:
                reason = getattr(error, "orig", error)
                raise MisuseError(f"{place}: the database refuses this row: {reason}") from None


def _less_defaults(table: sa.Table, values: dict[str, Any]) -> dict[str, Any]:
    """No value in a column that needs one leaves it to its default, or its next number."""
    return {
        key: value
        for key, value in values.items()
        if value is not None
        or (table.c[key].nullable and not isinstance(table.c[key].type, sa.JSON))
    }


def _allow_cycles(connection: sa.Connection, tables: dict[str, sa.Table]) -> None:
    """Where tables refer to each other no order will do, so SQLite is told to check at the end."""
    order = list(tables)
    has_cycle = any(
        key.referred_table.fullname in order[index + 1 :]
        for index, table in enumerate(tables.values())
        for key in table.foreign_key_constraints
    )
    if has_cycle and connection.dialect.name == "sqlite":
        # The setting lasts for one transaction, which the driver begins only at a change.
        connection.execute(next(iter(tables.values())).delete().where(sa.false()))
        connection.exec_driver_sql("PRAGMA defer_foreign_keys = ON")


def _parents_first(table: sa.Table, rows: list[_Row]) -> list[_Row]:
    """For a table that refers to itself, such as staff and their managers."""
    keys = [key for key in table.foreign_keys if key.column.table is table]
    parents: dict[int, set[int]] = {index: set() for index in range(len(rows))}
    for key in keys:
        holders = {values.get(key.column.key): index for index, (_, values) in enumerate(rows)}
        for index, (_, values) in enumerate(rows):
            wanted = values.get(key.parent.key)
            if wanted is not None and holders.get(wanted, index) != index:
                parents[index].add(holders[wanted])
    try:
        return (
            [rows[index] for index in TopologicalSorter(parents).static_order()] if keys else rows
        )
    except CycleError:
        return rows
