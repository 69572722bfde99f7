"""Running a job from the cache alone if that will do, and otherwise with mypy, under a lock."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from typing import TypeVar

from ..errors import GenerationError
from ..project.settings import Settings
from .cache import Cache
from .collector import rare_collections
from .facts import Facts, NotCached
from .lock import locked

T = TypeVar("T")
Progress = Callable[[str], None]

_CACHE_FILES = {
    ".gitignore": b"*\n",
    "CACHEDIR.TAG": b"Signature: 8a477f597d28d172789f06886806bc55\n",
}


def from_cache(settings: Settings, job: Callable[[Facts], T]) -> T:
    """Raises NotCached if the job asks anything new."""
    cache = Cache(settings)
    cache.load()
    return job(Facts(cache, None))


def with_facts(settings: Settings, job: Callable[[Facts], T], progress: Progress) -> T:
    """A job may be started several times, so it must ask all its questions before it acts."""
    with suppress(NotCached):
        return from_cache(settings, job)
    if settings.cache and not prepare_cache(settings.cache):
        settings = settings._replace(cache=None)
    with _locked(settings.cache, progress), rare_collections():
        with suppress(NotCached):  # another run may have done the work while we waited
            return from_cache(settings, job)
        from ..inspect.support import failure, mypy_version

        version = mypy_version()
        for is_last_try in (settings.cache is None, True):
            try:
                return _inspecting(settings, job, progress, wipe=is_last_try)
            except GenerationError:
                raise
            except (Exception, SystemExit) as error:
                # A damaged cache makes mypy fail in any number of ways, so the next try has none.
                if is_last_try:
                    raise failure(version, error) from error
    raise AssertionError


def _inspecting(settings: Settings, job: Callable[[Facts], T], progress: Progress, wipe: bool) -> T:
    from ..inspect.inspector import Inspector

    cache = Cache(settings)
    cache.load()
    # What mypy and Jinja2 keep has no checksum of ours.
    unchecked = settings.cache and os.path.join(settings.cache, "libraries")
    if unchecked and (wipe or cache.is_damaged):
        import shutil

        shutil.rmtree(unchecked, ignore_errors=True)
    cache.tools = _tools(settings.python)
    for path in cache.tools:
        cache.stamps.note_file(path)
    result = job(Facts(cache, Inspector(settings, cache.stamps, unchecked, progress), unchecked))
    cache.save()
    return result


def _tools(python: str) -> list[str]:
    import mockgen_templates

    ours = os.path.dirname(os.path.dirname(__file__))
    folders = [os.path.join(ours, each) for each in ("inspect", "render")]
    folders += mockgen_templates.__path__
    files = [os.path.join(folder, name) for folder in folders for name in os.listdir(folder)]
    return [python, str(sys.modules["mypy.version"].__file__), *filter(os.path.isfile, files)]


def prepare_cache(folder: str) -> bool:
    """Make the cache's folder, and say whether it can be used."""
    try:
        os.makedirs(folder, exist_ok=True)
        for name, content in _CACHE_FILES.items():
            with open(os.path.join(folder, name), "wb") as file:
                file.write(content)
        open(os.path.join(folder, "lock"), "ab").close()
    except OSError:
        return False
    return True


def _locked(folder: str | None, progress: Progress) -> AbstractContextManager[None]:
    if folder is None:
        return nullcontext()
    return locked(os.path.join(folder, "lock"), lambda: progress("waiting for another mockgen"))
