"""`mockgen init`."""

from __future__ import annotations

import json
import os
from pathlib import Path

from .._generator.errors import GenerationError, shown
from .._generator.project.config import PYPROJECT, find_project, folders_up, parse_toml
from .._generator.project.roots import roots_of
from .._generator.project.settings import Options, Settings, settings_for
from .._generator.project.suites import is_for_tests, is_test_file, suite_folders
from .._generator.write.atomic import write_all
from .._generator.write.output import INIT, Output
from .report import how_to_ask

_OUTPUT_NAMES = ("mocks", "typed_mocks", "generated_mocks")


def initialize(options: Options) -> str:
    """Append to the file, so that all the user's text stays as it is. Gives what to print."""
    settings = settings_for(options)
    path = os.path.join(settings.root, PYPROJECT)
    if "mockgen" in find_project(options.base)[1]:
        if options.targets or options.output:
            raise GenerationError(f"{shown(path)} has a [tool.mockgen] already. Edit it there.")
        return f"{shown(path)} has a [tool.mockgen] already, so nothing was changed."
    suites = suite_folders(settings.root)
    if not options.output:
        settings = settings._replace(output=_output(settings, suites))
    table = _table(settings, suites, options.output is None)
    lines = ["[tool.mockgen]", *(f"{key} = {_toml(value)}" for key, value in table.items())]
    before = Path(path).read_bytes() if os.path.exists(path) else b""
    gap = [""] * (1 + (not before.endswith(b"\n"))) if before else []
    newline = "\r\n" if b"\r\n" in before else "\n"
    content = before + newline.join([*gap, *lines, ""]).encode()
    parse_toml(content.decode("utf-8-sig"), path)
    write_all({path: content})
    next_step = "Now run `mockgen generate`." if settings.named else how_to_ask(settings)
    return "\n".join([f"added to {shown(path)}:", "", *lines, "", next_step])


def _toml(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _table(settings: Settings, suites: list[str], is_our_choice: bool) -> dict[str, object]:
    def relative(path: str) -> str:
        return os.path.relpath(path, settings.root).replace(os.sep, "/")

    if settings.named:
        return {"targets": list(map(str, settings.named)), "output": relative(settings.output)}
    home = os.path.dirname(settings.output)
    is_covered = any(f"{home}{os.sep}".startswith(os.path.join(each, "")) for each in suites)
    if not suites or ((is_our_choice or is_for_tests(home)) and not is_covered):
        suites = [home, *suites]
    table: dict[str, object] = {
        "used_in": list(map(relative, suites)),
        "output": relative(settings.output),
    }
    roots = [root for suite in suites for root in _inner_roots(suite, settings.root)]
    if not set(roots) <= set(settings.paths):
        table["paths"] = list(map(relative, dict.fromkeys([*settings.paths, *roots])))
    return table


def _inner_roots(suite: str, root: str) -> list[str]:
    """The source roots of the project that a test folder belongs to, if that lies below ours."""
    for folder in folders_up(os.path.dirname(suite)):
        if not folder.startswith(os.path.join(root, "")):
            break
        if any(os.path.isfile(os.path.join(folder, name)) for name in (PYPROJECT, "setup.py")):
            return list(filter(os.path.isdir, roots_of(folder)))
    return []


def _output(settings: Settings, suites: list[str]) -> str:
    """In the project's own test folder, under a name that nothing of the user's has."""
    if Output(settings.output).has_mocks():
        return settings.output
    own = [each for each in suites if _is_dedicated(each) and not _inner_roots(each, settings.root)]
    at_top = [each for each in own if os.path.dirname(each) == settings.root]
    home = (at_top or own * (len(own) == 1) or [os.path.dirname(settings.output)])[0]
    for folder in (os.path.join(home, name) for name in _OUTPUT_NAMES):
        output = Output(folder)
        is_taken = os.path.isfile(f"{folder}.py") or os.path.isfile(folder)
        if not is_taken and (
            output.has_mocks() or not any(map(output.is_the_users, output.files()))
        ):
            return folder
    raise GenerationError("the usual names for a folder of mocks are taken. Give one with -o.")


def _is_dedicated(folder: str) -> bool:
    """To tests, and not one in which they lie beside the code."""
    if is_for_tests(folder) or not os.path.isdir(folder):
        return os.path.isdir(folder)
    modules = [name for name in os.listdir(folder) if name.endswith(".py") and name != INIT]
    is_project = os.path.isfile(os.path.join(folder, PYPROJECT))
    return bool(modules) and all(map(is_test_file, modules)) and not is_project
