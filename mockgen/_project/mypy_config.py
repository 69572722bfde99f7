"""The two settings that we take over from the user's mypy config, read without importing mypy."""

from __future__ import annotations

import os
from contextlib import suppress
from typing import Any

from .config import folders_up, ini_section, tools_in
from .errors import GenerationError


def mypy_settings(root: str, tools: dict[str, Any]) -> tuple[list[str], str | None]:
    """`mypy_path` and `python_version`, from the first place where mypy would look."""
    for folder in folders_up(root):
        section = _section(folder, tools if folder == root else None)
        if section is not None:
            return _settings(section, folder)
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


def _settings(section: dict[str, Any], folder: str) -> tuple[list[str], str | None]:
    listed: object = section.get("mypy_path", "")
    if not isinstance(listed, list):
        listed = str(listed).replace(",", ":").split(":")
    paths = [_expanded(str(path).strip(), folder) for path in listed if str(path).strip()]
    version = section.get("python_version")
    # Unquoted in TOML, 3.10 is the number 3.1.
    return paths, "3.10" if version == 3.1 else version and str(version)


def _expanded(path: str, folder: str) -> str:
    for variable in ("$MYPY_CONFIG_FILE_DIR", "${MYPY_CONFIG_FILE_DIR}"):
        path = path.replace(variable, folder)
    return os.path.join(folder, os.path.expandvars(os.path.expanduser(path)))
