"""Everything that a run would change, worked out before anything is."""

from __future__ import annotations

from typing import NamedTuple

from .._project.errors import shown
from .choices import Rendered, WantedFile
from .find.selection import Selection
from .find.wanted import Wanted
from .write.changes import PlannedFile
from .write.header import BARE_PACKAGE
from .write.output import Output
from .write.packages import bare_inits, hiding_inits, importing_inits, removals_for

_MOST_LINES = 60_000  # pyright gives up on a file not much longer


class Plan(NamedTuple):
    """`orphans` says why for each file, and `orphaned_mocks` are in files that are still wanted.

    `prunable` are the orphans that no test may need, and `removals` what this run takes away.
    """

    selections: dict[str, Selection]
    files: list[PlannedFile]
    orphans: dict[str, str]
    orphaned_mocks: dict[str, list[str]]
    prunable: set[str]
    removals: list[str]
    warnings: list[str]

    def removes(self, orphan: str, prune: bool) -> bool:
        return orphan in self.removals or (prune and orphan in self.prunable)


def make_plan(wanted: Wanted, texts: dict[str, Rendered], output: Output, prune: bool) -> Plan:
    """`texts` has the text of each wanted file, by its module."""
    selections, orphans = wanted.selections, wanted.orphans
    files = [_planned(file, texts[file.module], selections[file.module]) for file in wanted.files]
    written = [file.path for file in files]
    hiding = hiding_inits(written, output)
    orphans.files |= dict.fromkeys(hiding, "its package has become a module")
    prunable = orphans.files.keys() - orphans.kept
    removals = sorted({*hiding, *(removals_for(prunable, written, output) if prune else ())})
    # An import that fails in a package's file would take the mocks below it along.
    left_over = {*orphans.files, *(output.path_for(m, True) for m in selections if m not in texts)}
    emptied = importing_inits(left_over, written, output)
    emptied |= prunable - set(removals) if prune else set()
    for init in bare_inits(written, emptied, output):
        output.require_replaceable(init)
        files.append(PlannedFile(init, BARE_PACKAGE, output.text(init)))
    return Plan(
        selections, files, orphans.files, orphans.mocks, prunable, removals, wanted.warnings
    )


def _planned(file: WantedFile, rendered: Rendered, selection: Selection) -> PlannedFile:
    mocks = tuple(name for each in selection.choices for name in (each.name, *each.aliases))
    warnings = (*rendered.warnings, *_size_warning(file.path, rendered.text))
    return PlannedFile(file.path, rendered.text, file.current, mocks, warnings)


def _size_warning(path: str, text: str) -> list[str]:
    if text.count("\n") <= _MOST_LINES:
        return []
    return [
        f"{shown(path)}: pyright gives up on files that are much over {_MOST_LINES:,} lines long. "
        "Ask for fewer classes, with `used_in` or `include`"
    ]
