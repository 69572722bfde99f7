"""What differs between databases. This class does for those that have none of their own."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from itertools import chain
from typing import Any, NamedTuple

import sqlalchemy as sa

from ..reading.records import spelled
from ..values.conversions import Conversion, untyped
from ..values.declared import declared_conversion

NewRow = tuple[sa.Table, dict[sa.Column[Any], Any]]


class Name(NamedTuple):
    """Where a table really is, after `schema_translate_map` and the search path."""

    schema: str | None  # None for the default one
    table: str

    def __str__(self) -> str:
        return f"{self.schema}.{self.table}" if self.schema else self.table


class Reference(NamedTuple):
    """A foreign key."""

    columns: list[str]
    parent: Name
    parent_columns: list[str]


class Database:
    begin = ""  # what begins a transaction, in a database known to have savepoints
    new_insert = sa.Insert

    def __init__(self, connection: sa.Connection) -> None:
        self.connection = connection
        self.dialect = connection.dialect
        self.inspector = sa.inspect(connection)
        translations = connection.get_execution_options().get("schema_translate_map") or {}
        self.translations: dict[str | None, str | None] = {
            written: real or self.dialect.default_schema_name
            for written, real in translations.items()
        }
        self.current_schema = self._current_schema()
        self.default_schema = self.translations.get(None, self.current_schema)
        self._visible: dict[str, str] = {}  # the schema of each table on the search path
        self._keys = cache(self.inspector.get_multi_foreign_keys)

    def query(self, sql: str, **parameters: Any) -> Sequence[Any]:
        return self.connection.execute(sa.text(sql), parameters).all()

    def _current_schema(self) -> str | None:
        return self.dialect.default_schema_name

    def name(self, real_schema: str | None, table: str) -> Name:
        schema = real_schema or self._visible.get(table, self.current_schema)
        return Name(None if schema == self.default_schema else schema, table)

    def resolve(self, schema: str | None, table: str) -> Name:
        """The table that a statement of SQLAlchemy's reaches by this name."""
        return self.name(self.translations.get(schema, schema), table)

    def bare(self, name: Name, *columns: str) -> sa.TableClause:
        """Unlike a `Table`, this is not translated a second time."""
        schema = name.schema or self.translations.get(None)
        return sa.table(name.table, *map(sa.column, columns), schema=schema)

    def tables(self, schemas: Iterable[str | None] = ()) -> set[Name]:
        """Those that may be emptied, in the default schema and at least in these."""
        return {
            Name(schema, table)
            for schema in {None, *schemas}
            for table in self.inspector.get_table_names(schema or self.default_schema)
        }

    def partitions(self) -> dict[Name, Name]:
        """Each with the table that it is a part of."""
        return {}

    def references(self, name: Name) -> list[Reference]:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", sa.exc.SAWarning)  # about SQL that it cannot parse
            schema = name.schema or self.default_schema
            keys = self._keys(schema).get((schema, name.table), [])
        found = []
        for key in keys:
            # SQLite gives names as the key spells them, and lets it name a table that is not there.
            schema = key["referred_schema"]
            if table := spelled(key["referred_table"], self.inspector.get_table_names(schema)):
                parent = self.name(schema, table)
                found.append(Reference(key["constrained_columns"], parent, key["referred_columns"]))
        return found

    def conversions(self, name: Name, table: sa.Table, is_declared: bool) -> dict[str, Conversion]:
        return {
            column.name: declared_conversion(column.type, self.dialect) or untyped(column.type)
            for column in table.columns
        }

    def read_back(self, value: Any, column: sa.Column[Any], conversion: Conversion) -> Any:
        """What is compared once the application has stored this value."""
        return conversion.expected(value)

    def _fetch(self, stored: sa.ColumnElement[Any], conversion: Conversion) -> Any:
        inner = sa.select(stored).scalar_subquery()  # else the value would be bound as that type
        query = sa.select(sa.type_coerce(inner, conversion.type_))
        # SQLAlchemy's cache would take one enum for another, since no table tells them apart.
        value = self.connection.scalar(query, execution_options={"compiled_cache": None})
        return None if value is None else conversion.found(value)

    def sequences(self, name: Name, table: sa.Table) -> dict[str, str]:
        """By column, those that need `advance`. Most databases move theirs by themselves."""
        return {}

    def advance(self, sequence: str, ids: list[int]) -> None:
        raise NotImplementedError

    def insert(self, rows: list[NewRow]) -> None:
        """These rows refer to each other, so that no order is right."""
        for table, values in rows:
            self.connection.execute(table.insert().inline().values(values))

    def empty(self, groups: list[list[Name]]) -> None:
        """The tables of a group refer to each other, and to those of later groups."""
        for name in chain(*groups):
            self.connection.execute(self.bare(name).delete())

    def has_row(self, name: Name, *conditions: sa.ColumnElement[bool]) -> bool:
        query = sa.select(1).select_from(self.bare(name)).where(*conditions).limit(1)
        return bool(self.connection.scalar(query))

    def gauges(self, names: set[Name]) -> dict[Name, Any]:
        """For each table, a value that falls when it loses rows."""
        count = sa.select(sa.func.count())
        return {name: self.connection.scalar(count.select_from(self.bare(name))) for name in names}

    @contextmanager
    def keys_unchecked(self) -> Iterator[bool]:
        """Suspends foreign keys, for rows in a cycle. Gives whether that skips any check."""
        yield False

    @contextmanager
    def all_or_nothing(self) -> Iterator[None]:
        """Undoes its block if that fails, also under AUTOCOMMIT, and commits nothing else."""
        if not self.begin:
            yield
            return
        run = self.connection.exec_driver_sql
        if self._is_in_transaction():
            begin, end = "savepoint mockgen", "release mockgen"
            undo = ["rollback to mockgen", end]
        else:
            begin, end, undo = self.begin, "commit", ["rollback"]
        run(begin)
        try:
            yield
            run(end)
        except BaseException:
            with suppress(sa.exc.SQLAlchemyError):  # the database may have rolled back by itself
                for statement in undo:
                    run(statement)
            raise

    def _is_in_transaction(self) -> bool:
        raise NotImplementedError
