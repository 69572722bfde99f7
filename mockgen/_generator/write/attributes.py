"""The `.gitattributes` by which code review folds the output folder's diffs away."""

from __future__ import annotations

import re

from ..._project.config import as_setting
from . import header
from .output import Output

_TEXT = f"{header.MARK_LINE}* linguist-generated=true\n"


def attributes_update(output: Output) -> dict[str, bytes]:
    """What to write, if anything. The user's own files in the folder stay in view."""
    existing = output.read(output.attributes)
    if (existing and not existing.is_ours) or not output.is_inside(output.attributes):
        return {}
    own = [
        as_setting(path, output.folder)
        for path in output.files()
        if path.endswith((".py", ".pyi")) and output.is_the_users(path)
    ]
    text = _TEXT + "".join(f"/{_pattern(name)} -linguist-generated\n" for name in own)
    is_current = existing and existing.text == text
    return {} if is_current else {output.attributes: text.encode(errors="replace")}


def _pattern(name: str) -> str:
    """A space would end the pattern, so anything unusual is left to a wildcard."""
    return re.sub(r"[^\w./-]", "?", name)
