"""What the commands print."""

from __future__ import annotations

import click

from .._generator.find.selection import Selection
from .._generator.plan import Plan
from .._generator.write.changes import PlannedFile
from .._generator.write.output import Output
from .._project.errors import GenerationError, shown
from .._project.import_name import import_name
from .._project.settings import Settings
from .warnings import by_cause

_MOST_NAMES = 8
_MOST_IMPORT_LINES = 5
_MOST_DIFF_LINES = 200


def report_error(error: GenerationError) -> None:
    click.echo(f"error: {error}", err=True)


def how_to_ask(settings: Settings) -> str:
    package = import_name(settings) or "mocks"
    return (
        "To get a mock, import it in a test. For the class UserRepo in shop.services, write\n\n"
        f"  from {package}.shop.services import MockUserRepo\n\n"
        "and then run `mockgen generate` or `pytest --mockgen=generate`."
    )


class Report:
    def __init__(self, settings: Settings, *, verbose: bool, quiet: bool) -> None:
        self._settings = settings
        self._verbose = verbose
        self._quiet = quiet

    def generated(self, plan: Plan, pruned: bool, is_repeat: bool) -> bool:
        """`is_repeat` is for a later round of --watch, which says only what has changed."""
        mock_files = [file for file in plan.files if file.mocks]
        written = [file for file in mock_files if file.is_outdated]
        self._skipped({} if is_repeat else plan.selections)
        for file in mock_files:
            if file.is_outdated or (self._verbose and not is_repeat):
                more = ", ..." * (len(file.mocks) > _MOST_NAMES)
                names = f"{', '.join(file.mocks[:_MOST_NAMES])}{more}"
                self._say(
                    f"{'wrote' if file.is_outdated else 'kept'} {shown(file.path)}  ({names})"
                )
        for path, why in plan.orphans.items():
            if plan.removes(path, pruned):
                self._say(f"removed {shown(path)}  ({why})")
        if not is_repeat:
            self._warn(_orphan_warnings(plan, pruned))
            self._say_if_empty(plan)
        unchanged = len(mock_files) - len(written)
        if unchanged and not is_repeat:
            self._say(f"{_files(unchanged)} up to date")
        if self._settings.named:
            self._import_lines(written or mock_files * (not is_repeat))
        elif self._settings.configured or not self._settings.used_in:  # or the tests have them
            self._import_lines(written)
        warned = mock_files if self._verbose and not is_repeat else written
        self._warn([*plan.warnings, *(each for file in warned for each in file.warnings)])
        return True

    def checked(self, plan: Plan) -> bool:
        self._skipped(plan.selections)
        outdated = [
            file for file in plan.files if file.is_outdated and file.path not in plan.orphans
        ]
        for file in outdated:
            click.echo(f"{'missing' if file.current is None else 'changed'} {shown(file.path)}")
            if file.current is not None:
                self._say(_diff(file))
        for path, why in plan.orphans.items():
            click.echo(f"orphaned {shown(path)}  ({why})")
        for path, names in plan.orphaned_mocks.items():
            click.echo(f"orphaned in {shown(path)}: {', '.join(names)}  (no test imports it)")
        self._warn(plan.warnings)
        if count := len({*(file.path for file in outdated), *plan.orphans, *plan.orphaned_mocks}):
            words = ["mockgen", "generate", *map(str, self._settings.named)]
            words += ["--prune"] if plan.prunable or plan.orphaned_mocks else []
            click.echo(
                f"{_files(count)} out of date. Run `{' '.join(words)}`, with the same options."
            )
            return False
        if plan.files:
            self._say(f"{_files(sum(bool(file.mocks) for file in plan.files))} up to date")
        self._say_if_empty(plan)
        return True

    def listed(self, selections: dict[str, Selection]) -> None:
        rows = [
            (f"{module}:{choice.qualname}", ", ".join([choice.name, *choice.aliases]))
            for module, selection in selections.items()
            for choice in selection.choices
        ]
        width = max((len(target) for target, _ in rows), default=0)
        for target, names in rows:
            self._say(f"{target:<{width}}  {names}")
        if not selections:
            self._say_how_to_ask()
        self._verbose = self._verbose or not rows
        self._skipped(selections)

    def _say(self, text: str) -> None:
        if not self._quiet:
            click.echo(text)

    def _say_if_empty(self, plan: Plan) -> None:
        if self._settings.used_in and not plan.files and not plan.orphans:
            self._say_how_to_ask()

    def _say_how_to_ask(self) -> None:
        self._say(f"Nothing in {', '.join(self._settings.used_in)} imports a mock yet.")
        self._say(how_to_ask(self._settings))

    def _warn(self, warnings: list[str]) -> None:
        for warning in warnings if self._verbose else by_cause(warnings):
            click.echo(f"warning: {warning}", err=True)

    def _skipped(self, selections: dict[str, Selection]) -> None:
        for module, selection in selections.items() if self._verbose else ():
            for name, reason in selection.skipped:
                self._say(f"skipped {module}:{name}: {reason}")

    def _import_lines(self, files: list[PlannedFile]) -> None:
        package, output = import_name(self._settings), Output(self._settings.output)
        for file in files[:_MOST_IMPORT_LINES] if package else ():
            names = ", ".join(file.mocks[:_MOST_NAMES])
            self._say(f"  from {package}.{output.module_for(file.path)} import {names}")


def _orphan_warnings(plan: Plan, pruned: bool) -> list[str]:
    files = [
        f"{shown(path)}: this is an orphan, as {why}."
        + " --prune removes it." * (path in plan.prunable)
        for path, why in plan.orphans.items()
        if not plan.removes(path, pruned)
    ]
    return files + [
        f"{shown(path)}: no test imports {', '.join(names)}. --prune removes such orphans."
        for path, names in plan.orphaned_mocks.items()
    ]


def _files(count: int) -> str:
    return "1 file is" if count == 1 else f"{count} files are"


def _diff(file: PlannedFile) -> str:
    from difflib import unified_diff

    name = shown(file.path)
    old, new = (file.current or "").split("\n"), file.text.split("\n")
    lines = list(unified_diff(old, new, name, f"{name} (generated now)", lineterm=""))
    more = [f"...and {len(lines) - _MOST_DIFF_LINES} more lines"] * (len(lines) > _MOST_DIFF_LINES)
    return "\n".join(lines[:_MOST_DIFF_LINES] + more)
