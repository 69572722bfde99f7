"""Saying that a module or a class is not there, and what may have been meant."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator

from ..._project.config import as_setting
from ..._project.errors import did_you_mean, shown
from ..._project.settings import Settings
from ..._project.workspace import COPIES, is_foreign, subfolders
from ..cache.facts import Facts
from ..write.output import INIT

_DEEPEST = 3


def no_module(parent: str, name: str, wanted: str, facts: Facts, settings: Settings) -> str:
    """`name`, below `parent`, is the first part of `wanted` that does not exist."""
    if not parent and (root := next(_holders(name, settings.root, _DEEPEST), None)):
        paths = [as_setting(each, settings.root) for each in (*settings.paths, root)]
        line = json.dumps(paths, ensure_ascii=False)
        return (
            f"there is no module {wanted} in the source roots. If it is the one in {shown(root)}, "
            f"put this in [tool.mockgen]:\n  paths = {line}"
        )
    if better := _better_module(parent, name, wanted, facts):
        # Some name is close to almost any package that is only not installed.
        otherwise = " If not, install it, or see --path and --python." * (not parent)
        return f"there is no module {wanted}. Did you mean {better}?{otherwise}"
    return (
        f"there is no module {wanted} in the source roots or among the installed packages. "
        "See --path and --python."
    )


def no_class(module: str, qualname: str, facts: Facts, settings: Settings) -> str:
    hint = did_you_mean(qualname, (each.qualname for each in facts.all_candidates(module)))
    if hint or not facts.is_package(module):
        return f"{module} has no class {qualname}.{hint}"
    name, wanted = qualname.partition(".")[0], f"{module}.{qualname}"
    if _better_module(module, name, wanted, facts):
        return no_module(module, name, wanted, facts, settings)
    return f"{module} has no class or module {qualname}."


def _better_module(parent: str, name: str, wanted: str, facts: Facts) -> str:
    siblings = [each.rpartition(".")[2] for each in facts.inspector.finder.children(parent)]
    hint = did_you_mean(name, siblings).removesuffix("?").rpartition(" ")[2]
    found = f"{parent}.{name}".lstrip(".")
    return hint and f"{parent}.{hint}".lstrip(".") + wanted.removeprefix(found)


def _holders(name: str, top: str, depth: int) -> Iterator[str]:
    """The folders below that have a top-level module of this name."""
    for folder in subfolders(top) if depth else ():
        names = os.listdir(folder) if os.access(folder, os.R_OK) else [INIT]
        if INIT in names or is_foreign(folder, names) or os.path.basename(folder) in COPIES:
            continue
        if f"{name}.py" in names or os.path.isfile(os.path.join(folder, name, INIT)):
            yield folder
        yield from _holders(name, folder, depth - 1)
