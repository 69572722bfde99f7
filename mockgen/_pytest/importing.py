"""Making the import line that the generator prints work, whatever `sys.path` holds.

Adding the project's root to that, or an `__init__.py` to its tests, would change how the tests
themselves are imported. So a finder supplies just the packages on the way to the mocks.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import spec_from_file_location
from types import ModuleType

from .._generator.write.header import is_generated
from .._generator.write.output import Output
from .._private_import import import_privately
from .._project.errors import GenerationError
from .._project.import_name import import_name
from .._project.settings import Options, settings_for
from .._project.workspace import subfolders


def make_importable(projects: list[str]) -> Callable[[], None]:
    """Gives what undoes it."""
    outputs: dict[str, list[str]] = {}
    for project in projects:
        with suppress(GenerationError):  # a run of the generator will say what is wrong
            settings = settings_for(Options(project))
            if Output(settings.output).has_mocks() and (name := import_name(settings)):
                outputs.setdefault(name, []).append(settings.output)
    first = [(_Shared if found[1:] else _Outputs)(name, found) for name, found in outputs.items()]
    last = _LastResort(outputs, projects)
    sys.meta_path[:] = [*first, *sys.meta_path, last]

    def undo() -> None:
        sys.meta_path[:] = [each for each in sys.meta_path if each not in (*first, last)]

    return undo


class _Outputs(MetaPathFinder):
    """Finds the output folder, ahead of any other project's that an install has put on the path."""

    def __init__(self, name: str, folders: list[str]) -> None:
        self._name = name
        self._folders = folders

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return _package(name, self._folders[0]) if name == self._name else None


class _LastResort(MetaPathFinder):
    """Finds the packages above the output folder, after all other finders have failed."""

    def __init__(self, outputs: dict[str, list[str]], roots: list[str]) -> None:
        self._roots = roots
        self._stand_ins: set[str] = set()
        self._folders: dict[str, str] = {}
        for name, folder in ((name, each) for name, found in outputs.items() for each in found):
            while name:
                # Of two with one name, pytest will need the one that is a regular package.
                if not _init_of(self._folders.setdefault(name, folder)) and _init_of(folder):
                    self._folders[name] = folder
                name, folder = name.rpartition(".")[0], os.path.dirname(folder)

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        # An output that only a command line has named is known by its files.
        tops = filter(os.path.isdir, (os.path.join(r, name) for r in self._roots if path is None))
        folder = self._folders.get(name) or next(filter(_leads_to_mocks, tops), None)
        if folder and not _init_of(folder):
            self._stand_ins.add(name)
        elif path is not None and (parent := name.rpartition(".")[0]) in self._stand_ins:
            # pytest has since put another project on the path, whose tests have the same name.
            places = [os.path.join(entry, *parent.split(".")) for entry in sys.path]
            if spec := PathFinder.find_spec(name, places):
                return spec
        return _package(name, folder) if folder else None


def _leads_to_mocks(folder: str, depth: int = 2) -> bool:
    if is_generated(os.path.join(folder, "__init__.py")):
        return True
    return depth > 0 and any(_leads_to_mocks(each, depth - 1) for each in subfolders(folder))


def _package(name: str, folder: str) -> ModuleSpec | None:
    init = _init_of(folder)
    return spec_from_file_location(name, init) if init else _namespace(name, folder)


def _init_of(folder: str) -> str | None:
    init = os.path.join(folder, "__init__.py")
    return init if os.path.isfile(init) else None


def _namespace(name: str, folder: str) -> ModuleSpec:
    spec = ModuleSpec(name, None, is_package=True)
    spec.submodule_search_locations = [folder]
    return spec


class _Shared(_Outputs, Loader):
    """Several projects call their output the same. A module there has the mocks of them all."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if f"{name}.".startswith(f"{self._name}.") and self._holding(name):
            return ModuleSpec(name, self, is_package=True)
        return None

    def exec_module(self, module: ModuleType) -> None:
        below = module.__name__.removeprefix(self._name).removeprefix(".")
        exported: list[str] = []
        for folder in reversed(self._holding(module.__name__)):
            real = import_privately(folder, below)
            public = [name for name in vars(real) if not name.startswith("_")]
            names = getattr(real, "__all__", public)
            # Submodules have to come through this finder too.
            values = {name: getattr(real, name) for name in names}
            values = {n: v for n, v in values.items() if not isinstance(v, ModuleType)}
            vars(module).update(values)
            exported += values
        vars(module)["__all__"] = sorted(set(exported))

    def _holding(self, name: str) -> list[str]:
        parts = name.removeprefix(self._name).split(".")
        stems = {folder: os.path.join(folder, *parts) for folder in self._folders}
        return [
            f for f, stem in stems.items() if os.path.isdir(stem) or os.path.isfile(f"{stem}.py")
        ]
