"""Where mypy looks for modules: the source roots and the interpreter's packages, and no more."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from mypy.modulefinder import get_search_dirs

from ..._project.editables import editable_installs, linked
from ..._project.interpreter import version_of
from ..._project.settings import Settings
from ..._project.stamps import Stamps


@contextmanager
def confined(settings: Settings, stamps: Stamps) -> Iterator[tuple[Settings, list[str]]]:
    """Gives the settings to inspect with, and the files that say where installed packages lie.

    mypy would also go by MYPYPATH, by this process's `sys.path`, and by its last answer.
    """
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
        stamps.note_folder(site)
    places, files = editable_installs(sites)
    with ExitStack() as stack:
        if (hidden := os.environ.pop("MYPYPATH", None)) is not None:
            stack.callback(os.environ.__setitem__, "MYPYPATH", hidden)
        paths = settings.paths
        if places:
            paths += (stack.enter_context(linked(places, settings.root, bool(settings.cache))),)
        yield settings._replace(paths=paths, python=python, python_version=version), files
