"""The `mockgen_db` fixture and the dataset markers."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

import pytest

from mockgen_runtime._errors import MisuseError

try:
    import sqlalchemy
    import yaml  # noqa: F401
except ImportError as error:
    raise MisuseError(
        f"Datasets need {error.name}. Install mockgen with its extra, `typed-mockgen[db]`."
    ) from None

from .._datasets import database
from .._datasets.comparing import compare
from .._datasets.files import Dataset, read_datasets
from .._datasets.seeding import insert, remove_all_rows

__tracebackhide__ = True


def embedded_engine(config: pytest.Config) -> AbstractContextManager[sqlalchemy.Engine]:
    return database.embedded(_schema(config))


def _schema(config: pytest.Config) -> database.Schema | None:
    text = config.getini("mockgen_db_schema")
    return database.load_schema(text, config.rootpath) if text else None


def seed(item: pytest.Item) -> None:
    """Runs after the test's fixtures, so that they can make tables. Outer markers come first."""
    engine = _engine(item)
    seeds = [_call(_dataset, item, mark) for mark in reversed(list(item.iter_markers("dataset")))]
    is_cleaning = any(clean_before for _, clean_before in seeds)
    if is_cleaning and not (
        database.is_embedded(engine) or item.config.getini("mockgen_db_allow_clean")
    ):
        raise MisuseError(
            f"clean_before would empty every table of {engine.url!r}, which is not the embedded "
            "database. If that is what you want, set `mockgen_db_allow_clean = true`."
        )
    if seeds:
        with engine.begin() as connection:
            tables = database.tables(connection, _schema(item.config))
            if is_cleaning:
                remove_all_rows(connection, tables)
            insert(connection, tables, [part for dataset, _ in seeds for part in dataset])


def check(item: pytest.Item) -> None:
    for mark in item.iter_markers("expected_dataset"):
        dataset, ignore, contains = _call(_expected_dataset, item, mark)
        with _engine(item).connect() as connection:
            tables = database.tables(connection, _schema(item.config))
            compare(connection, tables, dataset, ignore, contains)


def _engine(item: pytest.Item) -> sqlalchemy.Engine:
    engine = item._request.getfixturevalue("mockgen_db")  # type: ignore[attr-defined]
    if not isinstance(engine, sqlalchemy.Engine):
        raise MisuseError(f"mockgen_db must give an SQLAlchemy Engine, but gave {engine!r}.")
    return engine


def _call(marker: Callable[..., Any], item: pytest.Item, mark: pytest.Mark) -> Any:
    try:
        inspect.signature(marker).bind(item, *mark.args, **mark.kwargs)
    except TypeError as error:
        raise MisuseError(f"Wrong arguments for the {mark.name} marker: {error}.") from None
    return marker(item, *mark.args, **mark.kwargs)


def _dataset(
    item: pytest.Item, file: str | Path, /, *more: str | Path, clean_before: bool = False
) -> tuple[Dataset, bool]:
    return _read(item, [file, *more]), clean_before


def _expected_dataset(
    item: pytest.Item,
    file: str | Path,
    /,
    *more: str | Path,
    ignore: Sequence[str] = (),
    contains: bool = False,
) -> tuple[Dataset, list[str], bool]:
    return (
        _read(item, [file, *more]),
        [ignore] if isinstance(ignore, str) else list(ignore),
        contains,
    )


def _read(item: pytest.Item, names: list[Any]) -> Dataset:
    root = item.config.rootpath
    configured = [root / folder] if (folder := item.config.getini("mockgen_datasets")) else []
    folders = list(
        dict.fromkeys([item.path.parent, item.path.parent / "datasets", *configured, root])
    )
    paths = []
    for name in (
        each for given in names for each in (given if isinstance(given, list) else [given])
    ):
        found = next((each / name for each in folders if (each / name).exists()), None)
        if found is None:
            raise MisuseError(f"There is no dataset {name} in {', '.join(map(str, folders))}.")
        paths.append(found)
    return read_datasets(paths)
