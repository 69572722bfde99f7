"""Reading JSON, YAML and CSV files into rows. Values stay as written, for now."""

from __future__ import annotations

import codecs
import csv
import io
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from mockgen_runtime._errors import MisuseError

from .._generator.errors import shown

__tracebackhide__ = True

LARGEST_FILE = 50_000_000
_MOST_VALUES = 5_000_000  # once the aliases of a YAML file are followed
_DELIMITERS = ",;\t"


class Cell(NamedTuple):
    """`text` is a single value as it was written. `value` is what the format would make of it."""

    text: str | None
    value: Any
    is_csv: bool = False
    has_decimal_comma: bool = False


class Row(NamedTuple):
    place: str  # the file and the row, for messages
    cells: dict[str, Cell]


class Rows(NamedTuple):
    table: str
    file: str
    rows: list[Row]
    columns: tuple[str, ...] = ()  # of a CSV file's header


Dataset = list[Rows]


def read_datasets(paths: list[Path]) -> Dataset:
    found: Dataset = []
    for path in paths:
        files = (
            sorted(p for p in path.iterdir() if p.suffix.lower() == ".csv")
            if path.is_dir()
            else [path]
        )
        if not files:
            raise MisuseError(f"{shown(path)} holds no CSV files.")
        for file in files:
            reader = _READERS.get(file.suffix.lower())
            if reader is None:
                raise MisuseError(f"{shown(file)} is no dataset: use .json, .yaml, .yml or .csv.")
            try:
                found += reader(read_text(file), file)
            except RecursionError:
                raise MisuseError(f"{shown(file)} is nested too deeply.") from None
    return found


def read_text(path: Path) -> str:
    if path.stat().st_size > LARGEST_FILE:
        raise MisuseError(f"{shown(path)} is larger than 50 MB, the limit for a dataset.")
    content = path.read_bytes()
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in content:
        raise MisuseError(f"{shown(path)} is saved as UTF-16 or UTF-32. Save it as UTF-8.")
    try:
        return content.decode("utf-8-sig").replace("\r\n", "\n").replace("\r", "\n")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise MisuseError(f"{shown(path)}:{line} is not valid UTF-8. Save it as UTF-8.") from None


def _unique(pairs: list[tuple[str, Any]], place: str) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise MisuseError(f"{place}: {key!r} is given twice.")
        found[key] = value
    return found


def _tables(document: Any, file: str) -> Iterator[Rows]:
    if not isinstance(document, dict):
        raise MisuseError(f"{file} must map table names to lists of rows.")
    for table, listed in document.items():
        if not isinstance(listed, (list, type(None))):
            raise MisuseError(f"{file}: {table} must be a list of rows.")
        rows = []
        for number, row in enumerate(listed or (), 1):
            place = f"{file}, {table} row {number}"
            if row and not isinstance(row, dict):
                raise MisuseError(f"{place} must map column names to values.")
            rows += [Row(place, {name: _cell(value) for name, value in row.items()})] if row else []
        yield Rows(table, file, rows)


def _cell(written: Any) -> Cell:
    if isinstance(written, Cell):
        return written
    if isinstance(written, (dict, list)):
        return Cell(None, _plain(written))
    return Cell(
        written if isinstance(written, str) or written is None else json.dumps(written), written
    )


def _plain(written: Any) -> Any:
    if isinstance(written, dict):
        return {key: _plain(value) for key, value in written.items()}
    if isinstance(written, list):
        return [_plain(item) for item in written]
    return written.value if isinstance(written, Cell) else written


def _json(text: str, path: Path) -> Iterator[Rows]:
    try:
        document = json.loads(
            text,
            object_pairs_hook=lambda pairs: _unique(pairs, shown(path)),
            parse_float=lambda digits: Cell(digits, float(digits)),
        )
    except ValueError as error:
        raise MisuseError(f"{shown(path)} is not valid JSON: {error}") from None
    return _tables(document, shown(path))


def _yaml(text: str, path: Path) -> Iterator[Rows]:
    """YAML's own guesses would turn the country `NO` into False and the code `010` into 8."""
    file = shown(path)
    count = 0

    def read(node: yaml.Node) -> Any:
        nonlocal count
        if (count := count + 1) > _MOST_VALUES:
            raise MisuseError(f"{file} has more than {_MOST_VALUES:,} values.")
        if isinstance(node, yaml.SequenceNode):
            return [read(item) for item in node.value]
        if isinstance(node, yaml.MappingNode):
            _unique(
                [(str(key.value), None) for key, _ in node.value if id(node) not in merged],
                f"{file}:{node.start_mark.line + 1}",
            )
            merged.add(id(node))
            loader.flatten_mapping(node)
            return {str(key.value): read(value) for key, value in node.value}
        if node.tag.endswith(":null"):
            return None
        is_text = node.tag.endswith((":timestamp", ":value"))
        return Cell(node.value, node.value if is_text else loader.construct_object(node))

    merged: set[int] = set()
    try:
        loader = yaml.SafeLoader(text)
        root = loader.get_single_node()
        document = read(root) if root else {}
    except (yaml.YAMLError, ValueError) as error:
        raise MisuseError(f"{file} is not valid YAML: {' '.join(str(error).split())}") from None
    return _tables(document, file)


def _csv(text: str, path: Path) -> Iterator[Rows]:
    file = shown(path)
    first = next((line for line in text.split("\n") if line.strip(f'{_DELIMITERS} "')), "")
    is_declared = first.startswith("sep=") and len(first) == 5  # as Excel can write
    delimiter = first[4] if is_declared else max(_DELIMITERS, key=first.count)
    is_spaced = 0 < first.count(f"{delimiter} ") == first.count(delimiter)  # as people type
    reader = csv.reader(
        io.StringIO(text), delimiter=delimiter, skipinitialspace=is_spaced, strict=True
    )
    try:
        lines = [(reader.line_num, cells) for cells in reader if "".join(cells).strip()]
    except csv.Error as error:
        raise MisuseError(f"{file}:{reader.line_num} is not valid CSV: {error}") from None
    if len(lines) <= is_declared:
        raise MisuseError(f"{file} has no header with the names of its columns.")
    (_, header), *body = lines[is_declared:]
    names = [name.strip() for name in header]
    while not names[-1]:
        names.pop()
    _unique([(name, None) for name in names], file)
    rows = []
    for number, (line, values) in enumerate(body, 1):
        place = f"{file}, row {number} (line {line})"
        if len(values) < len(names) or "".join(values[len(names) :]).strip():
            raise MisuseError(f"{place} has {len(values)} values for {len(names)} columns.")
        cells = (Cell(value, value, True, delimiter == ";") for value in values)
        rows.append(Row(place, dict(zip(names, cells, strict=False))))
    yield Rows(path.stem, file, rows, tuple(names))


_READERS = {".json": _json, ".yaml": _yaml, ".yml": _yaml, ".csv": _csv}
