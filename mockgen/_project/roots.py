"""The source roots of a project whose config names none."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from .config import ini_section, texts_at, tools_in, value_at
from .errors import GenerationError
from .targets import is_dotted_name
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


def renamed_packages(root: str, tools: dict[str, Any]) -> tuple[tuple[str, str], ...]:
    """The packages that a build takes from a folder of another name, each with that folder."""
    return tuple(
        (name, path)
        for name, folder in _package_folders(root, tools)
        if is_dotted_name(name) and _root_of(name, folder) is None
        if os.path.isdir(path := os.path.abspath(os.path.join(root, folder)))
    )


def _built_from(project: str, tools: dict[str, Any]) -> list[str]:
    """The folders in which the build backend is told to find packages."""
    packages = [each for table in _hatch_tables(tools) for each in texts_at(table, "packages")]
    poetry = value_at(tools, "poetry", "packages")
    searched = ini_section(project, "setup.cfg", "options.packages.find") or {}
    roots = (_root_of(*each) for each in _package_folders(project, tools))
    folders = [
        *(each for each in roots if each is not None),
        *texts_at(tools, "setuptools", "packages", "find", "where"),
        *texts_at(tools, "pdm", "build", "package-dir"),
        *texts_at(tools, "uv", "build-backend", "module-root"),
        *texts_at(tools, "maturin", "python-source"),
        *(os.path.dirname(package.rstrip("/")) for package in packages),
        *_listed(searched.get("where", ""))[:1],
    ]
    for package in poetry if isinstance(poetry, list) else ():
        folders += texts_at(package, "from")
    return [os.path.join(project, folder) for folder in folders]


def _package_folders(project: str, tools: dict[str, Any]) -> Iterator[tuple[str, str]]:
    """Each package that the backend is told the folder of. An empty name stands for them all."""
    yield from _pairs(value_at(tools, "setuptools", "package-dir"))
    options = ini_section(project, "setup.cfg", "options") or {}
    for line in _listed(options.get("package_dir", "")):
        name, _, folder = line.partition("=")
        yield name.strip(), folder.strip()
    for table in _hatch_tables(tools):
        yield from (("", folder) for folder in texts_at(table, "sources"))
        for folder, shipped_as in _pairs(value_at(table, "sources")):
            yield shipped_as.strip("./").replace("/", "."), folder


def _root_of(package: str, folder: str) -> str | None:
    """The folder from which a package has its name, unless its own folder is named otherwise."""
    root = os.path.normpath(folder)
    for part in reversed(package.split(".")) if package else ():
        root, name = os.path.split(root)
        if name != part:
            return None
    return root


def _hatch_tables(tools: dict[str, Any]) -> list[object]:
    build = value_at(tools, "hatch", "build")
    return [build, value_at(build, "targets", "wheel")]


def _pairs(table: object) -> list[tuple[str, str]]:
    items = table.items() if isinstance(table, dict) else ()
    return [(key, value) for key, value in items if isinstance(value, str)]


def _listed(text: str) -> list[str]:
    """A list in setup.cfg has an item on each line, or else commas between them."""
    return [each.strip() for each in text.split("\n" if "\n" in text else ",") if each.strip()]
