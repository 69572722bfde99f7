"""A class that several modules offer is written in one file, and the others import its mock."""

from __future__ import annotations

import sys

from ..._project.settings import Filter, Settings
from ..cache.facts import Facts
from ..choices import Choice, Reexport, WantedFile
from ..write.header import header, mocked_in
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
        names = {name for each in added.values() for name in each.names.values()}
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
            if (module in importers or _may_mock_one_of(identities, names, text, settings))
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


def _may_mock_one_of(identities: set[str], names: set[str], text: str, settings: Settings) -> bool:
    """Whether a file is worth reading its module for. A namesake from another package is not.

    A file names a class by a module of the class's own package. Only a class from a private
    module may go by the name that the file's module has for it.
    """
    for mock, target in mocked_in(text):
        package = target.partition(".")[0]
        for identity in identities:
            home, _, name = identity.rpartition(".")
            if mock not in names and not target.endswith(f".{name}"):
                continue
            if _family(target) == _family(identity):
                return True
            is_near = settings.has_package(package) or f"from {home.partition('.')[0]}" in text
            if is_near and "._" in f".{home}":
                return True
    return False


def _family(dotted: str) -> str:
    """The top package. The standard library counts as one, since its modules share classes."""
    top = dotted.partition(".")[0]
    return "" if top in sys.stdlib_module_names else top.lstrip("_")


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
