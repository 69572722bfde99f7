"""What differs between databases. This class does for those that have none of their own."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import sqlalchemy as sa

from ..values.conversions import Conversion, untyped
from ..values.declared import declared_conversion

NewRow = tuple[sa.Table, dict[sa.Column[Any], Any]]


class Database:
    def __init__(self, connection: sa.Connection) -> None:
        self.connection = connection
        self.dialect = connection.dialect
        self.inspector = sa.inspect(connection)

    def query(self, sql: str, **parameters: Any) -> Sequence[Any]:
        return self.connection.execute(sa.text(sql), parameters).all()

    def table_names(self, schema: str | None) -> list[str]:
        """Those that may be emptied."""
        return self.inspector.get_table_names(schema)

    def linked_schemas(self) -> list[str]:
        """Other schemas, whose tables may refer to those of the default one."""
        return []

    def conversions(self, table: sa.Table, is_declared: bool) -> dict[str, Conversion]:
        return {
            column.name: declared_conversion(column.type, self.dialect) or untyped(column.type)
            for column in table.columns
        }

    def insert(self, rows: list[NewRow]) -> None:
        """Several are given only if they refer to each other, so that no order is right."""
        for table, values in rows:
            self.connection.execute(table.insert().inline().values(values))

    def empty(self, groups: list[list[sa.Table]]) -> None:
        """The tables of a group refer to each other, and to those of later groups."""
        for tables in groups:
            for table in tables:
                self.connection.execute(table.delete())

    def advance_sequences(self, table: sa.Table, highest: dict[str, int]) -> None:
        """Most databases do it by themselves."""

    @contextmanager
    def keys_unchecked(self) -> Iterator[bool]:
        """Suspends foreign keys, for rows in a cycle. Gives whether that skips any check."""
        yield False
