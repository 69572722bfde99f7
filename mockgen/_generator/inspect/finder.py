"""Finding modules where mypy would, without reading them."""

from __future__ import annotations

import os

from mypy.build import default_data_dir
from mypy.modulefinder import FindModuleCache, compute_search_paths
from mypy.options import Options

from ..._project.targets import is_dotted_name
from .files import TYPESHED, WatchedFiles


class Finder:
    def __init__(self, options: Options, files: WatchedFiles, sources: dict[str, str]) -> None:
        self._files = files
        self._sources = sources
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
