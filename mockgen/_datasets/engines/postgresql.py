"""PostgreSQL: its sequences and identity columns, and statements that change many tables."""

from __future__ import annotations

from collections.abc import Container, Sequence
from typing import Any

import sqlalchemy as sa
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.compiler import SQLCompiler

from ..values.conversions import Conversion
from ..values.declared import declared_conversion
from .database import Database, NewRow
from .postgresql_types import COLUMN_TYPES, described

_SEQUENCES = """
select attname, coalesce(
    pg_get_serial_sequence(:table, attname),
    substring(pg_get_expr(adbin, adrelid) from '^nextval\\(''(.*)''..regclass\\)$')
)
from pg_attribute left join pg_attrdef on adrelid = attrelid and adnum = attnum
where attrelid = to_regclass(:table) and attnum > 0 and not attisdropped
"""
_PARTITIONS = """
select relname from pg_class join pg_namespace on pg_namespace.oid = relnamespace
where relispartition
    and coalesce(nspname = cast(:schema as text), pg_table_is_visible(pg_class.oid))
"""


class _Insert(sa.Insert):
    """One that may give a value to a column that is `generated always as identity`."""

    inherit_cache = True


@compiles(_Insert)
def _overriding(insert: _Insert, compiler: SQLCompiler, **options: Any) -> str:
    sql: str = compiler.visit_insert(insert, **options)  # type: ignore[no-untyped-call]
    return sql.replace(") VALUES (", ") OVERRIDING SYSTEM VALUE VALUES (", 1)


def _quoted(item: sa.Table | sa.Sequence) -> str:
    """Its name as a value for `to_regclass`. SQLAlchemy's quoting is for SQL, and doubles a %."""
    parts = (part.replace('"', '""') for part in (item.schema, item.name) if part)
    return ".".join(f'"{part}"' for part in parts)


class PostgreSQL(Database):
    def table_names(self, schema: str | None) -> list[str]:
        # A partition is emptied, or kept, with its table.
        partitions = {name for (name,) in self.query(_PARTITIONS, schema=schema)}
        return [name for name in super().table_names(schema) if name not in partitions]

    def linked_schemas(self) -> list[str]:
        return self.inspector.get_schema_names()

    def conversions(self, table: sa.Table, is_declared: bool) -> dict[str, Conversion]:
        found = super().conversions(table, is_declared)
        declared = {
            column.name
            for column in table.columns
            if is_declared
            and declared_conversion(column.type, self.dialect)
            # The server reads more kinds of interval than Python has.
            and not (isinstance(column.type, sa.Interval) and column.type.native)
        }
        for name, type_name, is_array in self.query(COLUMN_TYPES, table=_quoted(table)):
            if name not in declared:
                found[name] = described(self.connection, type_name, is_array)
        return found

    def insert(self, rows: list[NewRow]) -> None:
        if len(rows) > 1:  # SQLAlchemy cannot fill in its defaults for several rows at once
            rows = [(table, self._defaults(table, values) | values) for table, values in rows]
        self._together([_Insert(table).inline().values(values) for table, values in rows])

    def _defaults(self, table: sa.Table, given: Container[sa.Column[Any]]) -> dict[Any, Any]:
        return {
            column: sa.literal(self.connection.scalar(column.default), column.type)
            for column in table.columns
            if column.default is not None
            and (column.default.is_scalar or column.default.is_callable)
            and column not in given
        }

    def empty(self, groups: list[list[sa.Table]]) -> None:
        for tables in groups:
            self._together([table.delete() for table in tables])

    def _together(self, statements: Sequence[sa.Insert | sa.Delete]) -> None:
        """As one statement, since foreign keys are checked at its end. This needs no privilege."""
        if len(statements) == 1:
            self.connection.execute(statements[0])
        else:
            self.connection.execute(sa.select(1).add_cte(*(each.cte() for each in statements)))

    def advance_sequences(self, table: sa.Table, highest: dict[str, int]) -> None:
        sequences = dict(self.query(_SEQUENCES, table=_quoted(table)))
        for column in table.columns:
            if isinstance(column.default, sa.Sequence) and not sequences.get(column.name):
                sequences[column.name] = _quoted(column.default)
        for name, value in highest.items():
            if sequence := sequences.get(name):
                source = sequence.replace(":", r"\:")  # else it would begin a parameter
                self.query(
                    f"select setval(seqrelid, :value) from pg_sequence, {source} "
                    "where seqrelid = to_regclass(:sequence) and seqincrement > 0 "
                    "and cast(:value as bigint) between last_value and seqmax",
                    sequence=sequence,
                    value=value,
                )
