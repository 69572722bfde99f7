"""Emptying tables, less those that must stay."""

from __future__ import annotations

from contextlib import nullcontext
from fnmatch import fnmatchcase

import sqlalchemy as sa

from mockgen_runtime._errors import MisuseError
from mockgen_runtime._text import did_you_mean

from .engines.database import Database, Name, Reference
from .ordering import parents_first
from .tables import Tables

__tracebackhide__ = True

# Where migration tools note what they have applied, and PostGIS its coordinate systems.
_TOOL_TABLES = """
    __diesel_schema_migrations __efmigrationshistory _prisma_migrations _sqlx_migrations _yoyo_*
    aerich alembic_version* ar_internal_metadata atlas_schema_revisions databasechangelog*
    django_migrations flyway_schema_history goose_db_version knex_migrations* migrate_version
    migratehistory schema_migrations sequelizemeta spatial_ref_sys yoyo_lock
""".split()

Links = list[tuple[Name, Name]]


def clean(tables: Tables, seeded: set[Name], keep: list[str]) -> None:
    """`seeded` are the tables that the test's files name."""
    database = tables.database
    named = {*seeded, *tables.declared}
    every = database.tables(name.schema for name in named)
    wholes = database.partitions()
    parts = [(whole, part) for part, whole in wholes.items()]
    keys = {name: database.references(name) for name in sorted(every, key=str)}
    kept = _matching(keep, every - wholes.keys(), database) | {
        name
        for name in every - seeded - wholes.keys()
        if any(fnmatchcase(name.table.lower(), pattern) for pattern in _TOOL_TABLES)
    }
    kept = _reached(kept, parts, set())
    start = {name for name in every - kept if name in named or not (name.schema or name in wholes)}
    # Other schemas may be other people's. Foreign keys lead into them, but up or down, not across:
    # a table is none of ours just because it refers to the same list of countries.
    ups = [(name, key.parent) for name in keys for key in keys[name] if key.parent in every]
    downs = [(parent, name) for name, parent in ups]
    emptied = _reached(start, ups + parts, kept) | _reached(start, downs + parts, kept)
    for name in sorted(every - emptied, key=str):
        for key in keys[name]:
            is_own = name not in wholes or key not in keys[wholes[name]]
            if key.parent in emptied and is_own:
                _refuse_if_it_refers(database, name, key)
    before = database.gauges(every - emptied)
    _empty(database, emptied, ups, wholes)
    if lost := [name for name, now in database.gauges(set(before)).items() if now < before[name]]:
        raise MisuseError(
            f"clean_before keeps {min(map(str, lost))}, but a trigger, a rule or a cascade deletes "
            "its rows as another table is emptied. Add the other table to mockgen_db_keep, or have "
            "this one emptied too."
        )


def _empty(database: Database, names: set[Name], ups: Links, wholes: dict[Name, Name]) -> None:
    def top(name: Name) -> Name:
        """A partition is emptied through its table, whose privileges and policies then hold."""
        return top(wholes[name]) if wholes.get(name) in names else name

    parents: dict[Name, list[Name]] = {top(name): [] for name in sorted(names, key=str)}
    for name, parent in ups:
        if name in names:
            parents[top(name)].append(top(parent))
    groups = parents_first(parents)[::-1]
    with database.keys_unchecked() if any(parents.values()) else nullcontext():
        for _ in range(2):  # a trigger may write to a table that was already emptied
            database.empty(groups)


def _matching(patterns: list[str], names: set[Name], database: Database) -> set[Name]:
    """A table is kept by any name that reaches it."""

    def spellings(name: Name) -> list[str]:
        schemas = {None, name.schema or database.default_schema, *database.translations}
        reaching = (each for each in schemas if database.resolve(each, name.table) == name)
        return [str(name), *(str(Name(each, name.table)) for each in reaching)]

    known = [(each.lower(), name) for name in names for each in spellings(name)] if patterns else []
    found = set()
    for pattern in patterns:
        wanted = {pattern.lower(), pattern.removeprefix(f"{database.current_schema}.").lower()}
        matches = {name for text, name in known if any(fnmatchcase(text, w) for w in wanted)}
        if not matches:  # a slip of the pen would cost the rows that were to be kept
            hint = did_you_mean(pattern, map(str, names))
            raise MisuseError(f"mockgen_db_keep has {pattern!r}, which is no table.{hint}")
        found |= matches
    return found


def _reached(start: set[Name], links: Links, kept: set[Name]) -> set[Name]:
    found = set(start)
    while more := {end for origin, end in links if origin in found} - found - kept:
        found |= more
    return found


def _refuse_if_it_refers(database: Database, name: Name, key: Reference) -> None:
    """Its rows would be deleted by a cascade, or be left without their parents."""
    if database.has_row(name, *(sa.column(column).is_not(None) for column in key.columns)):
        raise MisuseError(
            f"clean_before keeps {name}, whose rows refer to {key.parent}. "
            f"Add {key.parent} to mockgen_db_keep, or have {name} emptied too."
        )
