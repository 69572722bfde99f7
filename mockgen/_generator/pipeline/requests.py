"""From targets, the config and the headers of existing files to a request for each module."""

from __future__ import annotations

from collections import defaultdict

from ..errors import GenerationError, did_you_mean
from ..project.settings import Settings
from ..project.targets import Target, is_dotted_name, parse_name
from ..write import header
from ..write.output import Output
from .facts import Facts
from .selection import Request, is_excluded


class Requests:
    """`reached` gives the modules that each target of the command line or the config leads to."""

    def __init__(self, settings: Settings, facts: Facts, output: Output, prune: bool) -> None:
        self.by_module: dict[str, Request] = defaultdict(Request)
        self.reached: dict[Target, list[str]] = {}
        self.is_complete = prune or not settings.named
        self._settings = settings
        self._facts = facts
        self._output = output
        self._configured = [self._resolved(t) for t in settings.configured if self.is_complete]
        for target in (*map(self._resolved, settings.named), *self._configured):
            self._add_listed(target)
        # With configured targets, pruning is back to those: what headers hold no longer counts.
        keeps_held = not (prune and settings.configured)
        if keeps_held and self.is_complete:
            for path in output.mock_files():
                for target in self._held_by(path):
                    self._add_held(target)
        facts.survey(list(self.by_module))
        for target in list(self.reached):
            self._require_class(target)
            if self._is_bare_package(target):
                self._add_listed(target._replace(below=True), instead_of=target)
        facts.survey(list(self.by_module))
        if keeps_held and not self.is_complete:
            for module, request in self.by_module.items():
                for target in self._held_by(output.path_for(module, facts.is_package(module))):
                    _hold(request, target)

    def _resolved(self, target: Target) -> Target:
        """The end of a dotted name that is no module may be a class."""
        parts = target.module.split(".")
        for end in range(len(parts), 0, -1):
            if self._facts.exists(module := ".".join(parts[:end])):
                if end == len(parts):
                    return target
                if not target.qualname:
                    return Target(module, ".".join(parts[end:]))
                raise self._no_module(module, parts[end], target.module)
        raise self._no_module("", parts[0], target.module)

    def _no_module(self, parent: str, name: str, wanted: str) -> GenerationError:
        siblings = [
            each.rpartition(".")[2] for each in self._facts.inspector.finder.children(parent)
        ]
        found = f"{parent}.{name}".lstrip(".")
        hint = did_you_mean(name, siblings).removesuffix("?").rpartition(" ")[2]
        if hint:
            better = f"{parent}.{hint}".lstrip(".") + wanted.removeprefix(found)
            return GenerationError(f"there is no module {wanted}. Did you mean {better}?")
        return GenerationError(
            f"there is no module {wanted} in the source roots or among the installed packages. "
            "See --path and --python."
        )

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

    def _add_held(self, target: Target) -> None:
        if self._facts.exists(target.module):
            for module in self._modules(target):
                _hold(self.by_module[module], target)

    def _held_by(self, path: str) -> list[Target]:
        existing = self._output.read(path)
        module = self._output.module_for(path)
        if existing is None or not self._output.holds_mocks(path) or not is_dotted_name(module):
            return []
        written = [parse_name(text) for text in header.targets_in(existing.text) or [module]]
        return [target for target in written if target and target.reaches(module)]

    def _is_bare_package(self, target: Target) -> bool:
        if target.qualname or target.below or self._settings.takes_all:
            return False
        offered = (c.is_public and not c.skipped for c in self._facts.candidates(target.module))
        return self._facts.is_package(target.module) and not any(offered)

    def _require_class(self, target: Target) -> None:
        if not target.qualname:
            return
        module, qualname = target.module, target.qualname
        candidates = {each.qualname: each for each in self._facts.candidates(module)}
        if (found := candidates.get(qualname)) is not None:
            if found.is_mockable:
                return
            raise GenerationError(f"{module}.{qualname} cannot be mocked: {found.skipped}.")
        hint = did_you_mean(qualname, candidates)
        if hint or not self._facts.is_package(module):
            raise GenerationError(f"{module} has no class {qualname}.{hint}")
        error = self._no_module(module, qualname.partition(".")[0], f"{module}.{qualname}")
        if "Did you mean" in str(error):
            raise error
        raise GenerationError(f"{module} has no class or module {qualname}.")


def _hold(request: Request, target: Target) -> None:
    if target.qualname:
        request.held.add(target.qualname)
    else:
        request.whole.add(target)
