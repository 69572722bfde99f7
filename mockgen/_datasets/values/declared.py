"""The types of a MetaData that are made of other types: arrays and TypeDecorators."""

from __future__ import annotations

import datetime as dt
import enum
from collections.abc import Callable, Iterator
from contextlib import suppress
from decimal import Decimal
from typing import Any

import sqlalchemy as sa

from ..reading.records import Cell
from .conversions import Conversion, conversion, member, structure, text_of, untyped
from .refusal import Refusal

# The types that a decorator may name as its `python_type`.
_NAMED = (
    sa.Boolean,
    sa.Integer,
    sa.Double,
    sa.Numeric,
    sa.DateTime,
    sa.Date,
    sa.Time,
    sa.Interval,
    sa.Uuid,
)


def declared_conversion(type_: Any, dialect: sa.Dialect) -> Conversion | None:
    type_ = type_._variant_mapping.get(dialect.name, type_)
    if found := conversion(type_, dialect):
        return found
    if isinstance(type_, sa.TypeDecorator):
        return _decorated(type_, dialect)
    if isinstance(type_, sa.ARRAY) and (item := declared_conversion(type_.item_type, dialect)):
        return Conversion(
            type_,
            lambda cell: read_array(cell, item),
            lambda values: each(item.expected, values),
            lambda values: each(item.found, values),
        )
    return None


def read_array(cell: Cell, item: Conversion) -> list[Any]:
    with suppress(ValueError):
        cell = structure(cell)
    if not isinstance(cell.value, list):
        raise Refusal('is no list. Write it like ["a", "b"]')
    has_rows = not isinstance(item.type_, sa.JSON)  # there, an inner list is one value

    def read(inner: Cell) -> Any:
        if has_rows and isinstance(inner.value, list):
            return read_array(inner, item)
        return None if inner.value is None else item.read(inner)

    return list(map(read, cell.value))


def each(function: Callable[[Any], Any], values: Any) -> Any:
    if isinstance(values, list | tuple):
        return [each(function, value) for value in values]
    return None if values is None else function(values)


def _decorated(type_: sa.TypeDecorator[Any], dialect: sa.Dialect) -> Conversion:
    """A file has the application's value, so it goes through the decorator like any other."""
    inner = type_.load_dialect_impl(dialect)
    stored = declared_conversion(inner, dialect) or untyped(inner)

    def process(method: Callable[[Any, sa.Dialect], Any], value: Any) -> Any:
        try:
            return method(value, dialect)
        except NotImplementedError:
            return value

    def there_and_back(value: Any) -> Any:
        bound = process(type_.process_bind_param, value)
        return process(type_.process_result_value, bound)

    def meanings(cell: Cell) -> Iterator[Any]:
        if named := _named(type_, dialect):
            with suppress(ValueError, ArithmeticError):
                yield named(cell)
        try:
            # The length of a text is that of its stored form, which the database checks.
            value = text_of(cell) if stored.kind is str else stored.read(cell)
        except (ValueError, ArithmeticError):
            if cell.text is None:
                yield cell.plain()
            elif stored.kind is int:  # such as money that is kept in cents
                yield Decimal(cell.text)
            raise
        loaded = value
        with suppress(Exception):  # the decorator's own, where the file does not have its form
            loaded = process(type_.process_result_value, value)
        # Text that the decorator makes an object of stands for that object.
        if isinstance(value, str) and not isinstance(loaded, str | int | float | None):
            yield loaded
        # A decorator would take a time with no zone for a local one.
        if isinstance(value, dt.datetime) and getattr(loaded, "tzinfo", None):
            yield value.replace(tzinfo=dt.timezone.utc)
        yield from (value, loaded)

    def read(cell: Cell) -> Any:
        for value in meanings(cell):
            try:
                there_and_back(value)
            except Exception as error:
                reason = repr(error)
            else:
                return value
        raise Refusal(f"is refused by {type(type_).__name__}: {reason}")

    if isinstance(type_, sa.PickleType):
        return Conversion(type_, Cell.plain)
    return Conversion(
        type_, read, there_and_back, kind=Decimal if stored.kind is int else stored.kind
    )


def _named(type_: sa.TypeDecorator[Any], dialect: sa.Dialect) -> Callable[[Cell], Any] | None:
    """How to read the decorator's `python_type`, if it says that it has one."""
    if type(type_).python_type is sa.TypeDecorator.python_type:
        return None
    kind = type_.python_type
    if isinstance(kind, enum.EnumMeta):
        return lambda cell: member(kind, text_of(cell))
    plain: Any = next((each() for each in _NAMED if each().python_type is kind), None)
    found = conversion(plain, dialect)
    return found.read if found else None
