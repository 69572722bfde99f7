"""Getting a connection from whatever `mockgen_db` gives."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Coroutine
from contextlib import closing
from typing import Any

import sqlalchemy as sa

from mockgen_runtime._errors import MisuseError

__tracebackhide__ = True

Work = Callable[[sa.Connection], None]


def run(database: Any, work: Work, *, commit: bool) -> None:
    """A connection that the user gives is never committed: that is left to its owner."""

    def on_our_own(connection: sa.Connection) -> None:
        work(connection)
        if commit:
            connection.commit()

    if isinstance(database, sa.Connection):
        work(database)
    elif isinstance(database, sa.Engine):
        with database.connect() as connection:
            on_our_own(connection)
    # Known by their attributes, since importing their classes needs greenlet.
    elif hasattr(database, "sync_connection"):
        driver = database.sync_connection.connection.driver_connection
        # An asyncpg connection works only in its own loop, which rests while a hook runs.
        _wait_for(database.run_sync(work), getattr(driver, "_loop", None))
    elif hasattr(database, "sync_engine"):
        _wait_for(_on_async_engine(database, on_our_own))
    else:
        raise MisuseError(
            "mockgen_db must give an SQLAlchemy Engine or Connection, or their async forms, "
            f"but gave {database!r}."
        )


def _wait_for(
    work: Coroutine[Any, Any, None], loop: asyncio.AbstractEventLoop | None = None
) -> None:
    if loop:
        loop.run_until_complete(work)
    else:
        # `asyncio.run` would unset the test's loop, and psycopg cannot use Windows' default one.
        with closing(asyncio.SelectorEventLoop()) as loop:
            loop.run_until_complete(work)


async def _on_async_engine(engine: Any, work: Work) -> None:
    """A connection belongs to the loop that made it, so ours must stay out of the test's pool.

    SQLite's belong to no loop, and a database in memory lives in the pool.
    """
    pool = engine.sync_engine.pool
    if engine.dialect.name != "sqlite":
        engine.sync_engine.pool = pool.recreate()
    try:
        async with engine.connect() as connection:
            await connection.run_sync(work)
    finally:
        if engine.sync_engine.pool is not pool:
            await engine.dispose()
            engine.sync_engine.pool = pool
