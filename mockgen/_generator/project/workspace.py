"""Several projects in one repository."""

from __future__ import annotations

import os
from contextlib import suppress
from typing import Any

from ..errors import GenerationError
from .config import PYPROJECT, folders_up, texts_at, tools_in, value_at


def workspace_around(root: str, tools: dict[str, Any]) -> list[str]:
    """All projects of the uv workspace that this one is the top or a member of."""
    for folder in folders_up(root):
        with suppress(GenerationError):  # for uv to complain about
            members = _members(folder, tools if folder == root else tools_in(folder, "workspace"))
            if members and root in (folder, *members):
                return [folder, *members]
    return []


def _members(top: str, tools: dict[str, Any]) -> list[str]:
    workspace = value_at(tools, "uv", "workspace")
    members, excluded = (
        {path for pattern in texts_at(workspace, key) for path in matching(top, pattern)}
        for key in ("members", "exclude")
    )
    return sorted(p for p in members - excluded if os.path.isfile(os.path.join(p, PYPROJECT)))


def matching(folder: str, pattern: str) -> list[str]:
    from glob import glob

    found = glob(pattern, root_dir=folder, recursive=True)
    return sorted(os.path.abspath(os.path.join(folder, path)) for path in found)
