"""`mockgen init`."""

from __future__ import annotations

import json
import os
from pathlib import Path

from .._generator.errors import GenerationError, shown
from .._generator.project.config import PYPROJECT, find_project, parse_toml
from .._generator.project.settings import Options, Settings, settings_for
from .._generator.project.targets import is_dotted_name
from .._generator.write.atomic import write_all

_NOT_THE_PRODUCT = frozenset(
    """benchmarks build conftest dist doc docs env examples manage migrations mocks node_modules
    noxfile scripts setup src test tests tools venv""".split()
)


def initialize(options: Options) -> str:
    """Append to the file, so that all the user's text stays as it is. Gives what to print."""
    settings = settings_for(options)
    path = os.path.join(settings.root, PYPROJECT)
    if "mockgen" in find_project(options.base)[1]:
        if options.targets or options.output:
            raise GenerationError(f"{shown(path)} has a [tool.mockgen] already. Edit it there.")
        return f"{shown(path)} has a [tool.mockgen] already, so nothing was changed."
    targets = [str(target) for target in settings.named] or _own_packages(settings)
    output = os.path.relpath(settings.output, settings.root).replace(os.sep, "/")
    lines = ["[tool.mockgen]", f"targets = {_toml(targets)}", f"output = {_toml(output)}"]
    lines += [] if settings.named else ["recursive = true"]
    before = Path(path).read_bytes() if os.path.exists(path) else b""
    gap = [""] * (1 + (not before.endswith(b"\n"))) if before else []
    newline = "\r\n" if b"\r\n" in before else "\n"
    content = before + newline.join([*gap, *lines, ""]).encode()
    parse_toml(content.decode("utf-8-sig"), path)
    write_all({path: content})
    return "\n".join([f"added to {shown(path)}:", "", *lines, "", "Now run `mockgen generate`."])


def _toml(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _own_packages(settings: Settings) -> list[str]:
    found = set()
    for entry in (entry for root in settings.paths for entry in Path(root).iterdir()):
        name = entry.name.removesuffix(".py")
        if name in _NOT_THE_PRODUCT or name.startswith(("_", "test_")) or not is_dotted_name(name):
            continue
        if (entry / "pyvenv.cfg").exists() or str(entry) in (settings.output, *settings.paths):
            continue
        files = entry.rglob("*.py") if entry.is_dir() else [entry] * (entry.suffix == ".py")
        if any(b"\nclass " in b"\n" + file.read_bytes() for file in files if file.is_file()):
            found.add(name)
    if not found:
        raise GenerationError("no package with classes was found. Name one: `mockgen init shop`.")
    return sorted(found)
