"""The `mockgen_db` fixture and the dataset markers."""

from __future__ import annotations

import gc
import inspect
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

import pytest

from mockgen_runtime._errors import MisuseError, VerificationError

try:
    import sqlalchemy
    import yaml  # noqa: F401
except ImportError as error:
    raise MisuseError(
        f"Datasets need {error.name}. Install mockgen with its extra, `typed-mockgen[db]`."
    ) from None

from .._datasets import seeding
from .._datasets.comparing import compare
from .._datasets.engines import connecting, embedded
from .._datasets.reading.files import read_dataset
from .._datasets.reading.records import Dataset
from .._datasets.tables import Tables
from .._project.errors import shown

__tracebackhide__ = True


def embedded_engine(config: pytest.Config) -> AbstractContextManager[sqlalchemy.Engine]:
    return embedded.embedded(_schema(config))


def _schema(config: pytest.Config) -> embedded.Schema | None:
    text = config.getini("mockgen_db_schema")
    return embedded.load_schema(text, config.rootpath) if text else None


def seed(item: pytest.Item) -> None:
    """Runs after the test's fixtures, so that they can make tables. Outer markers come first."""
    database = _database(item)
    seeds = [_call(_dataset, item, mark) for mark in reversed(list(item.iter_markers("dataset")))]

    def work(tables: Tables) -> None:
        dataset = read_dataset([path for paths, _ in seeds for path in paths], tables.columns_of)
        if clean_before := any(clean_before for _, clean_before in seeds):
            _refuse_unless_allowed(item, tables.database.connection.engine)
        keep = " ".join(item.config.getini("mockgen_db_keep")).replace(",", " ").split()
        seeding.seed(tables, dataset, clean_before, keep)

    # With --setup-plan no fixture runs, so there is no database.
    if seeds and not item.config.getoption("setupplan", False):
        _run(item, database, work, commit=True)


def _refuse_unless_allowed(item: pytest.Item, engine: sqlalchemy.Engine) -> None:
    if not (embedded.is_embedded(engine) or item.config.getini("mockgen_db_allow_clean")):
        raise MisuseError(
            f"clean_before would empty every table of {engine.url!r}, which is not the embedded "
            "database. If that is what you want, set `mockgen_db_allow_clean = true`."
        )


def check(item: pytest.Item) -> None:
    def work(tables: Tables) -> None:
        for mark in item.iter_markers("expected_dataset"):
            paths, ignore, contains = _call(_expected_dataset, item, mark)
            dataset: Dataset = []
            for path in paths:
                if not (parts := read_dataset([path], tables.columns_of)):
                    raise MisuseError(
                        f"{shown(path)} names no table, so any database would pass. "
                        "To expect an empty table, write `users: []`."
                    )
                dataset += parts
            compare(tables, dataset, ignore, contains)

    if item.get_closest_marker("expected_dataset"):
        _run(item, _database(item), work, commit=False)


def _database(item: pytest.Item) -> object:
    return item._request.getfixturevalue("mockgen_db")  # type: ignore[attr-defined]


def _run(item: pytest.Item, database: object, work: Callable[[Tables], None], commit: bool) -> None:
    was_collecting = gc.isenabled()
    gc.disable()  # it would spend a third of the time on rows, none of which is garbage
    try:
        connecting.run(
            database,
            lambda connection: work(Tables(connection, _schema(item.config))),
            commit=commit,
        )
    except (MisuseError, VerificationError) as error:
        raise error.with_traceback(None) from None  # the frames of asyncio say nothing
    except sqlalchemy.exc.DBAPIError as error:  # such as a deferred constraint, at the commit
        raise MisuseError(
            f"The database refuses the datasets of {item.name}: {error.orig}"
        ) from None
    finally:
        if was_collecting:
            gc.enable()


def _call(marker: Callable[..., Any], item: pytest.Item, mark: pytest.Mark) -> Any:
    try:
        inspect.signature(marker).bind(item, *mark.args, **mark.kwargs)
    except TypeError as error:
        raise MisuseError(f"Wrong arguments for the {mark.name} marker: {error}.") from None
    return marker(item, *mark.args, **mark.kwargs)


def _dataset(
    item: pytest.Item, file: str | Path, /, *more: str | Path, clean_before: bool = False
) -> tuple[list[Path], bool]:
    return _find(item, [file, *more]), clean_before


def _expected_dataset(
    item: pytest.Item,
    file: str | Path,
    /,
    *more: str | Path,
    ignore: Sequence[str] = (),
    contains: bool = False,
) -> tuple[list[Path], list[str], bool]:
    return (
        _find(item, [file, *more]),
        [ignore] if isinstance(ignore, str) else list(ignore),
        contains,
    )


def _find(item: pytest.Item, names: list[Any]) -> list[Path]:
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
    return paths
