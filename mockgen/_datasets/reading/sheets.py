"""CSV files, as spreadsheets save them and people type them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from mockgen_runtime._errors import MisuseError

from ..._project.errors import shown
from .records import BLANK, Cell, Row, Rows, spelled, unique

__tracebackhide__ = True

_SEPARATORS = ",;\t|"
_LONGEST_TITLE = 20  # in lines
_INDEX_NAMES = ("", "Unnamed: 0")  # pandas writes the second when it saves such a file again


class _Line(NamedTuple):
    number: int
    texts: list[str]
    quoted: set[int]  # the indexes of those that stood in quotes


def read_csv(text: str, path: Path, columns: list[str]) -> Rows:
    file = shown(path)
    separators = _SEPARATORS
    if declared := re.match(r'\s*"?sep=(.)"?\n', text):  # as Excel can write
        separators, text = declared[1], "\n" * declared[0].count("\n") + text[declared.end() :]
    start, separator = _find_header(text, separators, columns)
    first, *_ = rest = text.split("\n")[start:] or [""]
    is_spaced = 0 < first.count(f"{separator} ") == first.count(separator)  # as people type
    lines = list(_lines("\n" * start + "\n".join(rest), separator, is_spaced, file))
    if not lines:
        raise MisuseError(f"{file} has no header with the names of its columns.")
    header, *body = lines
    names = [name.strip() for name in header.texts]
    while not names[-1]:
        names.pop()
    kept = unique(
        (
            (name, index)
            for index, name in enumerate(names)
            if name in columns or not _is_filler(name, index, body)
        ),
        file,
    )
    # A program that quotes every cell has no way but "" to say that one is empty.
    is_all_quoted = all(len(line.quoted) == len(line.texts) for line in lines)
    rows = []
    for number, (line, texts, quoted) in enumerate(body, 1):
        place = f"{file}, row {number} (line {line})"
        if len(texts) < len(names) or "".join(texts[len(names) :]).strip():
            raise MisuseError(f"{place} has {len(texts)} values for {len(names)} columns.")
        cells = {
            name: Cell(texts[index], texts[index], True)
            if texts[index] or (index in quoted and not is_all_quoted)
            else BLANK
            for name, index in kept.items()
        }
        rows.append(Row(place, cells))
    return Rows(path.stem, file, rows, tuple(kept), separator if len(names) > 1 else "")


def _is_filler(name: str, index: int, body: list[_Line]) -> bool:
    """A column that only numbers the rows, or that holds nothing at all."""
    if index == 0:
        return name in _INDEX_NAMES
    return not name and not any("".join(line.texts[index : index + 1]).strip() for line in body)


def _find_header(text: str, separators: str, columns: list[str]) -> tuple[int, str]:
    """How many lines stand above the one that names most columns, and its separator."""
    top = text.split("\n", _LONGEST_TITLE)[:_LONGEST_TITLE]

    def names(index: int, separator: str) -> list[str]:
        with suppress(MisuseError):
            for line in islice(_lines(top[index], separator, True, ""), 1):
                return [text.strip() for text in line.texts if text.strip()]
        return []

    def score(candidate: tuple[int, str]) -> tuple[int, int, int]:
        index, separator = candidate
        found = names(index, separator)
        known = sum(spelled(name, columns) is not None for name in found)
        return known, -index, top[index].count(separator)

    filled = [index for index, line in enumerate(top) if line.strip(f'{separators} "')]
    if not filled:
        return 0, separators[0]
    # A first line of nothing but columns is the header, whatever the rows below it hold.
    if any(set(names(filled[0], each) or [""]) <= set(columns) for each in separators):
        filled = filled[:1]
    start, separator = max(((index, each) for index in filled for each in separators), key=score)
    # A title is narrower than the table, or set apart. Anything else may be a misspelt header.
    width = len(names(start, separator))
    if start - 1 in filled and any(len(names(i, separator)) >= width for i in range(start)):
        return filled[0], separator
    return start, separator


def _lines(text: str, separator: str, is_spaced: bool, file: str) -> Iterator[_Line]:
    """Those that hold anything.

    The csv module will not do: its limit on a cell's size is a setting of the whole process,
    and before Python 3.13 it cannot tell "" from nothing.
    """
    end, spaces = re.escape(separator) + r"\n", " *(?! )" if is_spaced else ""
    cell = re.compile(rf'{spaces}(?:"([^"]*(?:""[^"]*)*)"|(?!")([^{end}]*))([{end}])')
    bare_line = re.compile(r'([^"\n]*)\n')
    text += "\n"
    position, number = 0, 1
    while position < len(text):
        line = _Line(number, [], set())
        if not is_spaced and (found := bare_line.match(text, position)):
            line.texts.extend(found[1].split(separator))
            position, number = found.end(), number + 1
        else:
            while found := cell.match(text, position):
                if found[1] is not None:
                    line.quoted.add(len(line.texts))
                line.texts.append(found[2] if found[1] is None else found[1].replace('""', '"'))
                position, number = found.end(), number + found[0].count("\n")
                if found[3] == "\n":
                    break
            else:
                raise MisuseError(
                    f"{file}:{number} is not valid CSV: a quote is not closed, or text follows it."
                )
        if "".join(line.texts).strip():
            yield line
