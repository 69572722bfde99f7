"""The questions that a run asks about modules, answered from the cache or by the inspector."""

from __future__ import annotations

import zlib
from collections.abc import Callable, Collection, Mapping
from typing import TYPE_CHECKING, Any

from ..choices import Candidate, Rendered, WantedFile
from .index import Cache

if TYPE_CHECKING:
    from ..inspect.inspector import Inspector
    from ..model import MockModule


class NotCached(Exception):
    """The run has to start again, with an inspector."""


class Facts:
    def __init__(
        self, cache: Cache, inspector: Inspector | None, template_cache: str | None = None
    ) -> None:
        self._cache = cache
        self._inspector = inspector
        self.template_cache = template_cache

    @property
    def inspector(self) -> Inspector:
        if self._inspector is None:
            raise NotCached
        return self._inspector

    def _known(self, module: str) -> dict[str, Any]:
        return self._cache.results.setdefault(module, {})

    def _answer(self, module: str, question: str, find: Callable[[], Any]) -> Any:
        known = self._known(module)
        if question not in known:
            known[question] = find()
        return known[question]

    def exists(self, module: str) -> bool:
        return bool(
            self._answer(module, "exists", lambda: bool(self.inspector.finder.path(module)))
        )

    def is_package(self, module: str) -> bool:
        return bool(
            self._answer(module, "package", lambda: self.inspector.finder.is_package(module))
        )

    def descendants(self, package: str) -> list[str]:
        return list(
            self._answer(package, "below", lambda: self.inspector.finder.descendants(package))
        )

    def survey(self, wanted: Mapping[str, Collection[str] | None]) -> None:
        """Prepare `candidates` in one build: these classes of each module, or with None all.

        For a few classes of a large package, far fewer of its modules have to be read.
        """
        missing = {m: names for m, names in wanted.items() if not self._is_surveyed(m, names)}
        self._load(missing)
        for module, names in missing.items():
            found = self.inspector.survey(module, names)
            if names is None:
                self._known(module)["classes"] = found
            else:
                some = self._known(module).setdefault("some classes", {})
                some |= dict.fromkeys(names) | {each.qualname: each for each in found}

    def _is_surveyed(self, module: str, names: Collection[str] | None) -> bool:
        known = self._known(module)
        some = known.get("some classes", ())
        return "classes" in known or (names is not None and all(name in some for name in names))

    def candidates(self, module: str) -> list[Candidate]:
        """At least those that have been surveyed."""
        known = self._known(module)
        found = known.get("classes", known.get("some classes", {}).values())
        return [Candidate(*each) for each in found if each]

    def candidate(self, module: str, qualname: str) -> Candidate | None:
        self.survey({module: [qualname]})
        known = self._known(module)
        if "classes" in known:
            found = next((each for each in known["classes"] if each[0] == qualname), None)
        else:
            found = known["some classes"][qualname]
        return Candidate(*found) if found else None

    def all_candidates(self, module: str) -> list[Candidate]:
        self.survey({module: None})
        return self.candidates(module)

    def unchanged(self, file: WantedFile) -> Rendered | None:
        """The file as it is now, if rendering is known to give the same. A checksum tells that."""
        checksum, warnings = self._known(file.module).get("text", (None, []))
        if file.current is None or checksum != _checksum(file, file.current):
            return None
        return Rendered(file.current, warnings)

    def remember(self, file: WantedFile, rendered: Rendered) -> None:
        self._known(file.module)["text"] = (_checksum(file, rendered.text), rendered.warnings)

    def inspect(self, files: list[WantedFile]) -> list[MockModule]:
        """The model of each file, from one build of mypy."""
        classes = {file.module: [each.qualname for each in file.choices] for file in files}
        self._load({m: None if self._is_surveyed(m, None) else classes[m] for m in classes})
        return [self.inspector.describe(file.module, file.choices) for file in files]

    def _load(self, wanted: Mapping[str, Collection[str] | None]) -> None:
        if not wanted:
            return
        only = {module: names for module, names in wanted.items() if names is not None}
        graph = self._cache.graph
        for module, (path, imports) in self.inspector.load(list(wanted), only).items():
            # A build for a few classes follows only some imports. Older answers rest on others.
            graph[module] = (path, sorted({*imports, *graph.get(module, ("", []))[1]}))


def _checksum(file: WantedFile, text: str) -> list[int]:
    content = f"{file.header}{file.choices}{file.reexports}{text}".encode("utf-8", "replace")
    return [len(content), zlib.crc32(content), zlib.adler32(content)]
