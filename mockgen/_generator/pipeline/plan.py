"""Everything that a run would change, worked out before anything is."""

from __future__ import annotations

from typing import NamedTuple

from ..._project.errors import GenerationError, shown
from ..._project.settings import Settings
from ..write.header import BARE_PACKAGE, header
from ..write.output import Output
from .facts import Facts
from .orphans import Orphans, does_not_parse
from .packages import bare_inits, hiding_inits, importing_inits, removals_for
from .requests import Requests
from .selection import Selection, select
from .sharing import contents_of, with_sharers
from .usage import Usage

_MOST_REASONS = 10
_MOST_LINES = 60_000  # pyright gives up on a file not much longer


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
    """`orphans` says why for each file, and `orphaned_mocks` are in files that are still wanted.

    `prunable` are the orphans that no test may need, and `removals` what this run takes away.
    """

    selections: dict[str, Selection]
    files: list[PlannedFile]
    orphans: dict[str, str]
    orphaned_mocks: dict[str, list[str]]
    prunable: set[str]
    removals: list[str]
    warnings: list[str]

    def removes(self, orphan: str, prune: bool) -> bool:
        return orphan in self.removals or (prune and orphan in self.prunable)


def choose(
    settings: Settings, facts: Facts, output: Output, usage: Usage, prune: bool
) -> tuple[Requests, dict[str, Selection]]:
    requests = Requests(settings, facts, output, usage, prune)
    selections = {
        module: select(module, request, facts.candidates(module), settings)
        for module, request in sorted(requests.by_module.items())
    }
    return requests, selections


def make_plan(
    settings: Settings, facts: Facts, output: Output, prune: bool, usage: Usage | None = None
) -> Plan:
    usage = usage or Usage(settings)
    requests, selections = choose(settings, facts, output, usage, prune)
    _require_mocks(requests, selections)
    if not requests.is_complete:
        selections = with_sharers(selections, settings, facts, output)
    paths = {
        module: output.path_for(module, facts.is_package(module))
        for module, selection in selections.items()
        if selection.choices
    }
    orphans = Orphans(settings, facts, output, usage)
    orphans.find(requests, selections, paths)
    if not paths and not orphans.files and not settings.used_in:
        raise GenerationError(
            "there is nothing to generate. Name a target, as in `mockgen generate shop.services`, "
            "or run `mockgen init`."
        )
    files = _mock_files(selections, paths, facts, output)
    written = list(paths.values())
    hiding = hiding_inits(written, output)
    orphans.files |= dict.fromkeys(hiding, "its package has become a module")
    prunable = orphans.files.keys() - orphans.kept
    removals = sorted({*hiding, *(removals_for(prunable, written, output) if prune else ())})
    # An import that fails in a package's file would take the mocks below it along.
    left_over = {*orphans.files, *(output.path_for(m, True) for m in selections if m not in paths)}
    emptied = importing_inits(left_over, written, output)
    emptied |= prunable - set(removals) if prune else set()
    for init in bare_inits(written, emptied, output):
        output.require_replaceable(init)
        files.append(PlannedFile(init, BARE_PACKAGE, output.text(init)))
    broken = usage.asked.broken if requests.is_complete else []
    warnings = [*map(does_not_parse, broken), *orphans.warnings]
    warnings += _warnings(settings, requests, selections)
    return Plan(
        selections,
        files,
        orphans.files,
        orphans.mocks,
        prunable,
        removals,
        [*dict.fromkeys(warnings)],
    )


def _mock_files(
    selections: dict[str, Selection], paths: dict[str, str], facts: Facts, output: Output
) -> list[PlannedFile]:
    for path in paths.values():
        output.require_replaceable(path)
    if paths:
        output.require_free_name()
    contents = contents_of(selections, facts)
    texts = facts.texts(
        {
            module: (header(selections[module].targets), contents[module], output.text(path))
            for module, path in paths.items()
        }
    )
    files = []
    for module, path in paths.items():
        text, warnings = texts[module]
        mocks = tuple(name for c in selections[module].choices for name in (c.name, *c.aliases))
        warnings = [*warnings, *_size_warning(path, text)]
        files.append(PlannedFile(path, text, output.text(path), mocks, tuple(warnings)))
    return files


def _size_warning(path: str, text: str) -> list[str]:
    if text.count("\n") <= _MOST_LINES:
        return []
    return [
        f"{shown(path)}: pyright gives up on files that are much over {_MOST_LINES:,} lines long. "
        "Ask for fewer classes, with `used_in` or `include`"
    ]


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
