"""The name under which tests import the output folder."""

from __future__ import annotations

import os

from .errors import GenerationError, shown
from .settings import Settings
from .targets import is_dotted_name


def import_name(settings: Settings) -> str | None:
    """Its path from the nearest source root, or else its own name, if that can be a module's."""
    output = settings.output
    roots = [r for r in (settings.root, *settings.paths) if output.startswith(os.path.join(r, ""))]
    for top in (max(roots, key=len, default=None), os.path.dirname(output)):
        parts = os.path.relpath(output, top).split(os.sep) if top else [""]
        if all("." not in part and is_dotted_name(part) for part in parts):
            return ".".join(parts)
    return None


def required_import_name(settings: Settings) -> str:
    if settings.output == settings.root:
        raise GenerationError("the output is the project's root. Give the mocks a folder.")
    if name := import_name(settings):
        return name
    raise GenerationError(
        f"no test can import from {shown(settings.output)}, since a package cannot have that "
        "name. Choose another output."
    )
