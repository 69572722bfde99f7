"""`mockgen migrate`: the diff goes to standard output, and the report to standard error."""

from __future__ import annotations

import difflib
import os
import signal
import sys
from collections import Counter, defaultdict
from collections.abc import Sequence
from importlib.util import find_spec
from typing import TYPE_CHECKING

import click

from .._project.errors import GenerationError, shown
from .progress import progress_line
from .report import report_error

if TYPE_CHECKING:
    from .._migrate.run import Migration


def run_migration(paths: Sequence[str], python: str | None, write: bool, verify: bool) -> bool:
    """Gives whether every file could be read."""
    if find_spec("libcst") is None:
        raise GenerationError(
            "migrate needs libcst. Install mockgen with its extra, `typed-mockgen[migrate]`."
        )
    from .._migrate.run import migrate

    # As an exception, a request to stop lets --verify put the files back.
    for name in {"SIGTERM", "SIGHUP"} & vars(signal).keys():
        signal.signal(getattr(signal, name), lambda number, frame: sys.exit(128 + number))
    with progress_line(True) as progress:
        migration = migrate(paths, python, write, verify, progress)
    for source, text in () if write else migration.texts.items():
        click.echo(_diff(shown(source.path).replace(os.sep, "/"), source.data, text), nl=False)
    report = [*_left(migration), *_taken_back(migration), *_unsteady(migration)]
    for line in (*report, _summary(migration, write, verify)):
        click.echo(line, err=True)
    for error in migration.skipped:
        report_error(GenerationError(f"{error} (skipped)"))
    return not migration.skipped


def _diff(path: str, old: bytes, new: bytes) -> bytes:
    """In the file's own bytes, so that `git apply` takes it."""
    before, after = (os.fsencode(f"{side}/{path}") for side in "ab")
    lines = difflib.diff_bytes(
        difflib.unified_diff, old.splitlines(True), new.splitlines(True), before, after
    )
    ending = b"\n\\ No newline at end of file\n"
    return b"".join(line if line.endswith((b"\n", b"\r")) else line + ending for line in lines)


def _left(migration: Migration) -> list[str]:
    groups: dict[str, list[str]] = defaultdict(list)
    found = {each.origin for each in migration.verdict.findings}
    for origin, left in migration.plan.left.items():
        if origin not in found:
            groups[left.reason].append(f"  {origin.place}  {left.detail}".rstrip())
    ordered = sorted(groups.items(), key=lambda group: -len(group[1]))
    return [line for why, rows in ordered for line in (f"left, {why} ({len(rows)})", *rows, "")]


def _taken_back(migration: Migration) -> list[str]:
    lines = []
    for origin, before, after in migration.verdict.findings:
        lines.append(f"  {origin.place}  {before.name} {before.word} before, and then {after.word}")
        if after.message:
            lines.append(f"    {after.message}")
    heading = f"taken back, since a test's outcome changed ({len(migration.verdict.findings)})"
    return [heading, *lines, ""] if lines else []


def _unsteady(migration: Migration) -> list[str]:
    rows = [f"  {name}" for name in migration.verdict.unsteady]
    heading = f"not verified, since their outcome differs from run to run ({len(rows)})"
    return [heading, *rows, ""] if rows else []


def _summary(migration: Migration, write: bool, verify: bool) -> str:
    converted = Counter(each.origin.kind for each in migration.plan.converted)
    total = converted + Counter(each.kind for each in migration.plan.left)
    if not total:
        return "There is no mock of unittest.mock here."
    shares = ", ".join(f"{converted[kind]} of {total[kind]} {kind}" for kind in sorted(total))
    files = f"{len(migration.texts)} file{'s' * (len(migration.texts) != 1)}"
    text = f"{'Converted' if write else 'Would convert'} {shares}, in {files}."
    if converted and not write:
        text += " Pass --write to do so."
    if migration.plan.doubted and not verify:
        text += f" --verify would try {migration.plan.doubted} more."
    return text
