"""PostgreSQL: its sequences and identity columns, and statements that change many tables."""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence
from typing import Any

import sqlalchemy as sa
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.compiler import SQLCompiler

from ..values.conversions import Conversion
from ..values.declared import declared_conversion, variant
from .database import Database, Name, NewRow
from .postgresql_types import COLUMN_TYPES, described

# SQLAlchemy's inspector names tables by the search path, and does not see a schema like `pgboss`.
_RELATIONS = """
select pg_class.oid, nspname, relname, relkind in ('r', 'p') as is_table,
    relkind = 'p' as is_partitioned, pg_table_is_visible(pg_class.oid) as is_visible,
    (select inhparent from pg_inherits where relispartition and inhrelid = pg_class.oid) as whole
from pg_class join pg_namespace on pg_namespace.oid = relnamespace
where relkind in ('r', 'p', 'v', 'm') and relpersistence <> 't'
    and nspname not in ('pg_catalog', 'information_schema')
"""
# A TRUNCATE counts no rows, but gives the table a new file, with a higher number.
_DELETIONS = """
select oid, pg_stat_get_xact_tuples_deleted(oid), relfilenode from pg_class where relkind = 'r'
"""
# The sequence in the default of the column or of its domain, or else the one that it owns.
_SEQUENCES = r"""
select attname, coalesce(
    replace(substring(coalesce(pg_get_expr(adbin, adrelid), pg_get_expr(typdefaultbin, 0))
        from '^\(*nextval\(+''(.*)''(?:..text\))?..regclass\)+(?:\:\:[\w ,()]+)?$'), '''''', ''''),
    pg_get_serial_sequence(:table, attname)
)
from pg_attribute join pg_type on pg_type.oid = atttypid
    left join pg_attrdef on adrelid = attrelid and adnum = attnum
where attrelid = to_regclass(:table) and attnum > 0 and not attisdropped
"""
_ADVANCE = """
select setval(seqrelid, cast(id as bigint))
from pg_sequence, {sequence}, unnest(cast(string_to_array(:ids, ',') as numeric[])) as id
where seqrelid = to_regclass(:sequence) and id between seqmin and seqmax
    and (id - last_value) * seqincrement >= 0
order by id * seqincrement desc limit 1
"""


class _Insert(sa.Insert):
    """One that may give a value to a column that is `generated always as identity`."""

    inherit_cache = True


@compiles(_Insert)
def _overriding(insert: _Insert, compiler: SQLCompiler, **options: Any) -> str:
    sql: str = compiler.visit_insert(insert, **options)  # type: ignore[no-untyped-call]
    return sql.replace(") VALUES (", ") OVERRIDING SYSTEM VALUE VALUES (", 1)


def _quoted(schema: str | None, name: str) -> str:
    """A name as a value for `to_regclass`. SQLAlchemy's quoting is for SQL, and doubles a %."""
    parts = (part.replace('"', '""') for part in (schema, name) if part)
    return ".".join(f'"{part}"' for part in parts)


class PostgreSQL(Database):
    begin = "begin"
    new_insert = _Insert

    def __init__(self, connection: sa.Connection) -> None:
        super().__init__(connection)
        rows = self.query(_RELATIONS)
        self._visible = {row.relname: row.nspname for row in rows if row.is_visible}
        self._tables = {self.name(row.nspname, row.relname): row for row in rows if row.is_table}
        self._names = {row.oid: name for name, row in self._tables.items()}

    def _current_schema(self) -> Any:
        """SQLAlchemy asks only once, and misses a later `set search_path`."""
        return self.connection.scalar(sa.text("select current_schema()"))

    def _is_in_transaction(self) -> bool:
        """The server is asked, since there are many ways to set AUTOCOMMIT."""
        return self.query("select txid_current()") == self.query("select txid_current()")

    def tables(self, schemas: Iterable[str | None] = ()) -> set[Name]:
        return set(self._tables)

    def partitions(self) -> dict[Name, Name]:
        return {name: self._names[row.whole] for name, row in self._tables.items() if row.whole}

    def conversions(self, name: Name, table: sa.Table, is_declared: bool) -> dict[str, Conversion]:
        found = super().conversions(name, table, is_declared)
        types = {column.name: variant(column.type, self.dialect) for column in table.columns}
        declared = {
            column
            for column, type_ in types.items()
            if is_declared
            and declared_conversion(type_, self.dialect)
            # The server reads more kinds of interval than Python has.
            and not (isinstance(type_, sa.Interval) and type_.native)
        }
        quoted = _quoted(self.bare(name).schema, name.table)
        for column, type_name, is_array in self.query(COLUMN_TYPES, table=quoted):
            if column not in declared:
                found[column] = described(self, type_name, is_array)
        return found

    def read_back(self, value: Any, column: sa.Column[Any], conversion: Conversion) -> Any:
        return self._fetch(sa.cast(sa.literal(value, column.type), column.type), conversion)

    def insert(self, rows: list[NewRow]) -> None:
        # SQLAlchemy cannot fill in its defaults for several rows at once.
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

    def empty(self, groups: list[list[Name]]) -> None:
        for names in groups:
            self._together(list(map(self._delete, names)))

    def _delete(self, name: Name) -> sa.Delete:
        """Without ONLY, the tables that inherit from this one would be emptied too."""
        delete = self.bare(name).delete()
        return delete if self._tables[name].is_partitioned else delete.with_hint("ONLY")

    def _together(self, statements: Sequence[sa.Insert | sa.Delete]) -> None:
        """As one statement, since foreign keys are checked at its end. This needs no privilege."""
        if len(statements) == 1:
            self.connection.execute(statements[0])
        else:
            self.connection.execute(sa.select(1).add_cte(*(each.cte() for each in statements)))

    def gauges(self, names: set[Name]) -> dict[Name, Any]:
        """The server's own counts need no privilege, and read no rows."""
        counts = {oid: (-file, -deleted) for oid, deleted, file in self.query(_DELETIONS)}
        return {name: counts.get(self._tables[name].oid, ()) for name in names}

    def sequences(self, name: Name, table: sa.Table) -> dict[str, str]:
        rows = self.query(_SEQUENCES, table=_quoted(self.bare(name).schema, name.table))
        return {
            column.name: _quoted(self.connection.schema_for_object(default), default.name)
            for column in table.columns
            if isinstance(default := column.default, sa.Sequence)
        } | {column: sequence for column, sequence in rows if sequence}

    def advance(self, sequence: str, ids: list[int]) -> None:
        sql = _ADVANCE.format(sequence=sequence.replace(":", r"\:"))  # else it begins a parameter
        self.query(sql, sequence=sequence, ids=",".join(map(str, ids)))
