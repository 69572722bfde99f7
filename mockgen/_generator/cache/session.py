"""Running a job from the cache alone if that will do, and otherwise with mypy, under a lock."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from ..._project.errors import GenerationError
from ..._project.settings import Settings
from ..garbage_collection import rare_collections
from ..stamps import Stamps
from .facts import Facts, NotCached
from .folder import prepare_cache, remove_old_cache
from .index import Cache
from .lock import locked

T = TypeVar("T")
Progress = Callable[[str], None]

_LIBRARIES = "libraries"  # what mypy and Jinja2 keep, which has no checksum of ours


def from_cache(settings: Settings, job: Callable[[Facts], T]) -> T:
    """Raises NotCached if the job asks anything new."""
    cache = Cache(settings)
    cache.load()
    return job(Facts(cache, None))


def with_facts(
    settings: Settings,
    job: Callable[[Facts], T],
    progress: Progress,
    on_failure: Callable[[GenerationError, Stamps], None] = lambda error, stamps: None,
) -> T:
    """A job may be started several times, so it must ask all its questions before it acts.

    `on_failure` is told of an error, with the stamps of all that was read on the way to it.
    """
    remove_old_cache(settings.root)
    with suppress(NotCached):
        return from_cache(settings, job)
    if settings.cache and not prepare_cache(settings.cache):
        settings = settings._replace(cache=None)
    with locked(settings.root, lambda: progress("waiting for another mockgen")), rare_collections():
        with suppress(NotCached):  # another run may have done the work while we waited
            return from_cache(settings, job)
        from ..inspect.support import failure, mypy_version

        version = mypy_version()
        # A damaged cache makes mypy fail in any number of ways, so the second try is with an empty
        # one. A full disk does too, so the last is with none.
        tries = [settings, settings] if settings.cache else []
        for attempt in (*tries, settings._replace(cache=None)):
            cache = Cache(attempt)
            try:
                return _inspecting(attempt, cache, job, progress)
            except GenerationError as error:
                on_failure(error, cache.stamps)
                raise
            except (Exception, SystemExit) as error:
                if attempt.cache is None:
                    if not isinstance(error, (OSError, MemoryError)):  # which may pass
                        on_failure(failure(version, error), cache.stamps)
                    raise failure(version, error) from error
                import shutil

                shutil.rmtree(os.path.join(attempt.cache, _LIBRARIES), ignore_errors=True)
    raise AssertionError


def _inspecting(
    settings: Settings, cache: Cache, job: Callable[[Facts], T], progress: Progress
) -> T:
    from ..._project.modules.search_paths import confined
    from ..inspect.inspector import Inspector

    cache.load()
    libraries = settings.cache and os.path.join(settings.cache, _LIBRARIES)
    if libraries and cache.is_damaged:
        import shutil

        shutil.rmtree(libraries, ignore_errors=True)
    with confined(settings, cache.stamps.note_folder) as (inspected, pointers):
        cache.tools = [*_tools(settings.python), *pointers]
        for path in cache.tools:
            cache.stamps.note_file(path)
        inspector = Inspector(inspected, cache.stamps, libraries, progress)
        result = job(Facts(cache, inspector, libraries))
    cache.save()
    return result


def _tools(python: str) -> list[str]:
    import mockgen_templates

    from ... import _generator, _project

    ours = [*_generator.__path__, *_project.__path__, *mockgen_templates.__path__]
    files = [
        os.path.join(folder, name)
        for top in ours
        for folder, _, names in os.walk(top)
        for name in names
        if name.endswith((".py", ".jinja"))
    ]
    return [python, str(sys.modules["mypy.version"].__file__), *files]
