"""From what a file says to what a column holds."""

from __future__ import annotations

import base64
import datetime as dt
import enum
import json
import re
import uuid
from collections.abc import Callable
from decimal import Decimal
from typing import Any

import sqlalchemy as sa

from mockgen_runtime._errors import MisuseError
from mockgen_runtime._text.source import did_you_mean

from .files import Cell, Row, Rows

__tracebackhide__ = True

_TRUTHS = dict.fromkeys("true t yes y on 1".split(), True)
_TRUTHS |= dict.fromkeys("false f no n off 0".split(), False)
_DATE = re.compile(r"(\d{1,4})[-/.](\d{1,2})[-/.](\d{1,4})(?:[T ]+(.+))?")
_TIME = re.compile(r"(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(Z|[+-]\d\d(?::?\d\d)?)?")


def table_for(part: Rows, tables: dict[str, sa.Table]) -> sa.Table:
    if part.table not in tables:
        place = part.rows[0].place if part.rows else part.file
        hint = (
            did_you_mean(part.table, tables) or f" The tables are: {', '.join(tables) or 'none'}."
        )
        raise MisuseError(f"{place}: there is no table {part.table!r}.{hint}")
    table = tables[part.table]
    for name in () if part.rows else part.columns:
        column_for(table, name, part.file)
    return table


def column_for(table: sa.Table, name: str, place: str) -> sa.Column[Any]:
    for column in table.columns:
        if column.name == name:
            return column
    hint = did_you_mean(name, [column.name for column in table.columns])
    raise MisuseError(f"{place}: {table.name} has no column {name!r}.{hint}")


def converted(row: Row, table: sa.Table, ignored: frozenset[str] = frozenset()) -> dict[str, Any]:
    """A row's values by column key."""
    values = {}
    for name, cell in row.cells.items():
        column = column_for(table, name, row.place)
        try:
            if name not in ignored:
                values[column.key] = _convert(cell, column)
        except (ValueError, ArithmeticError) as error:
            shown = repr(cell.value if cell.text is None else cell.text)[:80]
            why = error if isinstance(error, _Refusal) else f"is no {column.type}"
            raise MisuseError(f"{row.place}: {name} = {shown} {why}.") from None
    return values


class _Refusal(ValueError):
    pass


def _convert(cell: Cell, column: sa.Column[Any]) -> Any:
    type_ = getattr(column.type, "impl_instance", column.type)
    try:
        kind = type_.python_type
    except NotImplementedError:
        kind = object
    if cell.value is None:
        return None
    if cell.is_csv and not (cell.value if kind is str else cell.value.strip()):
        return "" if kind is str and not column.nullable else None
    if isinstance(type_, (sa.JSON, sa.ARRAY)):
        return json.loads(cell.value) if cell.is_csv else cell.value
    if cell.text is None:
        raise ValueError
    if kind is bytes:
        return (
            cell.value
            if isinstance(cell.value, bytes)
            else base64.b64decode(cell.text, validate=True)
        )
    if issubclass(kind, enum.Enum):
        return _member(kind, cell.text)
    if kind is str or kind not in _PARSERS:
        return cell.text if kind is str else cell.value
    text = cell.text.strip()
    if cell.has_decimal_comma and kind in (float, Decimal) and re.fullmatch(r"-?\d+,\d+", text):
        if re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", text):
            raise _Refusal("is ambiguous: the comma may mark decimals or thousands")
        text = text.replace(",", ".")
    value = _PARSERS[kind](text)
    if isinstance(value, dt.datetime) and value.tzinfo:
        value = value.astimezone(dt.timezone.utc)
        return value if getattr(type_, "timezone", False) else value.replace(tzinfo=None)
    return value


def _member(kind: type[enum.Enum], text: str) -> enum.Enum:
    by_value = {str(member.value): member for member in kind}
    if (found := kind.__members__.get(text, by_value.get(text))) is None:
        raise _Refusal(f"is none of {', '.join(kind.__members__)}")
    return found


def _integer(text: str) -> int:
    number = Decimal(text)
    if number.adjusted() > 40 or number != number.to_integral_value():
        raise ValueError
    return int(number)


def _truth(text: str) -> bool:
    if text.lower() not in _TRUTHS:
        raise ValueError
    return _TRUTHS[text.lower()]


def _moment(text: str) -> dt.datetime:
    if not (found := _DATE.fullmatch(text)):
        raise _Refusal("is no date. Write it as YYYY-MM-DD")
    first, second, third = map(int, found.groups()[:3])
    if len(found[1]) == 4:
        date = dt.date(first, second, third)
    elif len(found[3]) == 4 and (max(first, second) > 12 or first == second):
        date = dt.date(third, min(first, second), max(first, second))
    else:
        raise _Refusal("is an ambiguous date. Write it as YYYY-MM-DD")
    return dt.datetime.combine(date, _time(found[4]) if found[4] else dt.time())


def _date(text: str) -> dt.date:
    moment = _moment(text)
    if moment.time() != dt.time():
        raise _Refusal("has a time of day, which a date cannot hold")
    return moment.date()


def _time(text: str) -> dt.time:
    if not (found := _TIME.fullmatch(text)):
        raise ValueError
    hour, minute, second, fraction, zone = found.groups("")
    offset = (
        dt.datetime.strptime(zone.ljust(5, "0") if len(zone) == 3 else zone, "%z").tzinfo
        if zone
        else None
    )
    return dt.time(
        int(hour), int(minute), int(second or 0), int(fraction[:6].ljust(6, "0")), offset
    )


_PARSERS: dict[type, Callable[[str], object]] = {
    bool: _truth,
    int: _integer,
    float: float,
    Decimal: Decimal,
    dt.datetime: _moment,
    dt.date: _date,
    dt.time: _time,
    dt.timedelta: lambda seconds: dt.timedelta(seconds=float(seconds)),
    uuid.UUID: uuid.UUID,
}
