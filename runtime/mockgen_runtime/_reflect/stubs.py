"""Classes whose types are in a stub file, where a checker reads them in place of the source."""

from __future__ import annotations

import os
import sys
from functools import cache

_IMMUTABLE_TYPE, _HEAP_TYPE = 1 << 8, 1 << 9


def is_standard(cls: type) -> bool:
    return cls.__module__.partition(".")[0] in sys.stdlib_module_names


def is_in_c(cls: type) -> bool:
    return bool(cls.__flags__ & _IMMUTABLE_TYPE or not cls.__flags__ & _HEAP_TYPE)


def has_stubs(cls: type) -> bool:
    return is_standard(cls) or stub_file(cls.__module__) is not None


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
