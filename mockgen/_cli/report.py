"""What the commands print."""

from __future__ import annotations

import os

import click

from .._generator.errors import GenerationError, shown
from .._generator.pipeline.plan import Plan, PlannedFile
from .._generator.pipeline.selection import Selection
from .._generator.project.settings import Settings
from .._generator.project.targets import is_dotted_name

_MOST_NAMES = 8
_MOST_IMPORT_LINES = 5
_MOST_WARNINGS = 20
_MOST_DIFF_LINES = 200


def report_error(error: GenerationError) -> None:
    click.echo(f"error: {error}", err=True)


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
            if pruned:
                self._say(f"removed {shown(path)}  ({why})")
            elif not is_repeat:
                self._warn([f"{shown(path)} is an orphan: {why}. --prune removes it."])
        unchanged = len(mock_files) - len(written)
        if unchanged and not is_repeat:
            self._say(f"{_files(unchanged)} up to date")
        for file in (written or mock_files * bool(self._settings.named and not is_repeat))[
            :_MOST_IMPORT_LINES
        ]:
            self._import_line(file)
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
        self._warn(plan.warnings)
        if count := len(outdated) + len(plan.orphans):
            words = ["mockgen", "generate", *map(str, self._settings.named)]
            words += ["--prune"] if plan.orphans else []
            click.echo(
                f"{_files(count)} out of date. Run `{' '.join(words)}`, with the same options."
            )
            return False
        self._say(f"{_files(sum(bool(file.mocks) for file in plan.files))} up to date")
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
        self._verbose = self._verbose or not rows
        self._skipped(selections)

    def _say(self, text: str) -> None:
        if not self._quiet:
            click.echo(text)

    def _warn(self, warnings: list[str]) -> None:
        shown_ones = warnings if self._verbose else warnings[:_MOST_WARNINGS]
        for warning in shown_ones:
            click.echo(f"warning: {warning}", err=True)
        if more := len(warnings) - len(shown_ones):
            click.echo(f"warning: and {more} more, which --verbose shows", err=True)

    def _skipped(self, selections: dict[str, Selection]) -> None:
        for module, selection in selections.items() if self._verbose else ():
            for name, reason in selection.skipped:
                self._say(f"skipped {module}:{name}: {reason}")

    def _import_line(self, file: PlannedFile) -> None:
        settings = self._settings
        roots = (
            r for r in (settings.root, *settings.paths) if file.path.startswith(os.path.join(r, ""))
        )
        for top in (max(roots, key=len, default=None), os.path.dirname(settings.output)):
            stem = os.path.relpath(file.path, top or os.sep).removesuffix(".py")
            module = stem.replace(os.sep, ".").removesuffix(".__init__")
            if top and is_dotted_name(module):
                self._say(f"  from {module} import {', '.join(file.mocks[:_MOST_NAMES])}")
                return


def _files(count: int) -> str:
    return "1 file is" if count == 1 else f"{count} files are"


def _diff(file: PlannedFile) -> str:
    from difflib import unified_diff

    name = shown(file.path)
    old, new = (file.current or "").split("\n"), file.text.split("\n")
    lines = list(unified_diff(old, new, name, f"{name} (generated now)", lineterm=""))
    more = [f"...and {len(lines) - _MOST_DIFF_LINES} more lines"] * (len(lines) > _MOST_DIFF_LINES)
    return "\n".join(lines[:_MOST_DIFF_LINES] + more)
