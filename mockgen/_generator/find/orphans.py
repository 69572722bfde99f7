"""Mocks that nothing asks for any more, and what pruning them takes away."""

from __future__ import annotations

import json
import os
from collections.abc import Collection, Sequence
from functools import cached_property

from ..._project.settings import Settings
from ..._project.targets import Target, is_dotted_name
from ..cache.facts import Facts
from ..write.output import INIT, Output
from .imports.resolve import Import, classes_for, located
from .imports.scan import ImportScan
from .requests import Requests, is_bare_package
from .selection import Selection, is_excluded, is_implied


class Orphans:
    """`files` says why each is one. `kept` are those of them that a test may still import.

    `mocks` are the orphans in files that are otherwise wanted.
    """

    def __init__(self, settings: Settings, facts: Facts, output: Output, scan: ImportScan) -> None:
        self.files: dict[str, str] = {}
        self.kept: set[str] = set()
        self.mocks: dict[str, list[str]] = {}
        self.warnings: list[str] = []
        self._settings = settings
        self._facts = facts
        self._output = output
        self._scan = scan

    def find(
        self, requests: Requests, selections: dict[str, Selection], paths: dict[str, str]
    ) -> None:
        settings, output = self._settings, self._output
        if not requests.is_complete:
            if settings.says_what_to_mock:
                self._warn_of_named(selections)
            return
        modules = {path: module for module, path in paths.items()}
        aliases = output.other_spellings(list(modules))
        for path in output.mock_files():
            if path in aliases or not output.is_inside(path):
                continue
            if path not in modules:
                self._add_unwritten(path, requests)
            elif settings.says_what_to_mock:
                self._add_unasked(path, modules[path], selections[modules[path]], requests)

    def _add_unwritten(self, path: str, requests: Requests) -> None:
        module = self._output.module_for(path)
        if not is_dotted_name(module) or not self._facts.exists(module):
            why = f"there is no module {module} any more"
        elif self._facts.is_package(module) != (os.path.basename(path) == INIT):
            self.files[path] = f"its mocks have moved, as {module} did"
            return
        elif module in requests.by_module:
            why = f"what it mocked is gone from {module}"
        else:
            why = self._why_unasked()
        for use in self._scan.anywhere.uses:
            name = use.name.removeprefix(f"{module}.").partition(".")[0]
            is_below = use.name.startswith(f"{module}.")
            if is_below and self._output.offers(path, None if name == "*" else name):
                self.files[path] = f"{why}, but {use.place} imports it"
                self.kept.add(path)
                return
        self.files[path] = why
        if self._is_in_doubt():
            self.kept.add(path)

    def _add_unasked(self, path: str, module: str, selection: Selection, asked: Requests) -> None:
        request = asked.by_module[module]
        is_listed = request.is_listed
        if is_listed and (not self._settings.used_in or request.named.issuperset(selection.names)):
            return
        targets = (*self._settings.named, *self._settings.configured)
        unasked = self._unasked(module, selection, targets)
        if not unasked or self._is_in_doubt():
            return
        if len(unasked) == len(selection.names) and not is_listed:
            self.files[path] = self._why_unasked()
        elif self._settings.used_in:
            self.mocks[path] = [selection.names[name] for name in unasked]

    def _why_unasked(self) -> str:
        if not self._settings.used_in:
            return "it is not among the configured targets"
        if not self._settings.configured:
            return "no test imports it"
        return "no test imports it, and it is not among the configured targets"

    def _is_in_doubt(self) -> bool:
        broken = self._scan.anywhere.broken
        self.warnings += map(does_not_parse, broken)
        return bool(broken)

    def _warn_of_named(self, selections: dict[str, Selection]) -> None:
        """Now, and not only when a later run finds the orphan."""
        configured = self._settings.configured
        unasked = {m: self._unasked(m, each, configured) for m, each in selections.items()}
        loose = [
            str(target)
            for target in self._settings.named
            if any(_covers(target, m, name) for m, names in unasked.items() for name in names)
        ]
        if loose:
            line = json.dumps([*map(str, configured), *loose], ensure_ascii=False)
            self.warnings.append(
                f"nothing else asks for {', '.join(loose)}, so --prune would remove it. Import it "
                f"in a test, or put this in [tool.mockgen]:\n  targets = {line}"
            )

    def _unasked(self, module: str, selection: Selection, targets: Sequence[Target]) -> list[str]:
        """The classes that neither a target nor a test asks for."""
        candidates = self._facts.candidates(module)
        implied = {c.qualname for c in candidates if is_implied(module, c, self._settings)}
        named = {f"{each.module}.{each.qualname}".rstrip(".") for each in targets}
        left = [name for name in selection.names if f"{module}.{name}" not in named]
        if any(self._takes_whole(each, module) for each in targets):
            left = [name for name in left if name not in implied]

        def not_among(imports: list[Import], whole: Collection[str]) -> list[str]:
            asked: set[str] = set()
            for each in (each for each in imports if each.module == module):
                asked.update(classes_for(each, self._facts, self._settings) if each.mock else whole)
            return [name for name in left if name not in asked]

        left = left and not_among(self._asked, implied)
        return left and not_among(self._imported_anywhere, left)

    @cached_property
    def _asked(self) -> list[Import]:
        return list(located(self._scan.asked.uses, self._facts, self._output))

    @cached_property
    def _imported_anywhere(self) -> list[Import]:
        return list(located(self._scan.anywhere.uses, self._facts, self._output))

    def _takes_whole(self, target: Target, module: str) -> bool:
        if target.qualname or not module.startswith(f"{target.module}."):
            return not target.qualname and target.module == module
        return (
            (target.below or is_bare_package(target, self._facts, self._settings))
            and module in self._facts.descendants(target.module)
            and not is_excluded(module, self._settings)
        )


def does_not_parse(place: str) -> str:
    return f"{place}: this does not parse, so every mock is kept"


def _covers(target: Target, module: str, qualname: str) -> bool:
    name = f"{target.module}.{target.qualname}".rstrip(".")
    return f"{module}.{qualname}.".startswith(f"{name}.")
