"""From targets, the tests' imports and the headers of files to a request for each module."""

from __future__ import annotations

from collections import defaultdict

from ..._project.errors import GenerationError, MissingModule
from ..._project.settings import Settings
from ..._project.targets import Target
from ..cache.facts import Facts
from ..write.output import Output
from .imports.resolve import Import, classes_for, likely_class, located, refusal
from .imports.scan import ImportScan
from .missing import no_class, no_module
from .selection import Request, is_excluded


class Requests:
    """`reached` gives the modules that each target of the command line or the config leads to."""

    def __init__(
        self, settings: Settings, facts: Facts, output: Output, scan: ImportScan, prune: bool
    ) -> None:
        self.by_module: dict[str, Request] = defaultdict(Request)
        self.reached: dict[Target, list[str]] = {}
        self.is_complete = prune or not settings.named
        self._settings = settings
        self._facts = facts
        self._output = output
        configured = settings.configured if self.is_complete else ()
        for target in (*settings.named, *configured):
            self._add_listed(self._resolved(target))
        self.imports = list(located(scan.asked.uses, facts, output)) if self.is_complete else []
        # Pruning is back to what is asked for. A test that does not parse might ask for anything.
        drops_held = prune and settings.says_what_to_mock and not scan.anywhere.broken
        spared = self._spared(scan) if drops_held else []
        if self.is_complete and not drops_held:
            for path in output.mock_files():
                for target in output.held_by(path):
                    self._add_held(target)
        if not self.is_complete:
            self._hold_own_headers()
        for module in {each.module for each in spared if not each.mock}:
            self.by_module[module].is_listed = True
            self._hold_header(module)
        spared = [each for each in spared if each.mock]
        self._survey([*self.imports, *spared])
        if faulty := [each for each in self.imports if not self._add_import(each)]:
            raise refusal(faulty, facts, output, settings)
        for each in spared:
            self._add_import(each)
        for target in list(self.reached):
            self._require_class(target)
            if is_bare_package(target, facts, settings):
                self._add_listed(target._replace(below=True), instead_of=target)
        if not self.is_complete:
            self._hold_own_headers()
            if settings.used_in and any(settings.given_filter):
                self._keep_imported(scan)
        self._survey([])

    def _survey(self, imports: list[Import]) -> None:
        wanted = {module: request.classes for module, request in self.by_module.items()}
        for each in (each for each in imports if each.module):
            classes = wanted.get(each.module, set())
            is_whole = classes is None or not each.mock
            likely = likely_class(each, self._settings)
            wanted[each.module] = None if is_whole else {*(classes or ()), likely}
        self._facts.survey(wanted)

    def _hold_own_headers(self) -> None:
        for module in self.by_module:
            self._hold_header(module)

    def _hold_header(self, module: str) -> None:
        """From either file that it can have, as a package may have become a module."""
        for is_package in (False, True):
            for target in self._output.held_by(self._output.path_for(module, is_package)):
                self.by_module[module].hold(target)

    def _keep_imported(self, scan: ImportScan) -> None:
        """For a run on named targets, whose filters would take them out of their files."""
        kept = [each for each in self._spared(scan) if each.mock and each.module in self.by_module]
        self._survey(kept)
        for each in kept:
            self._add_import(each)

    def _resolved(self, target: Target) -> Target:
        """The end of a dotted name that is no module may be a class."""
        parts = target.module.split(".")
        for end in range(len(parts), 0, -1):
            if self._facts.exists(module := ".".join(parts[:end])):
                if end == len(parts):
                    return target
                if not target.qualname:
                    return Target(module, ".".join(parts[end:]))
                raise GenerationError(
                    no_module(module, parts[end], target.module, self._facts, self._settings)
                )
        kind = MissingModule if self._output.has_mocks_for(target.module) else GenerationError
        raise kind(no_module("", parts[0], target.module, self._facts, self._settings))

    def _modules(self, target: Target) -> list[str]:
        below = self._facts.descendants(target.module) if target.below else []
        return [target.module, *(each for each in below if not is_excluded(each, self._settings))]

    def _add_listed(self, target: Target, instead_of: Target | None = None) -> None:
        modules = self._modules(target)
        self.reached[instead_of or target] = modules
        # The config can change its mind about submodules. A command line is gone once it has run.
        is_configured = any(each.module == target.module for each in self._settings.configured)
        for module in modules:
            request = self.by_module[module]
            request.is_listed = True
            if target.qualname:
                request.named.add(target.qualname)
            else:
                is_recorded = target.below and not is_configured and len(modules) > 1
                request.whole.add(target if is_recorded else Target(module))

    def _add_import(self, imported: Import) -> bool:
        classes = classes_for(imported, self._facts, self._settings)
        if imported.mock and not classes:
            return False
        request = self.by_module[imported.module]
        request.is_listed = True
        request.named.update(classes)
        if not imported.mock:
            request.whole.add(Target(imported.module))
        return True

    def _spared(self, scan: ImportScan) -> list[Import]:
        """What the rest of the project may use. That keeps a mock, but does not ask for one."""
        output = self._output
        found = located(scan.anywhere.uses, self._facts, output)
        return [
            each
            for each in found
            if each.module
            and output.offers(
                output.path_for(each.module, self._facts.is_package(each.module)), each.mock
            )
        ]

    def _add_held(self, target: Target) -> None:
        if self._facts.exists(target.module):
            for module in self._modules(target):
                self.by_module[module].hold(target)

    def _require_class(self, target: Target) -> None:
        module, qualname = target.module, target.qualname
        if not qualname:
            return
        found = self._facts.candidate(module, qualname)
        if found is None:
            raise GenerationError(no_class(module, qualname, self._facts, self._settings))
        if not found.is_mockable:
            raise GenerationError(f"{module}.{qualname} cannot be mocked: {found.skipped}.")


def is_bare_package(target: Target, facts: Facts, settings: Settings) -> bool:
    """One that offers no class stands for its submodules."""
    if target.qualname or target.below or not facts.is_package(target.module):
        return False
    return not any(
        each.is_public and not each.skipped for each in facts.all_candidates(target.module)
    )
