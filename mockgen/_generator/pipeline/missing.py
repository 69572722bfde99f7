"""Saying that a module or a class is not there, and what may have been meant."""

from __future__ import annotations

from ..errors import did_you_mean
from .facts import Facts


def no_module(parent: str, name: str, wanted: str, facts: Facts) -> str:
    """`name`, below `parent`, is the first part of `wanted` that does not exist."""
    if better := _better_module(parent, name, wanted, facts):
        return f"there is no module {wanted}. Did you mean {better}?"
    return (
        f"there is no module {wanted} in the source roots or among the installed packages. "
        "See --path and --python."
    )


def no_class(module: str, qualname: str, facts: Facts) -> str:
    hint = did_you_mean(qualname, (each.qualname for each in facts.all_candidates(module)))
    if hint or not facts.is_package(module):
        return f"{module} has no class {qualname}.{hint}"
    name, wanted = qualname.partition(".")[0], f"{module}.{qualname}"
    if _better_module(module, name, wanted, facts):
        return no_module(module, name, wanted, facts)
    return f"{module} has no class or module {qualname}."


def _better_module(parent: str, name: str, wanted: str, facts: Facts) -> str:
    siblings = [each.rpartition(".")[2] for each in facts.inspector.finder.children(parent)]
    hint = did_you_mean(name, siblings).removesuffix("?").rpartition(" ")[2]
    found = f"{parent}.{name}".lstrip(".")
    return hint and f"{parent}.{hint}".lstrip(".") + wanted.removeprefix(found)
