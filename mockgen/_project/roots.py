"""The source roots of a project whose config names none."""

from __future__ import annotations

import os
from contextlib import suppress
from typing import Any

from .config import texts_at, tools_in, value_at
from .errors import GenerationError
from .workspace import workspace_around


def likely_roots(root: str, tools: dict[str, Any], mypy_paths: list[str]) -> tuple[str, ...]:
    """This checkout's own folders come before any install, which may be of another checkout."""
    likely = [*_usual(root), *mypy_paths, *_built_from(root, tools)]
    for member in workspace_around(root, tools):
        likely += roots_of(member)
    return tuple(dict.fromkeys(map(os.path.abspath, filter(os.path.isdir, likely))))


def roots_of(project: str) -> list[str]:
    """Those that another project in the repository may have."""
    roots = _usual(project)
    with suppress(GenerationError):  # that project's own trouble
        roots += _built_from(project, tools_in(project, "tool"))
    return list(map(os.path.abspath, roots))


def _usual(project: str) -> list[str]:
    return [project, os.path.join(project, "src")]


def _built_from(project: str, tools: dict[str, Any]) -> list[str]:
    """The folders in which the build backend is told to find packages."""
    hatch = value_at(tools, "hatch", "build")
    packages = [*texts_at(hatch, "packages"), *texts_at(hatch, "targets", "wheel", "packages")]
    poetry = value_at(tools, "poetry", "packages")
    folders = [
        *texts_at(tools, "setuptools", "package-dir", ""),
        *texts_at(tools, "setuptools", "packages", "find", "where"),
        *texts_at(tools, "pdm", "build", "package-dir"),
        *texts_at(tools, "uv", "build-backend", "module-root"),
        *texts_at(tools, "maturin", "python-source"),
        *(os.path.dirname(package.rstrip("/")) for package in packages),
    ]
    for package in poetry if isinstance(poetry, list) else ():
        folders += texts_at(package, "from")
    return [os.path.join(project, folder) for folder in folders]
