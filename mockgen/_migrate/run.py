"""One run of `mockgen migrate`, from the paths that were given to the files' new text."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from typing import NamedTuple

from .._project.config import find_project
from .._project.errors import GenerationError, shown
from .._project.modules.finder import module_finder
from .._project.settings import Options, settings_for
from .._project.suites import pytest_paths
from .decide.plan import Plan, Planner
from .resolve.project import Project, holds_tests, import_root, python_files
from .rewrite.style import style_of
from .verify import Verdict, verified
from .write import Disk, Drafts, Texts


class Migration(NamedTuple):
    """`skipped` says why some of the files that were given could not be read."""

    plan: Plan
    texts: Texts
    skipped: list[GenerationError]
    verdict: Verdict


def migrate(
    paths: Sequence[str],
    python: str | None,
    write: bool,
    verify: bool,
    progress: Callable[[str], None],
) -> Migration:
    files = _files(paths)
    settings = settings_for(Options(os.getcwd(), python=python, project=_start(files)))
    tools = find_project(settings.root)[1]
    roots = [*settings.paths, *pytest_paths(settings.root)]
    roots += map(import_root, filter(holds_tests, files))
    settings = settings._replace(paths=tuple(dict.fromkeys(roots)), cache=None)
    with module_finder(settings) as finder:
        project = Project(settings.root, files, list(settings.paths), finder, progress)
        given = [source for path in files if (source := project.at(path))]
        style = style_of(settings.root, tools, project.is_own_module)
        drafts = Drafts(Planner(project, given, style.width, progress), style, progress)
        verdict = verified(drafts, settings, progress) if verify else Verdict([], [])
        plan, texts = drafts.draft(is_bold=verify)
    if write:
        Disk().show(texts)
    skipped = [project.unreadable[path] for path in files if path in project.unreadable]
    return Migration(plan, texts, skipped, verdict)


def _files(paths: Sequence[str]) -> list[str]:
    files: list[str] = []
    for path in map(os.path.abspath, paths):
        if not os.path.exists(path):
            raise GenerationError(f"there is no file or folder {shown(path)}.")
        if not (os.path.isdir(path) or (path.endswith(".py") and os.path.isfile(path))):
            raise GenerationError(f"{shown(path)} is no Python file.")
        files += python_files(path) if os.path.isdir(path) else [path]
    if not files:
        raise GenerationError(f"there is no Python file in {', '.join(paths)}.")
    return list({os.path.realpath(each): each for each in files}.values())


def _start(files: list[str]) -> str:
    """Where to look for the project: here, unless the files are somewhere else."""
    common = os.path.commonpath([os.path.dirname(each) for each in files])
    is_below = os.path.join(common, "").startswith(os.path.join(os.getcwd(), ""))
    has_own = find_project(common)[0] != common or os.path.exists(f"{common}/pyproject.toml")
    return os.getcwd() if is_below and not has_own else common
