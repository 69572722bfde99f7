"""The files that a run should leave in the output folder, and those that nothing asks for."""

from __future__ import annotations

from typing import NamedTuple

from ..._project.errors import GenerationError
from ..._project.settings import Settings
from ..cache.facts import Facts
from ..choices import WantedFile
from ..write.output import Output
from .imports.scan import ImportScan
from .orphans import Orphans, does_not_parse
from .requests import Requests
from .selection import Selection, select
from .sharing import wanted_files, with_sharers

_MOST_REASONS = 10


class Wanted(NamedTuple):
    selections: dict[str, Selection]
    files: list[WantedFile]
    orphans: Orphans
    warnings: list[str]


def find(settings: Settings, facts: Facts, output: Output, scan: ImportScan, prune: bool) -> Wanted:
    requests, selections = choose(settings, facts, output, scan, prune)
    _require_mocks(requests, selections)
    if not requests.is_complete:
        selections = with_sharers(selections, settings, facts, output)
    paths = {
        module: output.path_for(module, facts.is_package(module))
        for module, selection in selections.items()
        if selection.choices
    }
    orphans = Orphans(settings, facts, output, scan)
    orphans.find(requests, selections, paths)
    if not paths and not orphans.files and not settings.used_in:
        raise GenerationError(
            "there is nothing to generate. Name a target, as in `mockgen generate shop.services`, "
            "or run `mockgen init`."
        )
    for path in paths.values():
        output.require_replaceable(path)
    if paths:
        output.require_free_name()
    broken = scan.asked.broken if requests.is_complete else []
    warnings = [*map(does_not_parse, broken), *orphans.warnings]
    warnings += _warnings(settings, requests, selections)
    files = wanted_files(selections, paths, facts, output)
    return Wanted(selections, files, orphans, [*dict.fromkeys(warnings)])


def choose(
    settings: Settings, facts: Facts, output: Output, scan: ImportScan, prune: bool
) -> tuple[Requests, dict[str, Selection]]:
    requests = Requests(settings, facts, output, scan, prune)
    selections = {
        module: select(module, request, facts.candidates(module), settings)
        for module, request in sorted(requests.by_module.items())
    }
    return requests, selections


def _require_mocks(requests: Requests, selections: dict[str, Selection]) -> None:
    asked = {str(target): modules for target, modules in requests.reached.items()}
    asked |= {f"{each.use.place}: {each.module}": [each.module] for each in requests.imports}
    for what, modules in asked.items():
        if not any(selections[module].choices for module in modules):
            raise _nothing_to_mock(what, [(module, selections[module]) for module in modules])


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


def _warnings(
    settings: Settings, requests: Requests, selections: dict[str, Selection]
) -> list[str]:
    warnings = [
        f"{module}.{name} is gone, and so is its mock"
        for module, selection in selections.items()
        for name in selection.gone
        if selection.choices
    ]
    mocked = {f"{module}.{name}" for module, each in selections.items() for name in each.names}
    # With `used_in`, a name may be waiting for its first import.
    return warnings + [
        f"[tool.mockgen] names has {target}, which is not mocked"
        for target in settings.names
        if requests.is_complete and not settings.used_in and target not in mocked
    ]
