"""The two settings that we take over from the user's mypy config, read without importing mypy."""

from __future__ import annotations

import os
from contextlib import suppress
from typing import Any

from .config import folders_up, ini_section, tools_in
from .errors import GenerationError


def mypy_settings(root: str, tools: dict[str, Any], base: str) -> tuple[list[str], str | None]:
    """`mypy_path` and `python_version`, from the first place where mypy would look."""
    for folder in folders_up(root):
        section = _section(folder, tools if folder == root else None)
        if section is not None:
            return _paths(section, folder, root, base), _version(section)
    return [], None


def _section(folder: str, tools: dict[str, Any] | None) -> dict[str, Any] | None:
    for name in ("mypy.ini", ".mypy.ini"):
        if (found := ini_section(folder, name, "mypy")) is not None:
            return found
    with suppress(GenerationError):  # for mypy to complain about
        table = (tools_in(folder, "mypy") if tools is None else tools).get("mypy")
        if isinstance(table, dict):
            return table
    return ini_section(folder, "setup.cfg", "mypy")


def _paths(section: dict[str, Any], folder: str, root: str, base: str) -> list[str]:
    """mypy takes a relative path from its working directory, of which we know only the likely ones.

    Ours comes last, and only if the others have no such path, so that subfolders agree.
    """
    listed: object = section.get("mypy_path", "")
    if not isinstance(listed, list):
        listed = str(listed).replace(",", ":").split(":")
    found = []
    for path in (_expanded(str(each).strip(), folder) for each in listed if str(each).strip()):
        likely = [os.path.join(start, path) for start in (root, folder)]
        found += likely if any(map(os.path.isdir, likely)) else [os.path.join(base, path)]
    return found


def _version(section: dict[str, Any]) -> str | None:
    version = section.get("python_version")
    # Unquoted in TOML, 3.10 is the number 3.1.
    return "3.10" if version == 3.1 else version and str(version)


def _expanded(path: str, folder: str) -> str:
    for variable in ("$MYPY_CONFIG_FILE_DIR", "${MYPY_CONFIG_FILE_DIR}"):
        path = path.replace(variable, folder)
    return os.path.expandvars(os.path.expanduser(path))
