"""Importing from a folder of mocks whose own name is unknown, or is another folder's too."""

from __future__ import annotations

import importlib.util
import os
import sys
import zlib
from importlib.machinery import ModuleSpec
from types import ModuleType


def import_privately(folder: str, module: str, edition: bytes = b"") -> ModuleType:
    """Under a package of our own. For another `edition` the files are loaded afresh."""
    package = f"_mockgen_{zlib.crc32(os.fsencode(folder) + edition):08x}"
    if package not in sys.modules:
        spec = ModuleSpec(package, None, is_package=True)
        spec.submodule_search_locations = [folder]
        sys.modules[package] = importlib.util.module_from_spec(spec)
        importlib.invalidate_caches()
    return importlib.import_module(f"{package}.{module}".removesuffix("."))
