"""JSON and YAML files."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import yaml

from mockgen_runtime._errors import MisuseError

from ..._project.errors import shown
from .records import NULL, Cell, Row, Rows, unique

__tracebackhide__ = True

_CONSTANTS = {None: NULL, True: Cell("true", True), False: Cell("false", False)}
_MOST_VALUES = 5_000_000  # once the aliases of a YAML file are followed
# YAML would make False of the country `NO`, 1116 of the zip code `02134` and 750 of `12:30`.
# Its guess stands only where the value is written much as JSON would have it.
_GUESSES = (":bool", ":int", ":float", ":timestamp", ":value")
_LIKE_JSON = re.compile(r"true|false|-?(0|[1-9]\d*|(?=\.\d))(\.\d*)?(e[-+]?\d+)?", re.IGNORECASE)


def read_json(text: str, path: Path) -> Iterator[Rows]:
    try:
        return _tables(json_cell(text, shown(path)) if text.strip() else NULL, path)
    except ValueError as error:
        raise MisuseError(f"{shown(path)} is not valid JSON: {error}") from None


def json_cell(text: str, place: str) -> Cell:
    def cell(value: Any) -> Cell:
        if isinstance(value, str):
            return Cell(value, value)
        if isinstance(value, Cell):
            return value
        if isinstance(value, list):
            return Cell(None, [cell(item) for item in value])
        return _CONSTANTS.get(value) or Cell(json.dumps(value), value)

    def mapping(pairs: list[tuple[str, Any]]) -> Cell:
        return Cell(None, unique(((key, cell(value)) for key, value in pairs), place))

    def number(kind: type) -> Callable[[str], Cell]:
        return lambda digits: Cell("0" if digits == "-0" else digits, kind(digits))

    return cell(
        json.loads(
            text, object_pairs_hook=mapping, parse_float=number(float), parse_int=number(int)
        )
    )


def read_yaml(text: str, path: Path) -> Iterator[Rows]:
    file = shown(path)
    count = 0
    merged: set[int] = set()

    def cell(node: yaml.Node) -> Cell:
        nonlocal count
        if (count := count + 1) > _MOST_VALUES:
            raise MisuseError(f"{file} has more than {_MOST_VALUES:,} values.")
        if isinstance(node, yaml.SequenceNode):
            return Cell(None, [cell(item) for item in node.value])
        if isinstance(node, yaml.MappingNode):
            if id(node) not in merged:
                line = node.start_mark.line + 1
                unique(((str(key.value), None) for key, _ in node.value), f"{file}:{line}")
                merged.add(id(node))
                loader.flatten_mapping(node)
            return Cell(None, {str(key.value): cell(value) for key, value in node.value})
        if node.tag.endswith(":null"):
            return NULL
        is_text = node.tag.endswith(_GUESSES) and not _LIKE_JSON.fullmatch(node.value)
        return Cell(node.value, node.value if is_text else loader.construct_object(node))

    try:
        loader = yaml.SafeLoader(text)
        root = loader.get_single_node()
        return _tables(cell(root) if root else NULL, path)
    except (yaml.YAMLError, ValueError, KeyError) as error:
        raise MisuseError(f"{file} is not valid YAML: {' '.join(str(error).split())}") from None


def _tables(document: Cell, path: Path) -> Iterator[Rows]:
    file = shown(path)
    tables = {path.stem: document} if isinstance(document.value, list) else document.value
    if not isinstance(tables, dict | None):
        raise MisuseError(f"{file} must be a list of rows, or map table names to such lists.")
    for table, listed in (tables or {}).items():
        if not isinstance(listed.value, list | None):
            raise MisuseError(f"{file}: {table} must be a list of rows.")
        rows = []
        for number, row in enumerate(listed.value or (), 1):
            place = f"{file}, {table} row {number}"
            if row.value and not isinstance(row.value, dict):
                raise MisuseError(f"{place} must map column names to values.")
            if row.value:
                rows.append(Row(place, row.value))
        yield Rows(table, file, rows)
