"""SQLite, which keeps any value in any column, and full-text indexes in tables of their own."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from functools import cache
from itertools import chain
from numbers import Number
from typing import Any

import sqlalchemy as sa

from ..reading.records import Cell
from ..values.conversions import TRUTHS, Conversion, text_of
from ..values.declared import variant
from ..values.numbers import is_plain
from ..values.refusal import Refusal
from .database import Database, Name

# The endings of the tables in which a virtual one keeps its data, by how its module's name begins.
_SHADOWS = {
    ("fts5",): "config content data docsize idx",
    ("fts3", "fts4"): "content docsize segdir segments stat",
    ("rtree", "geopoly"): "node parent rowid",
}
_CAST = (sa.String, sa.Integer, sa.Numeric, sa.Float)
_READ_ONLY = ("dbstat", "fts3tokenize", "fts4aux", "fts5vocab")
_MODULE = re.compile(r"create\s+virtual\s+table\s.*?\susing\s+(\w+)", re.IGNORECASE | re.DOTALL)
_CONTENT = re.compile(r"""[(,]\s*content\s*=\s*(''|"")?""", re.IGNORECASE)
_ISO = re.compile(r"(\d{4}-\d\d-\d\d|\d\d:\d\d)[-+\d:. TZ]*")
_NUMBER = re.compile(r"\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*")


class _Raw(sa.types.UserDefinedType[Any]):
    """Keeps SQLAlchemy from rounding numbers, and from taking any text for True."""

    cache_ok = True


class SQLite(Database):
    begin = "begin immediate"  # a transaction that has read does not wait for the lock to write

    def __init__(self, connection: sa.Connection, has_script: bool) -> None:
        super().__init__(connection)
        self._has_script = has_script
        self._definitions = cache(self._read_definitions)

    def _read_definitions(self, schema: str | None) -> dict[str, str]:
        master = self.bare(Name(schema, "sqlite_master"), "name", "sql", "type").c
        query = sa.select(master.name, master.sql).where(master.type == "table")
        return {row.name: row.sql for row in self.connection.execute(query)}

    def _definition(self, name: Name) -> str:
        return self._definitions(name.schema).get(name.table, "")

    def _module(self, name: Name) -> str:
        """That of a virtual table. It is empty for any other."""
        found = _MODULE.match(self._definition(name))
        return found[1].lower() if found else ""

    def tables(self, schemas: Iterable[str | None] = ()) -> set[Name]:
        names = super().tables(
            self.name(each, "").schema for each in self.inspector.get_schema_names()
        )
        shadows = {
            Name(name.schema, f"{name.table}_{ending}")
            for name in names
            for modules, endings in _SHADOWS.items()
            if self._module(name).startswith(modules)
            for ending in endings.split()
            if not (ending == "content" and _CONTENT.search(self._definition(name)))
        }
        return {name for name in names - shadows if self._module(name) not in _READ_ONLY}

    def empty(self, groups: list[list[Name]]) -> None:
        # Virtual tables come last, since the triggers of the others still change them.
        for name in sorted(chain(*groups), key=self._module):
            table = self.bare(name, name.table)
            # A full-text index with no text of its own takes commands, and no DELETE.
            if content := self._module(name) and _CONTENT.search(self._definition(name)):
                command = "delete-all" if content[1] else "rebuild"
                self.connection.execute(table.insert().values([command]))
            else:
                self.connection.execute(table.delete())

    def gauges(self, names: set[Name]) -> dict[Name, Any]:
        """An index has to follow its table, and not every virtual table can be counted."""
        return super().gauges({name for name in names if not self._module(name)})

    def _is_in_transaction(self) -> bool:
        """The driver begins one only at a change. A savepoint before that would commit its rows."""
        driver: Any = self.connection.connection.driver_connection
        driver = getattr(driver, "_conn", driver)  # what aiosqlite wraps
        is_autocommit = driver.isolation_level is None or getattr(driver, "autocommit", 0) is True
        if not (driver.in_transaction or is_autocommit):
            self.connection.exec_driver_sql(self.begin)
        return bool(driver.in_transaction)

    @contextmanager
    def keys_unchecked(self) -> Iterator[bool]:
        [(was_deferred,)] = self.query("pragma defer_foreign_keys")
        self.connection.exec_driver_sql("pragma defer_foreign_keys = on")
        try:
            yield bool(self.query("pragma foreign_keys")[0][0]) and not was_deferred
        finally:
            self.connection.exec_driver_sql(f"pragma defer_foreign_keys = {int(was_deferred)}")

    def conversions(self, name: Name, table: sa.Table, is_declared: bool) -> dict[str, Conversion]:
        found = super().conversions(name, table, is_declared)
        sql = "select name, type from pragma_table_xinfo(:table, :schema)"
        written = dict(self.query(sql, table=name.table, schema=self.bare(name).schema))
        # Times are text here, so the application finds one only if it is written in its own way.
        # SQLAlchemy always writes six decimals, and ends the lines of its tables with a space.
        is_by_sqlalchemy = not self._has_script and ", \n\t" in self._definition(name)
        for column in table.columns:
            base, type_ = found[column.name], variant(column.type, self.dialect)
            if base.kind is float:
                found[column.name] = _floats(base)
            elif isinstance(type_, sa.Numeric):
                is_numeric = is_declared or re.match("(?i)num|dec", written.get(column.name, "num"))
                found[column.name] = _decimals(type_) if is_numeric else _unknown(type_)
            elif is_declared:
                continue
            elif isinstance(type_, sa.DateTime | sa.Date | sa.Time):
                found[column.name] = _times(base, "microseconds" if is_by_sqlalchemy else "auto")
            elif isinstance(type_, sa.Boolean):
                found[column.name] = _booleans(base)
        return found

    def read_back(self, value: Any, column: sa.Column[Any], conversion: Conversion) -> Any:
        # A cast does to a text or a number what its column would, but makes 2024 of a date.
        bound = sa.literal(value, column.type)
        is_cast = isinstance(variant(column.type, self.dialect), _CAST)
        return self._fetch(sa.cast(bound, column.type) if is_cast else bound, conversion)


def _booleans(base: Conversion) -> Conversion:
    def found(value: Any) -> Any:
        return bool(value) if isinstance(value, int) else TRUTHS.get(str(value).lower(), value)

    return Conversion(_Raw(), base.read, found=found)


def _times(base: Conversion, timespec: str) -> Conversion:
    is_date = isinstance(base.type_, sa.Date)

    def read(cell: Cell) -> str:
        value = base.read(cell)
        return str(value if is_date else value.isoformat(timespec=timespec)).replace("T", " ")

    def found(value: Any) -> Any:
        """A file may have `31/01/2024`, but an application that stores that has made a mistake."""
        try:
            return read(Cell(str(value), value)) if _ISO.fullmatch(str(value)) else value
        except (ValueError, ArithmeticError):
            return value

    return Conversion(_Raw(), read, found=found)


def _floats(base: Conversion) -> Conversion:
    def read(cell: Cell) -> Any:
        if isinstance(value := base.read(cell), float) and math.isnan(value):
            raise Refusal("would become NULL in SQLite")
        return value

    return base._replace(read=read)


def _decimal(text: str) -> int | float:
    if len(text) < 16 and is_plain(text):  # a float keeps fifteen digits
        return int(near) if (near := float(text)).is_integer() else near
    number = Decimal(text)
    if abs(number) < 2**63 and number == int(number):
        return int(number)
    # Seventeen digits are how some programs print a float.
    if number not in (Decimal(repr(float(number))), Decimal(f"{float(number):.17g}")):
        raise Refusal("has more digits than SQLite can keep")
    return float(number)


def _decimals(type_: sa.Numeric[Any]) -> Conversion:
    scale = 10 if type_.scale is None else type_.scale  # as SQLAlchemy reads it
    return Conversion(_Raw(), lambda cell: _decimal(text_of(cell)), kind=Decimal, rounds_to=scale)


def _unknown(type_: sa.Numeric[Any]) -> Conversion:
    """A name such as `uuid` or `money` is no type here: SQLite makes a number of what it can."""

    def read(cell: Cell) -> Any:
        text = text_of(cell)
        if re.fullmatch(r"0\d+", text):
            raise Refusal("would lose its zeros in SQLite. Declare the column as text")
        return _decimal(text) if _NUMBER.fullmatch(text) else text

    return _decimals(type_)._replace(read=read, kind=Number)
