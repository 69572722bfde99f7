"""A run in each project, summed up for `mockgen.generate`."""

from __future__ import annotations

from pathlib import Path

from .._project.settings import Options, for_each_project, settings_for
from .run import run


def outcome_of(options: Options, check: bool, prune: bool) -> dict[str, tuple[Path | str, ...]]:
    """The fields of a `GenerationResult`."""
    projects = [settings_for(each) for each in for_each_project(options)]
    plans = [run(each, check=check, prune=prune) for each in projects]
    files = [file for plan in plans for file in plan.files]
    changed = tuple(Path(file.path) for file in files if file.is_outdated)
    orphans = [
        Path(path)
        for plan in plans
        for path in (*plan.orphans, *plan.orphaned_mocks)
        if check or not plan.removes(path, prune)
    ]
    warnings = [each for plan in plans for each in plan.warnings]
    warnings += (each for file in files for each in file.warnings)
    return {
        "written": () if check else changed,
        "removed": () if check else tuple(Path(path) for plan in plans for path in plan.removals),
        "unchanged": tuple(Path(file.path) for file in files if not file.is_outdated),
        "outdated": tuple(dict.fromkeys((*(changed if check else ()), *orphans))),
        "warnings": tuple(warnings),
    }
