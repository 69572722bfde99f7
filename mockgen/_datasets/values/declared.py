"""The types of a MetaData that are made of other types: arrays and TypeDecorators."""

from __future__ import annotations

import datetime as dt
import uuid
from collections.abc import Callable, Iterator
from contextlib import suppress
from decimal import Decimal
from typing import Any

import sqlalchemy as sa

from ..reading.records import Cell
from . import times
from .conversions import Conversion, conversion, structure, text_of, truth, untyped
from .refusal import Refusal


def variant(type_: Any, dialect: sa.Dialect) -> Any:
    """The type that `with_variant` gives this database."""
    return type_._variant_mapping.get(dialect.name, type_)


def declared_conversion(type_: Any, dialect: sa.Dialect) -> Conversion | None:
    type_ = variant(type_, dialect)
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
    inner = variant(type_.load_dialect_impl(dialect), dialect)
    stored = declared_conversion(inner, dialect) or untyped(inner)

    def process(method: Callable[[Any, sa.Dialect], Any], value: Any) -> Any:
        try:
            return method(value, dialect)
        except NotImplementedError:
            return value

    def there_and_back(value: Any) -> Any:
        bound = process(type_.process_bind_param, value)
        if isinstance(bound, Decimal) and stored.kind in (int, Decimal):
            stored.read(Cell(str(bound), bound))  # refuses what the database would round
        if isinstance(bound, float | Decimal) and isinstance(inner, sa.Numeric | sa.Float):
            bound = Decimal(str(bound)) if inner.asdecimal else float(bound)
        return process(type_.process_result_value, bound)

    def meanings(cell: Cell) -> Iterator[Any]:
        try:
            # The length of a text is that of its stored form, which the database checks.
            value = text_of(cell) if stored.kind is str else stored.read(cell)
        except (ValueError, ArithmeticError):
            if cell.text is None:
                yield cell.plain()
            # Such as money that is kept in cents, a time in seconds or a UUID in bytes.
            for parse in (Decimal, times.moment, uuid.UUID):
                with suppress(Exception):
                    guess = parse(text_of(cell))
                    if process(type_.process_bind_param, guess) is not guess:
                        yield guess
            raise
        loaded = value
        with suppress(Exception):  # the decorator's own, where the file does not have its form
            loaded = process(type_.process_result_value, value)
        if isinstance(value, str) and isinstance(loaded, bool):  # as text, `N` would be true
            with suppress(ValueError):
                yield truth(value)
            yield loaded
        # Text that the decorator makes an object of stands for that object.
        if isinstance(value, str) and not isinstance(loaded, str | int | float | None):
            yield loaded
        # A decorator would take a time with no zone for a local one.
        has_zone = getattr(loaded, "tzinfo", None) or getattr(inner, "timezone", False)
        if isinstance(value, dt.datetime) and has_zone:
            yield value.replace(tzinfo=dt.timezone.utc)
        yield from (value, loaded)

    def read(cell: Cell) -> Any:
        for value in meanings(cell):
            with suppress(Exception):
                there_and_back(value)
                break
        return value  # if the decorator takes none, it may yet be what the column gives back

    is_plain = stored.kind in (str, float)

    def found(value: Any) -> Any:
        return stored.found(value) if is_plain and isinstance(value, stored.kind) else value

    def expected(value: Any) -> Any:
        with suppress(Exception):
            value = there_and_back(value)
        return found(value)

    return Conversion(type_, read, expected, found, Decimal if stored.kind is int else stored.kind)
