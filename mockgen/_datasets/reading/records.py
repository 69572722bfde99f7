"""What a dataset's files hold."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

from mockgen_runtime._errors import MisuseError

__tracebackhide__ = True


class Cell(NamedTuple):
    """A value. A structure has no text, and its `value` is a list or a dict of cells."""

    text: str | None  # as it was written
    value: Any  # what it is where no column's type says otherwise
    is_csv: bool = False

    def plain(self) -> Any:
        if isinstance(self.value, dict):
            return {key: cell.plain() for key, cell in self.value.items()}
        if isinstance(self.value, list):
            return [cell.plain() for cell in self.value]
        return self.value


NULL = Cell(None, None)
BLANK = Cell("", None, is_csv=True)  # nothing at all between two separators


class Row(NamedTuple):
    place: str  # the file and the row, for messages
    cells: dict[str, Cell]


class Rows(NamedTuple):
    """What one file has for one table."""

    table: str
    file: str
    rows: list[Row]
    columns: tuple[str, ...] = ()  # of a CSV file's header
    separator: str | None = None  # of a CSV file; empty where it has only one column


Dataset = list[Rows]


def unique(pairs: Iterable[tuple[str, Any]], place: str) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise MisuseError(f"{place}: {key!r} is given twice.")
        found[key] = value
    return found


def spelled(name: str, known: Iterable[str]) -> str | None:
    """The known name that is meant: the same, or else the only one in another letter case."""
    alike = [each for each in known if each.casefold() == name.casefold()]
    return name if name in alike else alike[0] if len(alike) == 1 else None
