"""Emptying tables, less those that must stay."""

from __future__ import annotations

from contextlib import nullcontext
from fnmatch import fnmatchcase

import sqlalchemy as sa

from mockgen_runtime._errors import MisuseError
from mockgen_runtime._text import did_you_mean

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
    start = {name for name in every - kept if name in named or not name.schema}
    # Other schemas may be other people's. Foreign keys lead into them, but up or down, not across:
    # a table is none of ours just because it refers to the same list of countries.
    ups = [(name, key.parent) for name in keys for key in keys[name] if key.parent in every]
    downs = [(parent, name) for name, parent in ups]
    emptied = _reached(start, ups, kept) | _reached(start, downs, kept)
    for name in sorted(every - emptied, key=str):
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


def _reached(start: set[Name], links: list[tuple[Name, Name]], kept: set[Name]) -> set[Name]:
    found = set(start)
    while more := {end for origin, end in links if origin in found} - found - kept:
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
                f"Add {key.parent} to mockgen_db_keep, or have {name} emptied too."
            )
