"""The tables and views of a database, by the names that files have for them."""

from __future__ import annotations

import re
import warnings
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

import sqlalchemy as sa

from mockgen_runtime._errors import MisuseError
from mockgen_runtime._text import did_you_mean

from .engines.database import Database
from .engines.embedded import Schema
from .engines.mysql import MySQL
from .engines.postgresql import PostgreSQL
from .engines.sqlite import SQLite
from .reading.records import Cell, spelled
from .values.conversions import MYSQL, Conversion

__tracebackhide__ = True

_LITERAL = re.compile(r"(?i)'((?:[^']|'')*)'(?:::[^'|+-]+)?|(-?[\d.]+|true|false)")


class Name(NamedTuple):
    schema: str | None  # None for the default one
    table: str

    def __str__(self) -> str:
        return f"{self.schema}.{self.table}" if self.schema else self.table


class Reference(NamedTuple):
    """A foreign key."""

    columns: list[str]
    parent: Name
    parent_columns: list[str]


class Table:
    def __init__(self, name: Name, sql: sa.Table, is_declared: bool, database: Database) -> None:
        self.name = name
        self.sql = sql
        self.columns = {column.name: column for column in sql.columns}
        self._is_declared = is_declared
        self._database = database

    @cached_property
    def conversions(self) -> dict[str, Conversion]:
        return self._database.conversions(self.sql, self._is_declared)

    def is_numbered(self, name: str) -> bool:
        """Whether the database hands out this column's values."""
        column = self.columns[name]
        if column.identity or column.autoincrement is True:
            return True
        is_key = [each.name for each in self.sql.primary_key] == [name]
        return is_key and self.conversions[name].kind is int

    def fixed_default(self, name: str) -> Any:
        """None for one that is worked out for each row, such as the time."""
        column = self.columns[name]
        if column.default is not None:
            return getattr(column.default, "arg", None) if column.default.is_scalar else None
        given = getattr(column.server_default, "arg", None)
        if not isinstance(given, str):
            if not (found := _LITERAL.fullmatch(str(given))):
                return None
            given = found[2] or found[1].replace("''", "'")
        return self.conversions[name].read(Cell(given, given, is_csv=True))

    def column(self, name: str, place: str) -> str:
        if (found := name if name in self.columns else spelled(name, self.columns)) is None:
            hint = did_you_mean(name, self.columns)
            raise MisuseError(f"{place}: {self.name} has no column {name!r}.{hint}")
        return found


class Tables:
    """Reads only the tables that are asked for, since a real schema has hundreds."""

    def __init__(self, connection: sa.Connection, schema: Schema | None) -> None:
        self.database = _database(connection, schema)
        self._inspector = self.database.inspector
        # A configured MetaData knows types, such as enums, that the database no longer shows.
        declared = schema.tables.values() if isinstance(schema, sa.MetaData) else ()
        self.declared = {self.name(each.schema, each.name): each for each in declared}
        self._read: dict[Name, Table] = {}
        self._keys: dict[str | None, dict[Any, Any]] = {}  # the foreign keys of each schema

    def name(self, schema: str | None, table: str) -> Name:
        return Name(None if schema == self._inspector.default_schema_name else schema, table)

    def names(self, schema: str | None = None) -> list[str]:
        found = self._inspector.get_table_names(schema) + self._inspector.get_view_names(schema)
        with suppress(NotImplementedError):
            found += self._inspector.get_materialized_view_names(schema)
        return found

    def find(self, written: str) -> Name | None:
        if table := spelled(written, self.names()):
            return Name(None, table)
        prefix, _, rest = written.partition(".")
        schema = spelled(prefix, self._inspector.get_schema_names()) if rest else None
        table = schema and spelled(rest, self.names(schema))
        return self.name(schema, table) if table else None

    def named(self, written: str, place: str) -> Table:
        if name := self.find(written):
            return self[name]
        known = self.names()
        for schema in self.database.linked_schemas():
            known += (str(self.name(schema, each)) for each in self.database.table_names(schema))
        hint = (
            did_you_mean(written, known) or f" The tables are: {', '.join(self.names()) or 'none'}."
        )
        raise MisuseError(f"{place}: there is no table {written!r}.{hint}")

    def columns_of(self, written: str) -> list[str]:
        name = self.find(written)
        return list(self[name].columns) if name else []

    def __getitem__(self, name: Name) -> Table:
        if name not in self._read:
            sql = self.declared.get(name)
            if sql is None:
                with warnings.catch_warnings():
                    warnings.simplefilter("ignore", sa.exc.SAWarning)  # about unknown types
                    sql = sa.Table(name.table, sa.MetaData(), schema=name.schema)
                    self._inspector.reflect_table(sql, None, resolve_fks=False)
            self._read[name] = Table(name, sql, name in self.declared, self.database)
        return self._read[name]

    def references(self, name: Name) -> list[Reference]:
        if name.schema not in self._keys:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", sa.exc.SAWarning)  # about SQL that it cannot parse
                self._keys[name.schema] = self._inspector.get_multi_foreign_keys(name.schema)
        found = []
        for key in self._keys[name.schema].get(name, []):
            # SQLite gives names as the key spells them, and lets it name a table that is not there.
            if table := spelled(key["referred_table"], self.names(key["referred_schema"])):
                parent = self.name(key["referred_schema"], table)
                found.append(Reference(key["constrained_columns"], parent, key["referred_columns"]))
        return found


def _database(connection: sa.Connection, schema: Schema | None) -> Database:
    kind = connection.dialect.name
    if kind == "sqlite":
        return SQLite(connection, has_script=not isinstance(schema, sa.MetaData | None))
    if kind == "postgresql":
        return PostgreSQL(connection)
    return MySQL(connection) if kind in MYSQL else Database(connection)
