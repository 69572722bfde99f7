"""Generations that failed, so that no later test waits for one until something has changed."""

from __future__ import annotations

from contextlib import suppress

from .._generator.cache.folder import load, store
from .._generator.stamps import Stamps
from .._project.errors import GenerationError
from .._project.settings import Settings


def remember(settings: Settings, error: GenerationError, stamps: Stamps) -> None:
    store(_path(settings), [str(error), stamps.files, stamps.folders])


def raise_if_remembered(settings: Settings) -> None:
    with suppress(ValueError):  # the record is damaged
        if stored := load(_path(settings)):
            message, files, folders = stored
            stamps = Stamps(settings.output, files, folders)
            if not stamps.changed_files() and not stamps.any_folder_changed():
                raise GenerationError(message)


def _path(settings: Settings) -> str:
    """Each class has an output folder of its own in the cache."""
    return f"{settings.output}-failed.json"
