"""Everything that a run would change, worked out before anything is."""

from __future__ import annotations

import os
from typing import NamedTuple

from ..errors import GenerationError
from ..project.settings import Settings
from ..write.header import BARE_PACKAGE, header
from ..write.output import INIT, Output
from .facts import Facts
from .requests import Requests
from .selection import Selection, select

_MOST_REASONS = 10


class PlannedFile(NamedTuple):
    """`current` is what is there now. One with no `mocks` only makes its folder a package."""

    path: str
    text: str
    current: str | None
    mocks: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def is_outdated(self) -> bool:
        return self.text != self.current


class Plan(NamedTuple):
    """`orphans` says why for each file. `removals` is what pruning them takes away."""

    selections: dict[str, Selection]
    files: list[PlannedFile]
    orphans: dict[str, str]
    removals: list[str]
    warnings: list[str]


def choose(
    settings: Settings, facts: Facts, output: Output, prune: bool
) -> tuple[Requests, dict[str, Selection]]:
    requests = Requests(settings, facts, output, prune)
    selections = {
        module: select(module, request, facts.candidates(module), settings)
        for module, request in sorted(requests.by_module.items())
    }
    return requests, selections


def make_plan(settings: Settings, facts: Facts, output: Output, prune: bool) -> Plan:
    requests, selections = choose(settings, facts, output, prune)
    for target, modules in requests.reached.items():
        if not any(selections[module].choices for module in modules):
            raise _nothing_to_mock(str(target), [(m, selections[m]) for m in modules])
    paths = {
        module: output.path_for(module, facts.is_package(module))
        for module, selection in selections.items()
        if selection.choices
    }
    orphans = _orphans(settings, requests, paths, output)
    if not paths and not orphans:
        raise GenerationError(
            "there is nothing to generate. Name a target, as in `mockgen generate shop.services`, "
            "or run `mockgen init`."
        )
    for path in paths.values():
        output.require_replaceable(path)
    texts = facts.texts(
        {
            module: (
                header(selections[module].targets),
                selections[module].choices,
                _text(output, path),
            )
            for module, path in paths.items()
        }
    )
    files = [
        PlannedFile(
            path,
            texts[module][0],
            _text(output, path),
            tuple(name for c in selections[module].choices for name in (c.name, *c.aliases)),
            tuple(texts[module][1]),
        )
        for module, path in paths.items()
    ]
    removals = _removals(orphans, output) if prune else []
    files += _packages(list(paths.values()), orphans if prune else {}, removals, output)
    return Plan(selections, files, orphans, removals, _warnings(settings, requests, selections))


def _text(output: Output, path: str) -> str | None:
    existing = output.read(path)
    return existing.text if existing and existing.is_importable else None


def _nothing_to_mock(target: str, selections: list[tuple[str, Selection]]) -> GenerationError:
    reasons = [
        f"\n  {module}.{name} is skipped: {reason}"
        for module, selection in selections
        for name, reason in selection.skipped
    ]
    if not reasons:
        return GenerationError(f"{target} has nothing to mock: it defines no class.")
    return GenerationError(
        f"{target} has nothing to mock.{''.join(reasons[:_MOST_REASONS])}\n"
        "Name a class, as module:Class, to mock it all the same."
    )


def _orphans(
    settings: Settings, requests: Requests, paths: dict[str, str], output: Output
) -> dict[str, str]:
    orphans = {}
    modules = {path: module for module, path in paths.items()}
    for path in output.mock_files() if requests.is_complete else ():
        is_listed = path in modules and requests.by_module[modules[path]].is_listed
        if settings.configured and not is_listed:
            orphans[path] = "it is not among the configured targets"
        elif path not in modules:
            orphans[path] = "its target is gone"
    return {path: why for path, why in orphans.items() if output.is_inside(path)}


def _removals(orphans: dict[str, str], output: Output) -> list[str]:
    """The orphans, and our `__init__.py` in each folder that they leave with nothing else."""
    removed = {path for path in orphans if os.path.basename(path) != INIT}
    remaining = set(output.files()) - removed
    inits = {init for path in orphans for init in output.inits_above(path)}
    for init in sorted(inits & remaining, key=len, reverse=True):
        existing = output.read(init)
        is_bare = (
            existing and existing.is_ours and (init in orphans or not output.holds_mocks(init))
        )
        folder = init.removesuffix(INIT)
        if is_bare and not any(p.startswith(folder) and p != init for p in remaining):
            remaining.remove(init)
            removed.add(init)
    return sorted(removed)


def _packages(
    paths: list[str], pruned: dict[str, str], removals: list[str], output: Output
) -> list[PlannedFile]:
    """The `__init__.py` files that are missing, damaged, or left with no mocks by pruning."""
    needed = {init for path in paths for init in output.inits_above(path)}
    removals[:] = (path for path in removals if path not in needed)
    emptied = {path for path in pruned if path not in removals}
    files = []
    for init in sorted((needed | emptied) - set(paths)):
        existing = output.read(init)
        if not existing or init in emptied or (existing.is_ours and not output.holds_mocks(init)):
            output.require_replaceable(init)
            files.append(PlannedFile(init, BARE_PACKAGE, _text(output, init)))
    return files


def _warnings(
    settings: Settings, requests: Requests, selections: dict[str, Selection]
) -> list[str]:
    warnings = [
        f"{module}.{name} is gone, and so is its mock"
        for module, selection in selections.items()
        for name in selection.gone
        if selection.choices
    ]
    mocked = {f"{m}.{c.qualname}" for m, each in selections.items() for c in each.choices}
    aliased = {name for each in selections.values() for c in each.choices for name in c.aliases}
    return warnings + [
        f"[tool.mockgen] names has {target}, which is not mocked"
        for target, name in settings.names.items()
        if requests.is_complete and target not in mocked and name not in aliased
    ]
