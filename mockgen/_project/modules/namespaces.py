"""A project's part of a namespace package comes before an installed copy of that part."""

from __future__ import annotations

import os

from mypy.fscache import FileSystemCache
from mypy.modulefinder import get_search_dirs

from ..settings import Settings

_INIT = "__init__.py"


class ProjectFiles(FileSystemCache):
    """The files that mypy searches, less such copies, which it would prefer to the source roots."""

    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self._roots = [os.path.join(each, "") for each in settings.paths]
        searched = [each for group in get_search_dirs(settings.python) for each in group]
        tops = {*self._roots, *(os.path.join(each, "") for each in searched)}
        self._tops = sorted(tops, key=len, reverse=True)

    def stat_or_none(self, path: str) -> os.stat_result | None:
        try:
            status = os.stat(path)
        except (OSError, ValueError):
            return None
        return None if self._is_copy(path) else status

    def _is_copy(self, path: str) -> bool:
        site = next(filter(path.startswith, self._tops), None)
        if site is None or site in self._roots:
            return False
        namespace, *rest = path.removeprefix(site).split(os.sep)
        for part in rest:
            if os.path.isfile(os.path.join(site, namespace, _INIT)):
                return False  # Python takes a regular package before any namespace
            own = [os.path.join(root, namespace, part) for root in self._roots]
            files = own if part.endswith(".py") else [os.path.join(each, _INIT) for each in own]
            if any(map(os.path.isfile, files)):
                return True
            namespace = os.path.join(namespace, part)
        return False
