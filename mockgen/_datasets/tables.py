"""The tables and views of a database, by the names that files have for them."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import Any

import sqlalchemy as sa
from sqlalchemy.types import TypeEngine

from mockgen_runtime._errors import MisuseError
from mockgen_runtime._text import did_you_mean

from .engines.database import Database, Name
from .engines.embedded import Schema
from .engines.mysql import MySQL
from .engines.postgresql import PostgreSQL
from .engines.sqlite import SQLite
from .reading.records import Cell, spelled
from .values.conversions import MYSQL, Conversion

__tracebackhide__ = True

_LITERAL = re.compile(r"(?i)'((?:[^']|'')*)'(?:::[^'|+-]+)?|(-?[\d.]+|true|false)")


class _KeepsNull(sa.TypeDecorator[Any]):
    """Binds None as NULL, where JSON or a TypeDecorator would make a value of it."""

    impl = sa.types.NullType
    cache_ok = True

    def __init__(self, inner: TypeEngine[Any]) -> None:
        self.impl = self.inner = inner  # type: ignore[assignment]

    def bind_processor(self, dialect: sa.Dialect) -> Callable[[Any], Any] | None:
        process = self.inner.dialect_impl(dialect).bind_processor(dialect)
        return process and (lambda value: None if value is None else process(value))


class Table:
    def __init__(self, name: Name, sql: sa.Table, is_declared: bool, database: Database) -> None:
        self.name = name
        self.sql = sql
        self.columns = {column.name: column for column in sql.columns}
        self._is_declared = is_declared
        self._database = database
        self._inserts: dict[tuple[str, ...], sa.Insert] = {}

    @cached_property
    def conversions(self) -> dict[str, Conversion]:
        return self._database.conversions(self.name, self.sql, self._is_declared)

    @cached_property
    def sequences(self) -> dict[str, str]:
        return self._database.sequences(self.name, self.sql)

    @cached_property
    def numbered(self) -> set[str]:
        """The columns whose values the database hands out."""
        key = [each.name for each in self.sql.primary_key]
        return {
            name
            for name, column in self.columns.items()
            if column.identity
            or column.autoincrement is True
            or (key == [name] and self.conversions[name].kind is int)
            or (name in self.sequences and not column.nullable)
        }

    def bind_type(self, name: str) -> TypeEngine[Any]:
        type_ = self.conversions[name].type_
        is_custom = isinstance(type_, sa.JSON | sa.TypeDecorator | sa.types.UserDefinedType)
        return _KeepsNull(type_) if is_custom else type_

    def insert(self, rows: list[dict[str, Any]]) -> None:
        """The rows all have the same columns."""
        keys = {name: self.columns[name].key for name in rows[0]}
        if (statement := self._inserts.get(tuple(keys))) is None:
            binds = {key: sa.bindparam(key, type_=self.bind_type(n)) for n, key in keys.items()}
            statement = self._database.new_insert(self.sql).inline().values(binds)
            self._inserts[tuple(keys)] = statement
        if any(name != key for name, key in keys.items()):
            rows = [{keys[name]: value for name, value in row.items()} for row in rows]
        self._database.connection.execute(statement, rows)

    def fixed_default(self, name: str) -> Any:
        """As it is compared. None for one that is worked out for each row, such as the time."""
        column, conversion = self.columns[name], self.conversions[name]
        if column.default is not None:
            value = getattr(column.default, "arg", None) if column.default.is_scalar else None
            return None if value is None else self._database.read_back(value, column, conversion)
        given = getattr(column.server_default, "arg", None)
        if not isinstance(given, str):
            if not (found := _LITERAL.fullmatch(str(given))):
                return None
            given = found[2] or found[1].replace("''", "'")
        return conversion.expected(conversion.read(Cell(given, given, is_csv=True)))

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
        self.declared = {self.database.resolve(each.schema, each.name): each for each in declared}
        self._qualified = [t.name for t in declared if t.schema == self.database.current_schema]
        self._read: dict[Name, Table] = {}
        self._written: dict[Name, str | None] = {}  # each table's schema, before it is translated

    def names(self, schema: str | None = None) -> list[str]:
        schema = self.database.translations.get(schema, schema)
        found = self._inspector.get_table_names(schema) + self._inspector.get_view_names(schema)
        with suppress(NotImplementedError):
            found += self._inspector.get_materialized_view_names(schema)
        return found

    def find(self, written: str) -> Name | None:
        database = self.database
        readings: list[tuple[str | None, str]] = [(None, written)]
        prefix, _, rest = written.partition(".")
        if rest:
            schemas = {*self._inspector.get_schema_names(), *filter(None, database.translations)}
            readings += [(found, rest)] if (found := spelled(prefix, schemas)) else []
        for schema, text in readings:
            if database.translations and schema in (None, database.current_schema):
                # `users` and `public.users` are one table, translated as the MetaData has it.
                schema = database.current_schema if spelled(text, self._qualified) else None
            if table := spelled(text, self.names(schema)):
                name = database.resolve(schema, table)
                self._written[name] = schema
                return name
        return None

    def named(self, written: str, place: str) -> Table:
        if name := self.find(written):
            return self[name]
        known = [*self.names(), *sorted(map(str, self.database.tables()))]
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
                    sql = sa.Table(name.table, sa.MetaData(), schema=self._written.get(name))
                    self._inspector.reflect_table(sql, None, resolve_fks=False)
            self._read[name] = Table(name, sql, name in self.declared, self.database)
        return self._read[name]


def _database(connection: sa.Connection, schema: Schema | None) -> Database:
    kind = connection.dialect.name
    if kind == "sqlite":
        return SQLite(connection, has_script=not isinstance(schema, sa.MetaData | None))
    if kind == "postgresql":
        return PostgreSQL(connection)
    return MySQL(connection) if kind in MYSQL else Database(connection)
