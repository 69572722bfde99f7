"""One conversion for each column type. Seeding and comparing both go through it."""

from __future__ import annotations

import base64
import datetime as dt
import enum
import struct
import uuid
from collections.abc import Callable
from decimal import Decimal
from functools import cache, partial
from typing import Any, NamedTuple

import sqlalchemy as sa
from sqlalchemy.dialects import mysql
from sqlalchemy.types import TypeEngine

from ..reading.documents import json_cell
from ..reading.records import Cell
from . import numbers, times
from .refusal import Refusal

TRUTHS = dict.fromkeys("true t yes y on 1".split(), True)
TRUTHS |= dict.fromkeys("false f no n off 0".split(), False)
MYSQL = ("mysql", "mariadb")


def same(value: Any) -> Any:
    return value


class Conversion(NamedTuple):
    """None of the functions is given a NULL."""

    type_: TypeEngine[Any]  # what values are bound and fetched as
    read: Callable[[Cell], Any]  # gives the value to insert, or raises ValueError
    expected: Callable[[Any], Any] = same  # from that value to what is compared
    found: Callable[[Any], Any] = same  # from a fetched value to what is compared
    kind: type = object  # the Python type of its values, where that bears on how cells are read
    rounds_to: int | None = None  # decimals, where the database keeps a decimal as a float


def conversion(type_: Any, dialect: sa.Dialect) -> Conversion | None:
    """None for a type that Python has no value for."""
    make = next((make for kinds, make in _BY_TYPE if isinstance(type_, kinds)), None)
    return make(type_, dialect) if make else None


def untyped(type_: TypeEngine[Any]) -> Conversion:
    def read(cell: Cell) -> Any:
        text_of(cell)
        return int(cell.value) if isinstance(cell.value, bool) else cell.value

    return Conversion(type_, read)


def text_of(cell: Cell) -> str:
    if cell.text is None:
        raise Refusal("is a structure, where one value is needed. Put it in quotes if it is text")
    return cell.text


def _parsing(type_: Any, parse: Callable[[str], Any], kind: type = object) -> Conversion:
    return Conversion(type_, lambda cell: parse(text_of(cell).strip()), kind=kind)


def _text(type_: sa.String, dialect: sa.Dialect) -> Conversion:
    length = None if dialect.name == "sqlite" else type_.length  # SQLite heeds none
    is_padded = dialect.name != "sqlite" and isinstance(type_, sa.CHAR | sa.NCHAR)

    def trim(text: str) -> str:
        return text.rstrip(" ") if is_padded else text

    def read(cell: Cell) -> str:
        text = text_of(cell)
        if length and len(trim(text)) > length and not isinstance(type_, sa.Text):
            raise Refusal(f"is longer than {length} characters")
        return text

    compared = trim if is_padded else same
    return Conversion(type_, read, compared, compared, str)


def _enum(type_: sa.Enum, dialect: sa.Dialect) -> Conversion:
    if type_.enum_class is None:
        return Conversion(type_, text_of, kind=str if "" in type_.enums else object)
    member = cache(partial(_member, type_.python_type))
    return Conversion(type_, lambda cell: member(text_of(cell)))


def _member(kind: type[enum.Enum], text: str) -> enum.Enum:
    by_value = {str(each.value): each for each in kind}
    if (found := kind.__members__.get(text, by_value.get(text))) is None:
        raise Refusal(f"is none of {', '.join(kind.__members__)}")
    return found


def _set(type_: mysql.SET, dialect: sa.Dialect) -> Conversion:
    def read(cell: Cell) -> set[str]:
        if isinstance(cell.value, list):
            return set(map(text_of, cell.value))
        return set(text_of(cell).split(",")) - {""}

    return Conversion(type_, read, kind=str)


def truth(text: str) -> bool:
    if text.lower() not in TRUTHS:
        raise ValueError
    return TRUTHS[text.lower()]


def _integer(type_: Any, dialect: sa.Dialect) -> Conversion:
    is_boolean = isinstance(type_, mysql.TINYINT) and type_.display_width == 1

    def parse(text: str) -> int:
        is_word = is_boolean and text.lower() in TRUTHS
        return int(truth(text)) if is_word else numbers.integer(text)

    return _parsing(type_, parse, int)


def _float(type_: sa.Float[Any], dialect: sa.Dialect) -> Conversion:
    is_real = isinstance(type_, sa.REAL) or (type_.precision or 53) <= 24

    def narrowed(number: float) -> float:
        if dialect.name in MYSQL and type_.__visit_name__.upper() == "FLOAT":
            return float(f"{number:.6g}")  # all that MySQL shows of it
        if dialect.name == "postgresql" and is_real:
            return float(struct.unpack("f", struct.pack("f", number))[0])
        return float(number)

    # Fetched as a float, since SQLAlchemy would cut a Decimal to ten places, whatever the file has.
    places = 10 if type_.asdecimal else None
    plain = _parsing(sa.Double(), float, float)
    return plain._replace(expected=narrowed, found=narrowed, rounds_to=places)


def _decimal(type_: sa.Numeric[Any], dialect: sa.Dialect) -> Conversion:
    scale = type_.scale or (0 if type_.precision else None)

    def parse(text: str) -> Decimal:
        number = Decimal(text)
        if scale is not None and numbers.decimals(number) > max(scale, 0):
            raise Refusal(f"has more than {scale} decimals, so the database would round it")
        return number

    return _parsing(sa.Numeric(), parse, Decimal)


def _clock(type_: sa.DateTime | sa.Time, dialect: sa.Dialect) -> Conversion:
    is_mysql = dialect.name in MYSQL
    digits = (getattr(type_, "fsp", 0) or 0) if is_mysql else getattr(type_, "precision", None)
    has_zone = type_.timezone and dialect.name not in ("sqlite", *MYSQL)

    written = times.time if isinstance(type_, sa.Time) else times.naive_moment

    def parse(text: str) -> dt.datetime | dt.time:
        value = written(text)
        if digits is not None and value.microsecond % 10 ** (6 - digits):
            raise Refusal(f"has more than {digits} decimals, so the database would round it")
        if has_zone:
            return value.replace(tzinfo=value.tzinfo or dt.timezone.utc)
        if value.utcoffset():  # only a time, since a moment is in UTC by now
            raise Refusal("has a zone, which this column cannot hold")
        return value.replace(tzinfo=None) if value.tzinfo else value

    return _parsing(type_, parse)


def _uuid(type_: sa.Uuid[Any], dialect: sa.Dialect) -> Conversion:
    return _parsing(type_, uuid.UUID if type_.as_uuid else lambda text: str(uuid.UUID(text)))


def _bytes(cell: Cell) -> bytes:
    if isinstance(cell.value, bytes):
        return cell.value
    return base64.b64decode(text_of(cell), validate=True)


def structure(cell: Cell) -> Cell:
    """A CSV file has a structure as its JSON text."""
    return json_cell(text_of(cell), repr(cell.text)[:80]) if cell.is_csv else cell


def _json(type_: sa.JSON, dialect: sa.Dialect) -> Conversion:
    def read(cell: Cell) -> Any:
        value = structure(cell).plain()
        return sa.JSON.NULL if value is None else value

    return Conversion(type_, read, lambda value: None if value is sa.JSON.NULL else value)


_BY_TYPE: list[tuple[Any, Callable[[Any, sa.Dialect], Conversion]]] = [
    (sa.Enum, _enum),  # this and a set are strings too
    (mysql.SET, _set),
    (sa.String, _text),
    (sa.Boolean, lambda type_, _: _parsing(type_, truth)),
    ((sa.Integer, mysql.YEAR, mysql.BIT), _integer),
    (sa.Float, _float),
    (sa.Numeric, _decimal),
    ((sa.DateTime, sa.Time), _clock),
    (sa.Date, lambda type_, _: _parsing(type_, times.date)),
    (sa.Interval, lambda type_, _: _parsing(type_, times.seconds)),
    (sa.Uuid, _uuid),
    (sa.JSON, _json),
    (sa.types._Binary, lambda type_, _: Conversion(type_, _bytes)),
]
