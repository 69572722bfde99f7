"""The rows of a dataset, with their cells converted for their columns."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from numbers import Number
from typing import Any, NamedTuple

from mockgen_runtime._errors import MisuseError

from .reading.records import BLANK, Cell, Dataset, Rows, unique
from .tables import Table, Tables
from .values import numbers
from .values.refusal import Refusal

__tracebackhide__ = True


class Record(NamedTuple):
    place: str
    table: Table
    values: dict[str, Any]  # by the name of the column
    defaulted: list[str]  # the columns whose empty cell stands for their default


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


@contextmanager
def blaming(place: str, table: Table, column: str, written: object) -> Iterator[None]:
    try:
        yield
    except (ValueError, ArithmeticError, RecursionError) as error:
        type_name = type(table.columns[column].type).__name__
        why = error if isinstance(error, Refusal) else f"is no {type_name}"
        raise MisuseError(f"{place}: {column} = {repr(written)[:80]} {why}.") from None


def _converted(
    part: Rows, table: Table, is_ignored: Callable[[Table, str], bool]
) -> Iterator[Record]:
    for name in () if part.rows else part.columns:
        table.column(name, part.file)
    rows = [
        (place, unique(((table.column(name, place), cell) for name, cell in cells.items()), place))
        for place, cells in part.rows
    ]
    mark = numbers.decimal_mark(
        cell.text
        for _, cells in rows
        for column, cell in cells.items()
        if cell.text and _is_number(cell.text, table.conversions[column].kind)
    )
    for place, cells in rows:
        values, defaulted = {}, []
        for column, cell in cells.items():
            if is_ignored(table, column):
                continue
            if (meant := _unless_blank(cell, table, column)) is None:
                defaulted.append(column)
                continue
            conversion = table.conversions[column]
            with blaming(place, table, column, cell.plain() if cell.text is None else cell.text):
                if meant.text and _is_number(meant.text, conversion.kind):
                    text = numbers.standard(
                        meant.text, mark, part.separator, conversion.kind is int
                    )
                    meant = meant._replace(text=text)
                values[column] = None if meant.value is None else conversion.read(meant)
        yield Record(place, table, values, defaulted)


def _is_number(text: str, kind: type) -> bool:
    """`Number` is the kind of a column that holds texts too, such as an IP address."""
    if kind is Number:
        return bool(re.fullmatch(r"\s*-?\d+[.,]\d+\s*", text))
    return kind in (int, float, Decimal)


def _unless_blank(cell: Cell, table: Table, name: str) -> Cell | None:
    """What a cell stands for. An empty one in a CSV file may leave its column out."""
    is_text = table.conversions[name].kind is str
    if not cell.is_csv or (cell is not BLANK if is_text else (cell.text or "").strip()):
        return cell
    column = table.columns[name]
    if is_text:
        return BLANK if column.nullable else Cell("", "")
    if table.is_numbered(name):
        return None
    has_default = column.default is not None or column.server_default is not None
    return None if has_default and not column.nullable else BLANK
