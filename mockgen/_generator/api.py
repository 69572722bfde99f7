"""Generation for build tools."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .pipeline.plan import Plan
from .pipeline.run import run
from .project.settings import Options, for_each_project, settings_for

_Path = str | os.PathLike[str]


@dataclass(frozen=True, kw_only=True)
class GenerationResult:
    """What `generate` did. `outdated` are the files that still need writing or pruning.

    assert not generate(check=True).outdated
    """

    written: tuple[Path, ...]
    removed: tuple[Path, ...]
    unchanged: tuple[Path, ...]
    outdated: tuple[Path, ...]
    warnings: tuple[str, ...]


def generate(
    *targets: _Path,
    root: _Path = ".",
    output: _Path | None = None,
    recursive: bool | None = None,
    include: Sequence[str] = (),
    exclude: Sequence[str] = (),
    paths: Sequence[_Path] = (),
    python: _Path | None = None,
    python_version: str | None = None,
    check: bool = False,
    prune: bool = False,
    cache: bool = True,
) -> GenerationResult:
    """Do what `mockgen generate` would in the folder `root`, and print nothing.

    Bad input raises `GenerationError`.

        result = generate("shop.services", output="tests/mocks")
        print(result.written)
    """
    options = Options(
        os.fspath(root),
        _texts(targets),
        None if output is None else os.fspath(output),
        recursive,
        _texts(include),
        _texts(exclude),
        _texts(paths),
        None if python is None else os.fspath(python),
        python_version,
        cache,
    )
    projects = [settings_for(each) for each in for_each_project(options)]
    return _result([run(each, check=check, prune=prune) for each in projects], check, prune)


def _result(plans: list[Plan], check: bool, prune: bool) -> GenerationResult:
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
    return GenerationResult(
        written=() if check else changed,
        removed=() if check else tuple(Path(path) for plan in plans for path in plan.removals),
        unchanged=tuple(Path(file.path) for file in files if not file.is_outdated),
        outdated=tuple(dict.fromkeys((*(changed if check else ()), *orphans))),
        warnings=tuple(warnings),
    )


def _texts(values: Sequence[_Path]) -> list[str]:
    """A lone string is one item, and not a sequence of letters."""
    return [values] if isinstance(values, str) else [os.fspath(value) for value in values]
