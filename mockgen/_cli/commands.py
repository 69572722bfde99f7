"""The commands and their options."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

import click

from .._generator.run import run, selections
from .._project.config import as_setting
from .._project.errors import GenerationError
from .._project.settings import Options, Settings, for_each_project, settings_for
from .._version import __version__
from .audit import audit
from .progress import progress_line
from .report import Report, report_error

F = TypeVar("F", bound=Callable[..., Any])

OUT_OF_DATE, BAD_INPUT = 1, 2

_OUTPUT = click.option("-o", "--output", metavar="DIR", help="Where mocks go. [tests/mocks]")
_SELECTING = [
    click.argument("targets", nargs=-1, metavar="[TARGET]..."),
    _OUTPUT,
    click.option("-r", "--recursive", is_flag=True, help="Take submodules too."),
    click.option("--include", multiple=True, metavar="GLOB", help="Only classes that match."),
    click.option("--exclude", multiple=True, metavar="GLOB", help="No classes that match."),
    click.option("--path", "paths", multiple=True, metavar="DIR", help="A source root."),
    click.option("--python", metavar="PATH", help="The interpreter whose packages to read."),
    click.option("--python-version", metavar="3.N", help="The version to read the code for."),
    click.option("--no-cache", is_flag=True, help="Neither read nor write .mockgen_cache."),
    click.option("-v", "--verbose", is_flag=True, help="Also say what is skipped, and why."),
]


def _selecting(command: F) -> F:
    for decorate in reversed(_SELECTING):
        command = decorate(command)
    return command


def _options(recursive: bool, no_cache: bool, **others: Any) -> Options:
    return Options(os.getcwd(), recursive=recursive or None, use_cache=not no_cache, **others)


@contextmanager
def _exit_on_bad_input() -> Iterator[None]:
    try:
        yield
    except GenerationError as error:
        report_error(error)
        sys.exit(BAD_INPUT)


def _in_each_project(options: Options, job: Callable[[Settings], bool], quiet: bool) -> int:
    """Gives the worst exit status. One project's trouble does not hold up the others."""
    try:
        projects = for_each_project(options)
    except GenerationError as error:
        report_error(error)
        return BAD_INPUT
    statuses = []
    for each in projects:
        if len(projects) > 1 and not quiet:
            click.echo(f"{as_setting(each.project or each.base, os.curdir)}:")
        try:
            statuses.append(0 if job(settings_for(each)) else OUT_OF_DATE)
        except GenerationError as error:
            report_error(error)
            statuses.append(BAD_INPUT)
    return max(statuses)


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="mockgen", message="%(prog)s %(version)s")
def cli() -> None:
    """Generate typed mocks for Python classes."""


@cli.command()
@_selecting
@click.option("--check", is_flag=True, help="Write nothing. Exit 1 if a file is out of date.")
@click.option("--prune", is_flag=True, help="Delete the mocks that nothing asks for.")
@click.option("--watch", is_flag=True, help="Generate again whenever a source changes.")
@click.option("-q", "--quiet", is_flag=True, help="Print only warnings and errors.")
def generate(
    check: bool, prune: bool, watch: bool, verbose: bool, quiet: bool, **given: Any
) -> None:
    """Write mocks of each TARGET, or all that the tests import or the config lists.

    A TARGET is a module (shop.services), a class (shop.services:UserRepo) or a path.
    """
    if check and watch:
        raise click.UsageError("--check and --watch do not go together.")
    options = _options(**given)

    def once(settings: Settings, is_repeat: bool = False) -> bool:
        with progress_line(not quiet) as progress:
            plan = run(settings, check=check, prune=prune, progress=progress)
        report = Report(settings, verbose=verbose, quiet=quiet)
        return report.checked(plan) if check else report.generated(plan, prune, is_repeat)

    def again(is_repeat: bool) -> bool:
        return not _in_each_project(options, partial(once, is_repeat=is_repeat), quiet or is_repeat)

    if watch:
        from .watch import keep_generating

        with _exit_on_bad_input():
            watched = [settings_for(each) for each in for_each_project(options)]
        keep_generating(watched, again, quiet)
    elif status := _in_each_project(options, once, quiet):
        sys.exit(status)


@cli.command("list")
@_selecting
def list_(verbose: bool, **given: Any) -> None:
    """Show the classes that would be mocked, and write nothing."""

    def once(settings: Settings) -> bool:
        with progress_line(True) as progress:
            found = selections(settings, progress)
        if not found and not settings.used_in:
            raise GenerationError("there is nothing to list. Name a target, or run `mockgen init`.")
        Report(settings, verbose=verbose, quiet=False).listed(found)
        return True

    if status := _in_each_project(_options(**given), once, quiet=False):
        sys.exit(status)


@cli.command()
@click.argument("targets", nargs=-1, metavar="[TARGET]...")
@_OUTPUT
def init(targets: tuple[str, ...], output: str | None) -> None:
    """Add [tool.mockgen] to pyproject.toml, for each TARGET or for what the tests import."""
    from .init import initialize

    with _exit_on_bad_input():
        click.echo(initialize(Options(os.getcwd(), targets, output)))


@cli.command()
@click.argument("paths", nargs=-1, required=True, metavar="PATH...")
@click.option("--write", is_flag=True, help="Change the files. Without it, show a diff.")
@click.option(
    "--verify", is_flag=True, help="Run the tests, and keep only what changes no outcome."
)
@click.option("--python", metavar="PATH", help="The interpreter that runs the tests.")
def migrate(paths: tuple[str, ...], write: bool, verify: bool, python: str | None) -> None:
    """Convert the tests in each PATH from unittest.mock and pytest-mock."""
    from .migrate import run_migration

    with _exit_on_bad_input():
        if not run_migration(paths, python, write, verify):
            sys.exit(BAD_INPUT)


cli.add_command(audit)
