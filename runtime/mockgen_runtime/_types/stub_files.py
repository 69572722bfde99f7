"""Classes whose types are in a stub file, where a checker reads them in place of the source."""

from __future__ import annotations

import os
import sys
from functools import cache

from .._model import module_name_of


def has_stubs(cls: type) -> bool:
    return is_stubbed_module(module_name_of(cls))


def is_stubbed_module(module: str) -> bool:
    return module.partition(".")[0] in sys.stdlib_module_names or stub_file(module) is not None


@cache
def stub_file(module: str) -> str | None:
    """One beside the module, or in a package of stubs. The standard library's are the checker's."""
    folder, name = os.path.split(getattr(sys.modules.get(module), "__file__", None) or "")
    stems = [os.path.join(folder, name.partition(".")[0])] if name else []
    package, *rest = module.split(".")
    for root in _stub_packages(package):
        stems += (os.path.join(root, *rest), os.path.join(root, *rest, "__init__"))
    return next((f"{stem}.pyi" for stem in stems if os.path.isfile(f"{stem}.pyi")), None)


@cache
def _stub_packages(package: str) -> list[str]:
    folders = (os.path.join(entry, f"{package}-stubs") for entry in sys.path)
    return [folder for folder in folders if os.path.isdir(folder)]
