"""Emptying tables, less those that must stay."""

from __future__ import annotations

from contextlib import nullcontext
from fnmatch import fnmatchcase

import sqlalchemy as sa

from mockgen_runtime._errors import MisuseError
from mockgen_runtime._text.source import did_you_mean

from .ordering import parents_first
from .tables import Name, Reference, Tables

__tracebackhide__ = True

# Where migration tools note what they have applied, and PostGIS its coordinate systems.
_TOOL_TABLES = """
    __diesel_schema_migrations __efmigrationshistory _prisma_migrations _sqlx_migrations _yoyo_*
    aerich alembic_version* ar_internal_metadata atlas_schema_revisions databasechangelog*
    django_migrations flyway_schema_history goose_db_version knex_migrations* migrate_version
    migratehistory schema_migrations sequelizemeta spatial_ref_sys yoyo_lock
""".split()

_Keys = dict[Name, list[Reference]]


def clean(tables: Tables, seeded: set[Name], keep: list[str]) -> None:
    """`seeded` are the tables that the test's files name."""
    database = tables.database
    named = {*seeded, *tables.declared}
    schemas = {None, *database.linked_schemas(), *(name.schema for name in named)}
    every = {
        tables.name(schema, table) for schema in schemas for table in database.table_names(schema)
    }
    keys = {name: tables.references(name) for name in sorted(every, key=str)}
    kept = _matching(keep, every, database.inspector.default_schema_name) | {
        name
        for name in every - seeded
        if any(fnmatchcase(name.table.lower(), pattern) for pattern in _TOOL_TABLES)
    }
    emptied = _with_linked({n for n in every - kept if n in named or not n.schema}, keys, kept)
    for name in kept:
        _refuse_if_it_refers(tables, name, [key for key in keys[name] if key.parent in emptied])
    parents = {name: [key.parent for key in keys[name]] for name in keys if name in emptied}
    groups = [[_bare(name) for name in group] for group in reversed(parents_first(parents))]
    with database.keys_unchecked() if any(parents.values()) else nullcontext():
        for _ in range(2):  # a trigger may write to a table that was already emptied
            database.empty(groups)


def _bare(name: Name) -> sa.Table:
    return sa.Table(name.table, sa.MetaData(), schema=name.schema)


def _matching(patterns: list[str], names: set[Name], default_schema: str | None) -> set[Name]:
    found = set()
    for pattern in patterns:
        wanted = pattern.removeprefix(f"{default_schema}.").lower()
        matches = {name for name in names if fnmatchcase(str(name).lower(), wanted)}
        if not matches:  # a slip of the pen would cost the rows that were to be kept
            hint = did_you_mean(pattern, map(str, names))
            raise MisuseError(f"mockgen_db_keep has {pattern!r}, which is no table.{hint}")
        found |= matches
    return found


def _with_linked(start: set[Name], keys: _Keys, kept: set[Name]) -> set[Name]:
    """Other schemas may be other people's, so only foreign keys lead into them."""
    links = [{name, key.parent} for name in keys for key in keys[name]]
    links = [link for link in links if link <= keys.keys() and not link & kept]
    found = set(start)
    while more := {name for link in links if link & found for name in link} - found:
        found |= more
    return found


def _refuse_if_it_refers(tables: Tables, name: Name, keys: list[Reference]) -> None:
    """Its rows would be deleted by a cascade, or be left without their parents."""
    for key in keys:
        filled = (sa.column(column).is_not(None) for column in key.columns)
        query = sa.select(1).select_from(_bare(name)).where(*filled).limit(1)
        if tables.database.connection.scalar(query):
            raise MisuseError(
                f"clean_before keeps {name}, whose rows refer to {key.parent}. "
                f"Add {key.parent} to mockgen_db_keep."
            )
