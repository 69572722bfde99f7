"""Targets as users write them."""

from __future__ import annotations

import keyword
import os
from typing import NamedTuple

from .errors import GenerationError, shown


class Target(NamedTuple):
    """A module, with `below` for its submodules too, or one class in a module."""

    module: str
    qualname: str = ""
    below: bool = False

    def __str__(self) -> str:
        return f"{self.module}{':' * bool(self.qualname)}{self.qualname}{'.*' * self.below}"

    def reaches(self, module: str) -> bool:
        return module == self.module or (self.below and module.startswith(f"{self.module}."))


def is_dotted_name(text: str) -> bool:
    return all(part.isidentifier() and not keyword.iskeyword(part) for part in text.split("."))


def parse_name(text: str) -> Target | None:
    """`a.b`, `a.b:C` or `a.*`. Whether `a.b` ends in a class is found out later."""
    if not text.isascii():
        from unicodedata import normalize

        text = normalize("NFKC", text)  # as Python does to identifiers
    module, colon, qualname = text.partition(":")
    below = not colon and module.endswith(".*")
    module = module.removesuffix(".*") if below else module
    if not is_dotted_name(module) or (colon and not is_dotted_name(qualname)):
        return None
    return Target(module, qualname, below)


def parse_target(text: str, base: str, roots: tuple[str, ...]) -> Target:
    """A name, or a path that is relative to `base`."""
    path, colon, qualname = text.rpartition(":")
    if not (colon and is_dotted_name(qualname)):
        path, qualname = text, ""
    is_source = path.endswith((".py", ".pyi"))
    is_path = os.sep in path or "/" in path or path in (".", "..")
    full = os.path.abspath(os.path.join(base, path))
    # `a.py` could also be the module `py` in the package `a`.
    if is_path or (is_source and not os.path.isdir(os.path.splitext(full)[0])):
        return Target(_module_at(full, roots), qualname)
    if target := parse_name(text):
        return target
    raise GenerationError(
        f"{text!r} is no target. Name a module (shop.services), a class "
        "(shop.services:UserRepo) or a path (src/shop/services.py)."
    )


def _module_at(path: str, roots: tuple[str, ...]) -> str:
    if not os.path.exists(path):
        raise GenerationError(f"there is no file {shown(path)}.")
    if not os.path.isdir(path) and not path.endswith((".py", ".pyi")):
        raise GenerationError(f"{shown(path)} is no Python source file.")
    stem = path if os.path.isdir(path) else os.path.splitext(path)[0]
    stem = stem.removesuffix(f"{os.sep}__init__")
    stem = _through_a_root(stem, path, roots)
    if stem in roots:
        raise GenerationError(f"{shown(stem)} is a source root. Name the packages in it.")
    holding = [root for root in roots if stem.startswith(os.path.join(root, ""))]
    if not holding:
        raise GenerationError(
            f"{shown(path)} is outside the source roots. Add its root with --path."
        )
    module = os.path.relpath(stem, max(holding, key=len)).replace(os.sep, ".")
    if not is_dotted_name(module):
        raise GenerationError(
            f"{shown(path)} cannot be imported, since {module!r} is no module name. "
            "If its source root is further down, give that with --path."
        )
    return module


def _through_a_root(stem: str, path: str, roots: tuple[str, ...]) -> str:
    """The same place, spelled from the deepest root above it, whichever of the two is a link."""
    real_roots = {os.path.realpath(root): root for root in reversed(roots)}
    real = os.path.realpath(path)
    real_stem = real if os.path.isdir(real) else os.path.splitext(real)[0]
    for start in (stem, real_stem.removesuffix(f"{os.sep}__init__")):
        folder = start
        while folder != os.path.dirname(folder):
            if root := real_roots.get(os.path.realpath(folder)):
                return root + start.removeprefix(folder)
            folder = os.path.dirname(folder)
    return stem
