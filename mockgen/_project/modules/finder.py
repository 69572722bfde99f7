"""Finding modules where mypy would, without reading them."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager

import mypy
from mypy.build import default_data_dir
from mypy.modulefinder import FindModuleCache, compute_search_paths
from mypy.options import Options

from ..interpreter import version_of
from ..settings import Settings
from ..targets import is_dotted_name
from .namespaces import ProjectFiles
from .search_paths import confined

TYPESHED = os.path.join(os.path.dirname(mypy.__file__), "typeshed", "")


@contextmanager
def module_finder(settings: Settings) -> Iterator[Finder]:
    """A finder for a project. The paths that it gives for editable installs last for the block."""
    with confined(settings) as (searched, _):
        yield Finder(searched, ProjectFiles(searched))


def search_options(settings: Settings) -> Options:
    """mypy's options, with those set that decide where it finds a module."""
    options = Options()
    options.mypy_path = list(settings.paths)
    options.python_executable = settings.python
    options.python_version = settings.python_version or version_of(settings.python)
    options.follow_untyped_imports = True
    return options


class Finder:
    def __init__(self, settings: Settings, files: ProjectFiles) -> None:
        """The settings are those that `confined` gives."""
        options = search_options(settings)
        self.renamed = [folder for _, folder in settings.renamed]
        self._files = files
        self._sources = dict(settings.sources)
        self._paths = compute_search_paths([], options, default_data_dir(), options.mypy_path[0])
        self._modules = FindModuleCache(self._paths, files, options)

    def path(self, module: str) -> str | None:
        """A module's file, or the folder of a namespace package."""
        found = self._sources.get(module) or self._modules.find_module(module)
        return found if isinstance(found, str) else None

    def is_package(self, module: str) -> bool:
        path = self.path(module) or ""
        return os.path.isdir(path) or os.path.basename(path).startswith("__init__.")

    def children(self, package: str) -> list[str]:
        """The direct submodules of a package, or the top-level modules for an empty name."""
        roots = (*self._paths.mypy_path, *self._paths.package_path, TYPESHED + "stdlib")
        folders = {os.path.join(root, *package.split(".")) for root in roots}
        if package and (path := self.path(package)):
            folders.add(path if os.path.isdir(path) else os.path.dirname(path))
        names = {
            entry.removesuffix(".py").removesuffix(".pyi")
            for folder in folders
            if os.path.isdir(folder)
            for entry in self._files.listdir(folder)
        }
        modules = (
            f"{package}.{name}".lstrip(".")
            for name in sorted(names)
            if "." not in name and not name.startswith("__") and is_dotted_name(name)
        )
        return [module for module in modules if self.path(module)]

    def descendants(self, package: str) -> list[str]:
        """The public modules below a package, at any depth."""
        found = []
        seen = set()  # a link can lead back to a folder above
        pending = [package]
        while pending:
            module = pending.pop()
            place = os.path.realpath(self.path(module) or "")
            if self.is_package(module) and place not in seen:
                seen.add(place)
                public = [each for each in self.children(module) if "._" not in each[len(module) :]]
                found += public
                pending += public
        return sorted(found)

    def is_untyped(self, path: str) -> bool:
        """Whether a file belongs to an installed package that does not offer its types."""
        site = next((p for p in self._paths.package_path if path.startswith(p + os.sep)), None)
        if site is None or path.startswith(TYPESHED):
            return False
        if any(os.path.isdir(p) and p.startswith(site) for p in self._paths.mypy_path):
            return False
        folders = os.path.relpath(path, site).split(os.sep)[:-1]
        is_installed = os.path.basename(site) in ("site-packages", "dist-packages")
        if not is_installed or (folders and folders[0].endswith("-stubs")):
            return False
        marks = (os.path.join(site, *folders[: i + 1], "py.typed") for i in range(len(folders)))
        return not any(map(os.path.isfile, marks))
