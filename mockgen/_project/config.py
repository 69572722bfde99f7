"""Finding the project, and reading config files."""

from __future__ import annotations

import codecs
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

from .errors import GenerationError, did_you_mean, shown

PYPROJECT = "pyproject.toml"
DEFAULT_OUTPUT = "tests/mocks"
LARGEST_CONFIG = 1_000_000


def _is_texts(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(item, str) for item in value)


def _is_table(value: object) -> bool:
    return isinstance(value, dict) and _is_texts(list(value.values()))


_TEXT = ("a string", lambda value: isinstance(value, str))
_TEXTS = ("a list of strings", _is_texts)
KEYS: dict[str, tuple[str, Callable[[object], bool]]] = {
    "used_in": _TEXTS,
    "targets": _TEXTS,
    "output": _TEXT,
    "recursive": ("true or false", lambda value: isinstance(value, bool)),
    "include": _TEXTS,
    "exclude": _TEXTS,
    "names": ('a table of strings, with keys in quotes like "shop.services:UserRepo"', _is_table),
    "paths": _TEXTS,
    "python": _TEXT,
    "python_version": ('a string like "3.12"', lambda value: isinstance(value, str)),
    "audit": ("a table", lambda value: isinstance(value, dict)),  # the command checks its keys
}


def find_project(start: str) -> tuple[str, dict[str, Any]]:
    """The project's root and its `[tool]` table.

    That is the nearest folder with `[tool.mockgen]`, up to the top of the repository. Failing
    that, it is the nearest with a pyproject.toml, or else `start`.
    """
    nearest: tuple[str, dict[str, Any]] | None = None
    for folder in folders_up(start):
        path = os.path.join(folder, PYPROJECT)
        if os.path.isfile(path) and (nearest is None or b"mockgen" in _content(path)):
            tools = parse_toml(read_text(path), path).get("tool", {})
            tools = tools if isinstance(tools, dict) else {}
            if "mockgen" in tools:
                _validate(tools["mockgen"], path)
                return folder, tools
            nearest = nearest or (folder, tools)
    return nearest or (start, {})


def folders_up(folder: str) -> Iterator[str]:
    """This one, and those above it up to the top of the repository."""
    yield folder
    while os.path.dirname(folder) != folder and not os.path.exists(os.path.join(folder, ".git")):
        yield (folder := os.path.dirname(folder))


def tools_in(folder: str, word: str) -> dict[str, Any]:
    """The `[tool]` table of a folder's pyproject.toml, which is parsed only if it has this word."""
    path = os.path.join(folder, PYPROJECT)
    if not os.path.isfile(path) or word.encode() not in _content(path):
        return {}
    tools = parse_toml(read_text(path), path).get("tool")
    return tools if isinstance(tools, dict) else {}


def toml_in(folder: str, name: str) -> dict[str, Any]:
    """Another tool's own file. It is empty if it is missing or faulty, for that tool to report."""
    path = os.path.join(folder, name)
    with suppress(GenerationError):
        return parse_toml(read_text(path), path) if os.path.isfile(path) else {}
    return {}


def as_setting(path: str, root: str) -> str:
    """A path as a config file has it. On Windows, one on another drive stays absolute."""
    with suppress(ValueError):
        path = os.path.relpath(path, root)
    return path.replace(os.sep, "/")


def value_at(table: object, *keys: str) -> Any:
    """From the settings of another tool, whose mistakes are for that tool to report."""
    for key in keys:
        table = table.get(key) if isinstance(table, dict) else None
    return table


def texts_at(table: object, *keys: str) -> list[str]:
    value = value_at(table, *keys)
    return [each for each in (value if isinstance(value, list) else [value]) if type(each) is str]


def ini_section(folder: str, name: str, section: str) -> dict[str, str] | None:
    path = os.path.join(folder, name)
    try:
        if not os.path.isfile(path) or f"[{section}]" not in (text := read_text(path)):
            return None
    except GenerationError:
        return None
    import configparser

    parser = configparser.RawConfigParser(strict=False)
    try:
        parser.read_string(text)
        return dict(parser[section])
    except (configparser.Error, KeyError):  # for its own tool to complain about
        return None


def _content(path: str) -> bytes:
    try:
        with open(path, "rb") as file:
            content = file.read(LARGEST_CONFIG + 1)
    except OSError as error:
        raise GenerationError(f"cannot read {shown(path)}: {error.strerror}") from None
    if len(content) > LARGEST_CONFIG:
        raise GenerationError(f"{shown(path)} is larger than 1 MB, the limit for a config file.")
    return content


def read_text(path: str) -> str:
    content = _content(path)
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in content:
        raise GenerationError(f"{shown(path)} is saved as UTF-16 or UTF-32. Save it as UTF-8.")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise GenerationError(
            f"{shown(path)}:{line}: this is not valid UTF-8. Save the file as UTF-8."
        ) from None


def parse_toml(text: str, path: str) -> dict[str, Any]:
    if sys.version_info >= (3, 11):
        import tomllib
    else:
        import tomli as tomllib

    try:
        return tomllib.loads(text)
    except RecursionError:
        raise GenerationError(f"{shown(path)} is nested too deeply.") from None
    except ValueError as error:
        raise GenerationError(f"{shown(path)} is not valid TOML: {error}") from None


def _validate(config: object, path: str) -> None:
    if not isinstance(config, dict):
        raise GenerationError(f"{shown(path)}: tool.mockgen must be a table.")
    faults = []
    for key, value in config.items():
        if key not in KEYS:
            hint = did_you_mean(key, KEYS) or f" The keys are {', '.join(KEYS)}."
            faults.append(f"[tool.mockgen] has no key {key!r}.{hint}")
        elif not KEYS[key][1](value):
            faults.append(f"[tool.mockgen] {key} must be {KEYS[key][0]}, but is {value!r:.80}.")
    if faults:
        raise GenerationError("\n".join(f"{shown(path)}: {fault}" for fault in faults))
