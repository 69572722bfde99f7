"""The two settings that we take over from the user's mypy config, read without importing mypy."""

from __future__ import annotations

import os
from typing import Any

from ..errors import GenerationError
from .config import read_text


def mypy_settings(root: str, tools: dict[str, Any]) -> tuple[list[str], str | None]:
    """`mypy_path` and `python_version`, from the first place where mypy would look."""
    section = (
        _ini_section(root, "mypy.ini")
        or _ini_section(root, ".mypy.ini")
        or tools.get("mypy")
        or _ini_section(root, "setup.cfg")
    )
    if not isinstance(section, dict):
        return [], None
    listed: object = section.get("mypy_path", "")
    if not isinstance(listed, list):
        listed = str(listed).replace(",", ":").split(":")
    paths = [_expanded(str(path).strip(), root) for path in listed if str(path).strip()]
    version = section.get("python_version")
    # Unquoted in TOML, 3.10 is the number 3.1.
    return paths, "3.10" if version == 3.1 else version and str(version)


def _expanded(path: str, root: str) -> str:
    for variable in ("$MYPY_CONFIG_FILE_DIR", "${MYPY_CONFIG_FILE_DIR}"):
        path = path.replace(variable, root)
    return os.path.expandvars(os.path.expanduser(path))


def _ini_section(root: str, name: str) -> dict[str, str] | None:
    path = os.path.join(root, name)
    if not os.path.isfile(path):
        return None
    import configparser

    parser = configparser.RawConfigParser(strict=False)
    try:
        parser.read_string(read_text(path))
        return dict(parser["mypy"])
    except (configparser.Error, GenerationError, KeyError):  # for mypy to complain about
        return None
