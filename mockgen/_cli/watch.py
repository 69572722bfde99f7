"""`--watch`."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import suppress

import click
import watchfiles

from .._project.settings import CACHE, Settings
from .._project.workspace import matching

_SUFFIXES = (".py", ".pyi", ".toml", ".ini", ".cfg", ".typed")
_is_no_clutter = watchfiles.DefaultFilter(
    ignore_dirs=[*watchfiles.DefaultFilter.ignore_dirs, CACHE]
)


def _matters(change: watchfiles.Change, path: str) -> bool:
    # A folder that is moved in or out is reported without its files.
    may_be_folder = os.path.basename(path).isidentifier()
    return _is_no_clutter(change, path) and (path.endswith(_SUFFIXES) or may_be_folder)


def keep_generating(
    projects: list[Settings], generate: Callable[[bool], bool], quiet: bool
) -> None:
    """A run that fails is mended by a later edit. Only an interrupt ends this."""
    folders = {folder for each in projects for folder in (each.root, *each.paths)}
    folders.update(
        place for each in projects for entry in each.used_in for place in matching(each.root, entry)
    )
    # Its first timeout shows that it is watching, so no edit during the first run is missed.
    batches = watchfiles.watch(
        *folders,
        watch_filter=_matters,
        rust_timeout=200,
        yield_on_timeout=True,
        ignore_permission_denied=True,
    )
    is_repeat = has_failed = False
    with suppress(KeyboardInterrupt):
        for changes in batches:
            if is_repeat and not changes:
                continue
            has_failed = not generate(is_repeat and not has_failed)
            if not (is_repeat or quiet):
                click.echo("watching for changes; Ctrl-C stops")
            is_repeat = True
