"""SQLite, which keeps any value in any column, and full-text indexes in tables of their own."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from decimal import Decimal
from functools import cached_property
from numbers import Number
from typing import Any

import sqlalchemy as sa

from ..reading.records import Cell
from ..values.conversions import Conversion, text_of, truth
from ..values.refusal import Refusal
from .database import Database

# The endings of the tables in which a virtual one keeps its data, by how its module's name begins.
_SHADOWS = {
    ("fts5",): "config content data docsize idx",
    ("fts3", "fts4"): "content docsize segdir segments stat",
    ("rtree", "geopoly"): "node parent rowid",
}
_READ_ONLY = ("dbstat", "fts3tokenize", "fts4aux", "fts5vocab")
_MODULE = re.compile(r"create\s+virtual\s+table\s.*?\susing\s+(\w+)", re.IGNORECASE | re.DOTALL)
_CONTENT = re.compile(r"""[(,]\s*content\s*=\s*(''|"")?""", re.IGNORECASE)
_ISO = re.compile(r"(\d{4}-\d\d-\d\d|\d\d:\d\d)[-+\d:. TZ]*")
_NUMBER = re.compile(r"\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*")


class _Raw(sa.types.UserDefinedType[Any]):
    """Keeps SQLAlchemy from rounding numbers, and from taking any text for True."""

    cache_ok = True


class SQLite(Database):
    def __init__(self, connection: sa.Connection, has_script: bool) -> None:
        super().__init__(connection)
        self._has_script = has_script

    @cached_property
    def _definitions(self) -> dict[str, str]:
        return dict(self.query("select name, sql from sqlite_master where type = 'table'"))

    @cached_property
    def _modules(self) -> dict[str, str]:
        """Of the virtual tables."""
        found = {name: _MODULE.match(sql) for name, sql in self._definitions.items()}
        return {name: module[1].lower() for name, module in found.items() if module}

    def table_names(self, schema: str | None) -> list[str]:
        left = {
            f"{name}_{ending}"
            for name, module in self._modules.items()
            for modules, endings in _SHADOWS.items()
            if module.startswith(modules)
            for ending in endings.split()
            if not (ending == "content" and _CONTENT.search(self._definitions[name]))
        }
        left |= {name for name, module in self._modules.items() if module in _READ_ONLY}
        return [name for name in super().table_names(schema) if name not in left]

    def empty(self, groups: list[list[sa.Table]]) -> None:
        tables = [table for group in groups for table in group]
        # Virtual tables come last, since the triggers of the others still change them.
        for table in sorted(tables, key=lambda each: each.name in self._modules):
            sql = self._definitions.get(table.name, "")
            if not (content := table.name in self._modules and _CONTENT.search(sql)):
                self.connection.execute(table.delete())
                continue
            # A full-text index with no text of its own takes commands, and no DELETE.
            index = sa.table(table.name, sa.column(table.name))
            self.connection.execute(
                index.insert().values(["delete-all" if content[1] else "rebuild"])
            )

    @contextmanager
    def keys_unchecked(self) -> Iterator[bool]:
        # The setting lasts for one transaction, which the driver begins only at a change.
        name = next(name for name in self._definitions if name not in self._modules)
        self.connection.execute(sa.table(name).delete().where(sa.false()))
        [(was_deferred,)] = self.query("pragma defer_foreign_keys")
        self.connection.exec_driver_sql("pragma defer_foreign_keys = on")
        try:
            yield bool(self.query("pragma foreign_keys")[0][0]) and not was_deferred
        finally:
            self.connection.exec_driver_sql(f"pragma defer_foreign_keys = {int(was_deferred)}")

    def conversions(self, table: sa.Table, is_declared: bool) -> dict[str, Conversion]:
        found = super().conversions(table, is_declared)
        written = dict(self.query("select name, type from pragma_table_xinfo(:t)", t=table.name))
        # Times are text here, so the application finds one only if it is written in its own way.
        # SQLAlchemy always writes six decimals, and ends the lines of its tables with a space.
        is_by_sqlalchemy = not self._has_script and ", \n\t" in self._definitions.get(
            table.name, ""
        )
        for column in table.columns:
            base = found[column.name]
            if base.kind is float:
                found[column.name] = _floats(base)
            elif isinstance(column.type, sa.Numeric):
                is_numeric = is_declared or re.match("(?i)num|dec", written.get(column.name, "num"))
                found[column.name] = _decimals(column.type) if is_numeric else _unknown(column.type)
            elif is_declared:
                continue
            elif isinstance(column.type, sa.DateTime | sa.Date | sa.Time):
                found[column.name] = _times(base, "microseconds" if is_by_sqlalchemy else "auto")
            elif isinstance(column.type, sa.Boolean):
                found[column.name] = _booleans(base)
        return found


def _booleans(base: Conversion) -> Conversion:
    def found(value: Any) -> Any:
        with suppress(ValueError):
            return bool(value) if isinstance(value, int) else truth(str(value))
        return value

    return Conversion(_Raw(), base.read, found=found)


def _times(base: Conversion, timespec: str) -> Conversion:
    def read(cell: Cell) -> str:
        value = base.read(cell)
        is_date = isinstance(base.type_, sa.Date)
        return str(value if is_date else value.isoformat(timespec=timespec)).replace("T", " ")

    def found(value: Any) -> Any:
        """A file may have `31/01/2024`, but an application that stores that has made a mistake."""
        with suppress(ValueError, ArithmeticError):
            if _ISO.fullmatch(str(value)):
                return read(Cell(str(value), value))
        return value

    return Conversion(_Raw(), read, found=found)


def _floats(base: Conversion) -> Conversion:
    def read(cell: Cell) -> Any:
        if isinstance(value := base.read(cell), float) and math.isnan(value):
            raise Refusal("would become NULL in SQLite")
        return value

    return base._replace(read=read)


def _decimal(text: str) -> int | float:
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
