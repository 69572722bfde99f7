"""`mockgen migrate`: the diff goes to standard output, and the report to standard error."""

from __future__ import annotations

import difflib
import os
import signal
import sys
from collections import Counter, defaultdict
from collections.abc import Sequence

import click

from .._migrate.run import Migration, migrate
from .._migrate.source import place
from .._project.errors import GenerationError, shown
from .progress import progress_line
from .report import report_error


def run_migration(paths: Sequence[str], python: str | None, write: bool, verify: bool) -> bool:
    """Gives whether every file could be read."""
    # As an exception, a request to stop lets --verify put the files back.
    for name in {"SIGTERM", "SIGHUP", "SIGBREAK"} & vars(signal).keys():
        signal.signal(getattr(signal, name), lambda number, frame: sys.exit(128 + number))
    with progress_line(True) as progress:
        migration = migrate(paths, python, write, verify, progress)
    for source, text in () if write else migration.texts.items():
        click.echo(_diff(shown(source.path), source.data, text), nl=False)
    report = [*_left(migration), *_taken_back(migration), *_remarks(migration, verify)]
    for line in (*report, _summary(migration, write), *_next_steps(migration, write, verify)):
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
            groups[left.reason].append(f"{place(origin.call)}  {left.detail}".rstrip())
    ordered = sorted(groups.items(), key=lambda group: -len(group[1]))
    return [line for why, rows in ordered for line in _section(f"left, {why}", rows)]


def _section(heading: str, rows: list[str]) -> list[str]:
    return [f"{heading} ({len(rows)})", *(f"  {each}" for each in rows), ""] if rows else []


def _taken_back(migration: Migration) -> list[str]:
    rows = []
    for origin, before, after in migration.verdict.findings:
        change = f"{place(origin.call)}  {before.test} {before.word} before, and then {after.word}"
        rows.append("\n    ".join([change, *after.message.splitlines()[:1]]))
    return _section("taken back, since a test's outcome changed", rows)


def _remarks(migration: Migration, verify: bool) -> list[str]:
    converted = migration.plan.converted
    dead = list(dict.fromkeys(place(node) for each in converted for node in each.dead))
    unseen = [place(each.origin.call) for each in converted if verify and not each.is_seen]
    return [
        *_section("never used, so these stubs can go unless they guard against a call", dead),
        *_section("converted from the source alone, since the run did not settle them", unseen),
        *_section(
            "not verified, since their outcome differs from run to run", migration.verdict.unsteady
        ),
    ]


def _summary(migration: Migration, write: bool) -> str:
    plan = migration.plan
    converted = Counter(e.kind for e in (*(each.origin for each in plan.converted), *plan.absorbed))
    total = converted + Counter(each.kind for each in plan.left)
    if not total:
        return "There is no mock of unittest.mock here."
    shares = ", ".join(f"{converted[kind]} of {total[kind]} {kind}" for kind in sorted(total))
    files = f"{len(migration.texts)} file{'s' * (len(migration.texts) != 1)}"
    return f"{'Converted' if write else 'Would convert'} {shares}, in {files}."


def _next_steps(migration: Migration, write: bool, verify: bool) -> list[str]:
    plan, findings = migration.plan, migration.verdict.findings
    steps = {
        migration.advice: migration.advice,
        "Pass --write to change the files.": plan.converted and not write,
        "Pass --verify to run the tests, and convert more from what they show.": not verify
        and plan.left,
        "Run the tests, and read the diff before you commit it.": plan.converted
        and write
        and not verify,
        "Read the diff before you commit it.": plan.converted and write and verify,
        "Look at what was taken back: a mock that took anything may have hidden a bug.": findings,
        "Mend what a reason above asks for and run this again, or convert the rest by hand.": verify
        and plan.left,
    }
    return [f"Next: {step}" for step, applies in steps.items() if applies]
