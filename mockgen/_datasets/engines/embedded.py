"""The embedded database, and the schema that it is given."""

from __future__ import annotations

import importlib
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any
from weakref import WeakSet

import sqlalchemy as sa

from mockgen_runtime._errors import MisuseError

from ..._project.errors import shown
from ..reading.decoding import read_text

__tracebackhide__ = True

Schema = sa.MetaData | Path

_embedded: WeakSet[sa.Engine] = WeakSet()


def load_schema(text: str, root: Path) -> Schema:
    """From the path of an SQL script, or from `module:name` of a MetaData or a declarative base."""
    if (root / text).is_file():
        return root / text
    module, colon, name = text.partition(":")
    if not colon:
        raise MisuseError(f"mockgen_db_schema: there is no file {text}, and it is no module:name.")
    try:
        found: Any = importlib.import_module(module)
        for part in name.split("."):
            found = getattr(found, part)
    except (ImportError, AttributeError) as error:
        raise MisuseError(f"mockgen_db_schema: cannot load {text}: {error}") from None
    metadata = getattr(found, "metadata", found)
    if not isinstance(metadata, sa.MetaData):
        raise MisuseError(f"mockgen_db_schema: {text} is no SQLAlchemy MetaData.")
    return metadata


@contextmanager
def embedded(schema: Schema | None) -> Iterator[sa.Engine]:
    """A file and not memory, so that connections and threads have transactions of their own."""
    with tempfile.TemporaryDirectory(prefix="mockgen-", ignore_cleanup_errors=True) as folder:
        path = str(Path(folder, "test.db"))
        engine = sa.create_engine(sa.URL.create("sqlite", database=path))
        sa.event.listen(engine, "connect", _set_up)
        _embedded.add(engine)
        try:
            if isinstance(schema, Path):
                _run_script(schema, path)
            elif schema is not None:
                schema.create_all(engine)
            yield engine
        finally:
            engine.dispose()


def _set_up(connection: Any, record: object = None) -> None:
    connection.executescript("PRAGMA foreign_keys = ON; PRAGMA synchronous = OFF;")


def _run_script(script: Path, path: str) -> None:
    with closing(sqlite3.connect(path)) as connection:
        _set_up(connection)
        try:
            connection.executescript(read_text(script))
        except sqlite3.Error as error:
            raise MisuseError(f"{shown(script)}: SQLite refuses this script: {error}") from None


def is_embedded(engine: sa.Engine) -> bool:
    return engine in _embedded
