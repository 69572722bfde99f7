"""PostgreSQL's column types. Those that Python has no value for are read by the server itself."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from typing import Any

import sqlalchemy as sa
from sqlalchemy.dialects import postgresql

from ..reading.records import NULL, Cell
from ..values import times
from ..values.conversions import Conversion, conversion, text_of
from ..values.declared import read_array
from ..values.refusal import Refusal
from .database import Database

# Each column's type beneath all domains and arrays. Reflection loses its size and its zone.
# A bit string is named without its size, to which a cast would cut it silently.
COLUMN_TYPES = """
with recursive chain (name, type, size, is_array, depth) as (
    select attname, atttypid, atttypmod, false, 0 from pg_attribute
    where attrelid = to_regclass(:table) and attnum > 0 and not attisdropped
    union all
    select name, case typtype when 'd' then typbasetype else typelem end,
        case typtype when 'd' then typtypmod else size end, is_array or typtype <> 'd', depth + 1
    from chain join pg_type on oid = type where typtype = 'd' or typcategory = 'A'
)
select distinct on (name)
    name, format_type(type, case typcategory when 'V' then -1 else size end), is_array
from chain join pg_type on oid = type order by name, depth desc
"""
# SQLAlchemy has the other types by their names.
_TYPES: dict[str, Callable[..., Any]] = {
    "citext": sa.Text,
    "time with time zone": lambda *digits: postgresql.TIME(True, *digits),
    "time without time zone": lambda *digits: postgresql.TIME(False, *digits),
    "timestamp with time zone": lambda *digits: postgresql.TIMESTAMP(True, *digits),
    "timestamp without time zone": lambda *digits: postgresql.TIMESTAMP(False, *digits),
}
_SIZE = re.compile(r"\((-?\d+)(?:,(-?\d+))?\)")
_MOMENT = re.compile(r'\d{4}-\d\d-\d\d[^,"\])]*')


class _FromText(sa.types.UserDefinedType[Any]):
    """Bound as text, which every driver can send, and fetched as what the driver makes of it."""

    cache_ok = True

    def __init__(self, name: str) -> None:
        self.name = name

    def get_col_spec(self, **options: Any) -> str:
        return self.name

    def bind_expression(self, bindvalue: Any) -> sa.ColumnElement[Any]:
        return sa.cast(sa.cast(sa.type_coerce(bindvalue, sa.Text), sa.Text), self)

    def column_expression(self, colexpr: Any) -> sa.ColumnElement[Any]:
        return sa.cast(colexpr, self)  # a driver does not know an array of a domain


def described(database: Database, name: str, is_array: bool) -> Conversion:
    """The conversion for a row of `COLUMN_TYPES`."""
    connection = database.connection
    size = _SIZE.search(name)
    make = (postgresql.dialect.ischema_names | _TYPES).get(_SIZE.sub("", name))
    sizes = [int(each) for each in size.groups() if each] if size else []
    item = conversion(make(*sizes), connection.dialect) if make else None
    if item and not is_array:
        return item
    item = item or Conversion(_FromText(name), lambda cell: _literal(text_of(cell), name))
    type_ = _FromText(name + "[]" * is_array)

    def ask(question: sa.ColumnElement[Any]) -> Any:
        try:
            return connection.scalar(sa.select(question))
        except sa.exc.DBAPIError as error:
            raise Refusal(f"is no {type_.name}: {str(error.orig).splitlines()[0]}") from None

    def read_list(cell: Cell) -> str:
        if (cell.text or "").startswith("{"):  # PostgreSQL's own way to write one
            cell = _cells(ask(sa.literal(cell.text, _FromText("text[]"))))
        values = read_array(cell, item)
        if isinstance(item.type_, sa.JSON):
            values = [v if v is None else json.dumps(item.expected(v)) for v in values]
        return _array_literal(values)

    def read(cell: Cell) -> Any:
        text = read_list(cell) if is_array else item.read(cell)
        if re.match("interval[ (]", name):  # such as `interval day` and `interval(0)`
            whole = _FromText("interval" + "[]" * is_array)
            if not ask(sa.literal(text, type_) == sa.literal(text, whole)):
                raise Refusal(f"does not fit {name}, so the database would round it")
        unknown.add(text)
        return text

    known: dict[str, Any] = {}
    unknown: set[str] = set()

    def expected(text: str) -> Any:
        """The server is asked about all that has been read at once, unless it refuses that."""
        if texts := list(unknown):
            unknown.clear()
            each = sa.func.unnest(sa.literal(texts, sa.ARRAY(sa.Text))).column_valued()
            with suppress(sa.exc.DBAPIError), database.all_or_nothing():
                known.update(map(tuple, connection.execute(sa.select(each, sa.cast(each, type_)))))
        return known[text] if text in known else ask(sa.literal(text, type_))

    return Conversion(type_, read, expected)


def _literal(text: str, type_name: str) -> str:
    # The server would take the session's zone, or drop the file's.
    if re.fullmatch("ts(tz)?(multi)?range", type_name):
        return _MOMENT.sub(lambda found: times.moment(found[0].strip()).isoformat(), text)
    if type_name.startswith("interval"):
        with suppress(ArithmeticError):
            return f"{Decimal(text):f} seconds"
    return text


def _cells(texts: Any) -> Cell:
    if isinstance(texts, list):
        return Cell(None, list(map(_cells, texts)))
    return NULL if texts is None else Cell(texts, texts, is_csv=True)


def _array_literal(value: Any) -> str:
    if isinstance(value, list):
        return f"{{{','.join(map(_array_literal, value))}}}"
    if value is None:
        return "NULL"
    text = f"\\x{value.hex()}" if isinstance(value, bytes) else str(value)
    return '"{}"'.format(text.replace("\\", "\\\\").replace('"', '\\"'))
