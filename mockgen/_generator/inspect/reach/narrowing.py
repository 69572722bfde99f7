"""When a build is kept to the modules that some classes need, and how mypy is told."""

from __future__ import annotations

import os
import shutil
import zlib
from collections.abc import Collection, Iterable

from mypy.options import Options

from ...._project.modules.finder import TYPESHED, Finder

LARGE = 500
"""Modules. Below that, a narrow build saves too little to pay for a cache of its own."""


def is_in_large_package(module: str, finder: Finder) -> bool:
    top = module.partition(".")[0]
    path = finder.path(top) or ""
    if path.startswith(TYPESHED) or not finder.is_package(top):
        return False
    count = 0
    for _, _, names in os.walk(path if os.path.isdir(path) else os.path.dirname(path)):
        count += sum(name.endswith((".py", ".pyi")) for name in names)
        if count >= LARGE:
            return True
    return False


def narrow(options: Options, modules: Collection[str]) -> None:
    """Have mypy skip every import, but of these modules and of the standard library."""
    standard = (f"{name.removesuffix('.pyi')}.*" for name in os.listdir(TYPESHED + "stdlib"))
    options.follow_imports = "skip"
    options.follow_imports_for_stubs = True
    options.per_module_options = {
        pattern: {"follow_imports": "normal"} for pattern in (*standard, *modules)
    }
    if options.cache_dir != os.devnull:
        options.cache_dir = _own_cache(options.cache_dir, modules)


def _own_cache(shared: str, modules: Iterable[str]) -> str:
    """What mypy finds out with modules missing must serve no other build. The last is kept."""
    folder = os.path.join(shared, "narrow")
    own = os.path.join(folder, f"{zlib.crc32(ascii(sorted(modules)).encode()):08x}")
    if not os.path.isdir(own):
        shutil.rmtree(folder, ignore_errors=True)
    return own
