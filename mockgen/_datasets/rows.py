"""The rows of a dataset, with their cells converted for their columns."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import cache
from itertools import chain
from numbers import Number
from typing import Any, NamedTuple

from mockgen_runtime._errors import MisuseError

from .reading.records import BLANK, Cell, Dataset, Rows, unique
from .tables import Table, Tables
from .values import numbers
from .values.refusal import Refusal

__tracebackhide__ = True

MISFITS = (ValueError, ArithmeticError, RecursionError)  # what a conversion raises


class Record(NamedTuple):
    place: str
    table: Table
    values: dict[str, Any]  # by the name of the column
    defaulted: tuple[str, ...]  # the columns whose empty cell stands for their default


def records(
    dataset: Dataset,
    tables: Tables,
    is_ignored: Callable[[Table, str], bool] = lambda table, column: False,
) -> dict[Table, list[Record]]:
    found: dict[Table, list[Record]] = {}
    for part in dataset:
        table = tables.named(part.table, part.rows[0].place if part.rows else part.file)
        found.setdefault(table, []).extend(_converted(part, table, is_ignored))
    return found


def misfit(place: str, table: Table, column: str, written: object, error: Exception) -> MisuseError:
    type_name = type(table.columns[column].type).__name__
    why = error if isinstance(error, Refusal) else f"is no {type_name}"
    return MisuseError(f"{place}: {column} = {repr(written)[:80]} {why}.")


def _converted(
    part: Rows, table: Table, is_ignored: Callable[[Table, str], bool]
) -> Iterator[Record]:
    for name in () if part.rows else part.columns:
        table.column(name, part.file)
    columns: dict[tuple[str, ...], list[str]] = {}  # by how a row writes them
    for place, cells in part.rows:
        if (names := tuple(cells)) not in columns:
            columns[names] = list(unique(((table.column(n, place), n) for n in names), place))

    @cache
    def mark() -> str | None:
        return numbers.decimal_mark(
            cell.text
            for _, cells in part.rows
            for column, cell in zip(columns[tuple(cells)], cells.values(), strict=True)
            if cell.text and _is_number(cell.text, table.conversions[column].kind)
        )

    def reader(column: str) -> Callable[[Cell], Any]:
        read, kind = table.conversions[column].read, table.conversions[column].kind

        def read_number(cell: Cell) -> Any:
            if cell.text and not numbers.is_plain(cell.text) and _is_number(cell.text, kind):
                text = numbers.standard(cell.text, mark, part.separator, kind is int)
                cell = Cell(text, cell.value, cell.is_csv)
            return read(cell)

        return read_number if kind in (int, float, Decimal, Number) else read

    readers = {c: reader(c) for c in set(chain(*columns.values())) if not is_ignored(table, c)}
    for place, cells in part.rows:
        values: dict[str, Any] = {}
        defaulted: tuple[str, ...] = ()
        for column, cell in zip(columns[tuple(cells)], cells.values(), strict=True):
            if column not in readers:
                continue
            if cell.is_csv and not (cell.text and cell.text.strip()):
                if (meant := _blank(cell, table, column)) is None:
                    defaulted += (column,)
                    continue
                cell = meant
            try:
                values[column] = None if cell.value is None else readers[column](cell)
            except MISFITS as error:
                written = cell.plain() if cell.text is None else cell.text
                raise misfit(place, table, column, written, error) from None
        yield Record(place, table, values, defaulted)


def _is_number(text: str, kind: type) -> bool:
    """`Number` is the kind of a column that holds texts too, such as an IP address."""
    if kind is Number:
        return bool(re.fullmatch(r"\s*-?\d+[.,]\d+\s*", text))
    return kind in (int, float, Decimal)


def _blank(cell: Cell, table: Table, name: str) -> Cell | None:
    """What a CSV cell stands for that is empty, or all spaces. None leaves its column out."""
    column = table.columns[name]
    if table.conversions[name].kind is str:
        return cell if cell is not BLANK or column.nullable else Cell("", "")
    if name in table.numbered:
        return None
    has_default = column.default is not None or column.server_default is not None
    return None if has_default and not column.nullable else BLANK
