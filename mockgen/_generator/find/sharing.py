"""A class that several modules offer is written in one file, and the others import its mock."""

from __future__ import annotations

import re

from ..._project.settings import Filter, Settings
from ..cache.facts import Facts
from ..choices import Choice, Reexport, WantedFile
from ..write.header import header
from ..write.output import Output
from .selection import Request, Selection, select


def wanted_files(
    selections: dict[str, Selection], paths: dict[str, str], facts: Facts, output: Output
) -> list[WantedFile]:
    """A mock is at home with the module that defines its class, or else with the first."""
    offers: dict[str, list[tuple[bool, str, Choice]]] = {}
    for module, selection in selections.items():
        candidates = {each.qualname: each for each in facts.candidates(module)}
        for choice in selection.choices:
            identity = candidates[choice.qualname].identity
            is_elsewhere = identity != f"{module}.{choice.qualname}"
            offers.setdefault(identity, []).append((is_elsewhere, module, choice))
    choices: dict[str, list[Choice]] = {module: [] for module in paths}
    reexports: dict[str, list[Reexport]] = {module: [] for module in paths}
    for (_, home, written), *others in map(sorted, offers.values()):
        choices[home].append(written)
        for _, module, choice in others:
            source = _relative(home, module, facts)
            names = (choice.name, *choice.aliases)
            reexports[module] += (Reexport(source, written.name, name) for name in names)
    return [
        WantedFile(
            module,
            path,
            header(selections[module].targets),
            sorted(choices[module]),
            sorted(reexports[module]),
            output.text(path),
        )
        for module, path in paths.items()
    ]


def _relative(wanted: str, importer: str, facts: Facts) -> str:
    """Relative, so that the output folder can be imported under any name."""
    here = importer.split(".") if facts.is_package(importer) else importer.split(".")[:-1]
    there = wanted.split(".")
    while here and there and here[0] == there[0]:
        del here[0], there[0]
    return "." * (len(here) + 1) + ".".join(there)


def with_sharers(
    selections: dict[str, Selection], settings: Settings, facts: Facts, output: Output
) -> dict[str, Selection]:
    """For a run on named targets: the files that share a mock with theirs have to keep in step."""
    settings = settings._replace(given_filter=Filter((), ()))
    others = {output.module_for(path): path for path in output.mock_files()}
    found = dict(selections)
    added = selections
    while added:
        identities = _identities(added, facts)
        words = {each.rpartition(".")[2] for each in identities}
        words.update(name for each in added.values() for name in each.names.values())
        texts = {m: output.text(path) or "" for m, path in others.items() if m not in found}
        texts = {m: text for m, text in texts.items() if output.held_by(others[m])}
        importers = {
            module
            for module, text in texts.items()
            if output.reexports(others[module])
            and facts.exists(module)
            and any(f"\nfrom {_relative(each, module, facts)} import " in text for each in added)
        }
        near = [
            module
            for module, text in texts.items()
            if (module in importers or not words.isdisjoint(re.findall(r"\w+", text)))
            and facts.exists(module)
        ]
        requests = {module: _as_held(others[module], output) for module in near}
        facts.survey({module: request.classes for module, request in requests.items()})
        held = {m: select(m, each, facts.candidates(m), settings) for m, each in requests.items()}
        added = {
            module: selection
            for module, selection in held.items()
            if module in importers or identities & _identities({module: selection}, facts)
        }
        found |= added
    return dict(sorted(found.items()))


def _as_held(path: str, output: Output) -> Request:
    request = Request()
    for target in output.held_by(path):
        request.hold(target)
    return request


def _identities(selections: dict[str, Selection], facts: Facts) -> set[str]:
    return {
        each.identity
        for module, selection in selections.items()
        for each in facts.candidates(module)
        if each.qualname in selection.names
    }
