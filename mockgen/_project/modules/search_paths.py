"""Where mypy looks for modules: the source roots and the interpreter's packages, and no more."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

from mypy.modulefinder import get_search_dirs

from ..errors import GenerationError
from ..interpreter import version_of
from ..settings import Settings
from .editables import editable_installs, linked


@contextmanager
def confined(
    settings: Settings, on_site: Callable[[str], None] = lambda folder: None
) -> Iterator[tuple[Settings, list[str]]]:
    """Gives the settings to search with, and the files that say where installed packages lie.

    `on_site` is told of each folder of installed packages before that folder is read.
    Left alone, mypy would also go by MYPYPATH, our own `sys.path` and its last answer.
    """
    for path in settings.paths:
        if path.endswith(("site-packages", "dist-packages")):
            raise GenerationError(
                f"{path} holds installed packages, and is no source root. "
                "Pass its interpreter as --python."
            )
    version = settings.python_version or version_of(settings.python)
    python = settings.python
    if python == sys.executable:
        # Under another spelling mypy asks a fresh process, whose `sys.path` no caller has changed.
        python = os.path.join(os.path.dirname(python), os.curdir, os.path.basename(python))
    get_search_dirs.cache_clear()
    try:
        sites = [each for each in get_search_dirs(python)[1] if os.path.isdir(each)]
    except Exception:
        version_of(settings.python)  # which has the words for a program that is no Python
        raise
    for site in sites:
        on_site(site)
    places, files = editable_installs(sites)
    places |= settings.renamed
    with ExitStack() as stack:
        if (hidden := os.environ.pop("MYPYPATH", None)) is not None:
            stack.callback(os.environ.__setitem__, "MYPYPATH", hidden)
        paths = settings.paths
        if places:
            paths += (stack.enter_context(linked(places, settings.root, bool(settings.cache))),)
        yield settings._replace(paths=paths, python=python, python_version=version), files
