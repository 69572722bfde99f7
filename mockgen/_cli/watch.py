"""`--watch`."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import suppress

import click
import watchfiles

from .._generator.errors import GenerationError
from .._generator.project.settings import CACHE, Settings
from .report import report_error

_SUFFIXES = (".py", ".pyi", ".toml", ".ini", ".cfg", ".typed")
_is_no_clutter = watchfiles.DefaultFilter(
    ignore_dirs=[*watchfiles.DefaultFilter.ignore_dirs, CACHE]
)


def _matters(change: watchfiles.Change, path: str) -> bool:
    # A folder that is moved in or out is reported without its files.
    may_be_folder = os.path.basename(path).isidentifier()
    return _is_no_clutter(change, path) and (path.endswith(_SUFFIXES) or may_be_folder)


def keep_generating(settings: Settings, generate: Callable[[bool], object], quiet: bool) -> None:
    """An error is reported, and mended by a later edit. Only an interrupt ends this."""
    folders = {settings.root, *settings.paths}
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
            try:
                generate(is_repeat and not has_failed)
                has_failed = False
            except GenerationError as error:
                report_error(error)
                has_failed = True
            if not (is_repeat or quiet):
                click.echo("watching for changes; Ctrl-C stops")
            is_repeat = True
