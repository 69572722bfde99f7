"""Choosing a file's reader."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from mockgen_runtime._errors import MisuseError

from ..._project.errors import shown
from .decoding import read_text
from .documents import read_json, read_yaml
from .records import Dataset
from .sheets import read_csv

__tracebackhide__ = True


def read_dataset(paths: list[Path], columns_of: Callable[[str], list[str]]) -> Dataset:
    """`columns_of` gives the columns of a table, by which a CSV file's header is found."""
    found: Dataset = []
    for file in (file for path in paths for file in _files(path)):
        suffix = file.suffix.lower()
        if suffix in (".csv", ".tsv"):
            found.append(read_csv(read_text(file), file, columns_of(file.stem)))
        elif suffix in (".json", ".yaml", ".yml"):
            try:
                found += (read_json if suffix == ".json" else read_yaml)(read_text(file), file)
            except RecursionError:
                raise MisuseError(f"{shown(file)} is nested too deeply.") from None
        else:
            raise MisuseError(f"{shown(file)} is no dataset: use .json, .yaml, .yml, .csv or .tsv.")
    return found


def _files(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    files = sorted(each for each in path.iterdir() if each.suffix.lower() == ".csv")
    if not files:
        raise MisuseError(f"{shown(path)} holds no CSV files.")
    return files
