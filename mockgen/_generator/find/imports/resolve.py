"""From what the tests import to the modules and the classes that this asks for."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from ...._project.errors import GenerationError, MissingModule, did_you_mean
from ...._project.settings import Settings
from ...cache.facts import Facts
from ...choices import Candidate
from ...write.output import Output
from ..missing import no_module
from ..selection import mock_name, spare_name
from .scan import Use

_MOST_FAULTS = 20


class Import(NamedTuple):
    """With no `mock`, it asks for all the public classes of its module."""

    module: str
    mock: str | None
    use: Use


def located(uses: list[Use], facts: Facts, output: Output) -> Iterator[Import]:
    """Where each use leads. `module` is empty if not even its first part is one."""

    @cache  # many uses share a module
    def is_the_users(module: str, is_package: bool) -> bool:
        # Windows refuses even to look for a file named `*.py`.
        return "*" not in module and output.is_the_users(output.path_for(module, is_package))

    for use in uses:
        parts = use.name.split(".")
        starts = [".".join(parts[:end]) for end in range(len(parts) + 1)]
        if any(is_the_users(each, False) for each in starts[1:]):
            continue
        end = next((n for n in range(len(parts), 0, -1) if _is_module(starts[n], facts)), 0)
        name = parts[end] if parts[end:] not in ([], ["*"]) else None
        if any(is_the_users(each, True) for each in starts[end:]):
            continue
        is_only_a_way_in = end == len(parts) and use.is_extended
        if not is_only_a_way_in and (end or (use.is_sure and name)):
            yield Import(starts[end], name, use)


def _is_module(name: str, facts: Facts) -> bool:
    return not name.endswith("*") and facts.exists(name)


def likely_class(each: Import, settings: Settings) -> str:
    """Going by the name alone, which is right unless the class is nested."""
    for target, name in settings.names.items():
        if name == each.mock and target.startswith(f"{each.module}."):
            return target.removeprefix(f"{each.module}.")
    return (each.mock or "").removeprefix("Mock")


def classes_for(each: Import, facts: Facts, settings: Settings) -> list[str]:
    """The class whose mock has this name. A spare name also takes the class with the plain one."""
    if not each.module or not each.mock:
        return []
    likely = likely_class(each, settings)
    found = facts.candidate(each.module, likely)
    if found and found.is_mockable and mock_name(each.module, likely, settings.names) == each.mock:
        return [likely]
    mockable = [c.qualname for c in facts.all_candidates(each.module) if c.is_mockable]
    names = {name: mock_name(each.module, name, settings.names) for name in mockable}
    if plain := [name for name in mockable if names[name] == each.mock]:
        return [min(plain, key=lambda name: name.count("."))]
    for nested in (name for name in mockable if "." in name and spare_name(name) == each.mock):
        if rivals := [name for name in mockable if names[name] == names[nested] and name != nested]:
            return [nested, *rivals]
    return []


def refusal(
    faulty: list[Import], facts: Facts, output: Output, settings: Settings
) -> GenerationError:
    """All at once, each at its place in the tests."""
    first = {(each.module, each.mock): each for each in reversed(faulty)}
    ordered = sorted(first.values(), key=lambda each: (each.use.path, each.use.line))
    lines = [f"{each.use.place}: {_fault(each, facts, settings)}" for each in ordered]
    more = [f"...and {len(lines) - _MOST_FAULTS} more"] * (len(lines) > _MOST_FAULTS)
    is_missing = all(not each.module and output.has_mocks_for(each.use.name) for each in faulty)
    return (MissingModule if is_missing else GenerationError)(
        "\n".join(lines[:_MOST_FAULTS] + more)
    )


def _fault(each: Import, facts: Facts, settings: Settings) -> str:
    module, name = each.module, each.mock or ""
    rest = each.use.name.removeprefix(f"{module}.").split(".")
    is_mock = name.startswith("Mock") or name in settings.names.values()
    if is_mock and not module:
        return f"import {name} from the place that its class has, as in `.shop.services`."
    if not is_mock and (not module or (len(rest) > 1 and facts.is_package(module))):
        wanted = each.use.name.rpartition(".")[0] or each.use.name
        return no_module(module, name, wanted, facts, settings)
    candidates = facts.all_candidates(module)
    names = {mock_name(module, c.qualname, settings.names): c for c in candidates}
    if name in names:
        return f"{module}.{names[name].qualname} cannot be mocked: {names[name].skipped}."
    return f"{module} has no class for {name}.{_hint(module, name, names, facts)}"


def _hint(module: str, name: str, names: dict[str, Candidate], facts: Facts) -> str:
    """Classes are compared, since the `Mock` in front would make any two names look alike."""
    mocks = {each.qualname: mock for mock, each in names.items() if each.is_mockable}
    if not name.startswith("Mock") and name not in mocks:
        children = facts.inspector.finder.children(module) if facts.is_package(module) else []
        return did_you_mean(name, [*mocks.values(), *(c.rpartition(".")[2] for c in children)])
    close = did_you_mean(name if name in mocks else name.removeprefix("Mock"), mocks)
    return close and f" Did you mean {mocks[close.removesuffix('?').rpartition(' ')[2]]}?"
