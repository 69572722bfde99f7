"""`mockgen init`."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator
from pathlib import Path

from .._generator.write.output import INIT, Output
from .._project.atomic import write_all
from .._project.config import PYPROJECT, as_setting, find_project, parse_toml
from .._project.errors import GenerationError, shown
from .._project.import_name import import_name, required_import_name
from .._project.python_files import folders_above
from .._project.roots import roots_of
from .._project.settings import Options, Settings, settings_for
from .._project.suites import is_for_tests, is_test_file, pytest_paths, suite_folders
from .report import how_to_ask

_OUTPUT_NAMES = ("mocks", "typed_mocks", "generated_mocks")
_OF_A_MEMBER = (PYPROJECT, "setup.py")
_OF_A_PROJECT = (*_OF_A_MEMBER, "setup.cfg", "manage.py", "pytest.ini", "requirements.txt")


def initialize(options: Options) -> str:
    """Append to the file, so that all the user's text stays as it is. Gives what to print."""
    settings = settings_for(options)
    path = os.path.join(settings.root, PYPROJECT)
    existing = find_project(options.base)[1].get("mockgen")
    if existing is not None and list(existing) != ["audit"]:
        if options.targets or options.output:
            raise GenerationError(f"{shown(path)} has a [tool.mockgen] already. Edit it there.")
        return f"{shown(path)} has a [tool.mockgen] already, so nothing was changed."
    suites = suite_folders(settings.root)
    if not options.output:
        settings = settings._replace(output=_output(settings, suites))
    table = _table(settings, suites, options.output is None)
    if not settings.named:
        paths = _source_roots(settings, suites)
        if paths != settings.paths:
            table["paths"] = [as_setting(each, settings.root) for each in paths]
        settings = settings._replace(paths=paths)
        required_import_name(settings)
    lines = ["[tool.mockgen]", *(f"{key} = {_toml(value)}" for key, value in table.items())]
    before = Path(path).read_bytes() if os.path.exists(path) else b""
    gap = [""] * (1 + (not before.endswith(b"\n"))) if before else []
    newline = "\r\n" if b"\r\n" in before else "\n"
    content = before + newline.join([*gap, *lines, ""]).encode()
    parse_toml(content.decode("utf-8-sig"), path)
    write_all({path: content})
    next_step = "Now run `mockgen generate`." if settings.named else how_to_ask(settings)
    return "\n".join([f"added to {shown(path)}:", "", *lines, "", *_advice(settings), next_step])


def _advice(settings: Settings) -> Iterator[str]:
    """On other tools' files, which are left alone: an `__init__.py` renames the tests to pytest."""
    yield "Recommended in pytest's config, so that a doubtful stub or check fails its test:\n"
    yield "  mockgen_strict = true\n"
    depth = (import_name(settings) or "").count(".")
    packages = list(folders_above(settings.output, settings.root))[:depth]
    if missing := [shown(os.path.join(each, INIT)) for each in packages if not _has(each, INIT)]:
        yield f"If you run mypy on your tests, create an empty {' and '.join(missing)}."
        yield 'Otherwise mypy meets the mocks under two names, and stops with "found twice".\n'


def _toml(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _table(settings: Settings, suites: list[str], is_our_choice: bool) -> dict[str, object]:
    output = as_setting(settings.output, settings.root)
    if settings.named:
        return {"targets": list(map(str, settings.named)), "output": output}
    home = os.path.dirname(settings.output)
    is_covered = any(f"{home}{os.sep}".startswith(os.path.join(each, "")) for each in suites)
    if not suites or ((is_our_choice or is_for_tests(home)) and not is_covered):
        suites = [home, *suites]
    return {"used_in": [as_setting(each, settings.root) for each in suites], "output": output}


def _source_roots(settings: Settings, suites: list[str]) -> tuple[str, ...]:
    """The usual ones, and those that the tests import from besides."""
    root = settings.root
    # A test folder among the roots would shorten the name of the mocks.
    roots = [each for each in pytest_paths(root) if each not in suites]
    roots += (each for suite in suites for each in _inner_roots(suite, root))
    return tuple(dict.fromkeys([*settings.paths, *filter(os.path.isdir, roots)]))


def _inner_roots(suite: str, root: str) -> list[str]:
    """Those of a project below ours. Else the folder that pytest adds for a package of tests."""
    if project := _inner_project(suite, root, _OF_A_PROJECT):
        return roots_of(project)
    holders = [each for each in folders_above(suite, root) if not _has(each, INIT)]
    return [each for each in holders[:1] if each != root and _has(suite, INIT)]


def _inner_project(suite: str, root: str, marks: tuple[str, ...]) -> str | None:
    folders = (each for each in folders_above(suite, root) if each != root)
    return next((each for each in folders if _has(each, *marks) and not _has(each, INIT)), None)


def _has(folder: str, *names: str) -> bool:
    return any(os.path.isfile(os.path.join(folder, name)) for name in names)


def _output(settings: Settings, suites: list[str]) -> str:
    """In the project's own test folder, under a name that nothing of the user's has."""
    if Output(settings.output).has_mocks():
        return settings.output
    root = settings.root
    own = [s for s in suites if _is_dedicated(s) and not _inner_project(s, root, _OF_A_MEMBER)]
    at_top = [each for each in own if os.path.dirname(each) == root]
    home = (at_top or own * (len(own) == 1) or [os.path.dirname(settings.output)])[0]
    for name in _OUTPUT_NAMES:
        # Each member's `tests.mocks` has the same name to Python.
        if not any(_is_taken(os.path.join(each, name)) for each in (home, *suites)):
            return os.path.join(home, name)
    raise GenerationError("the usual names for a folder of mocks are taken. Give one with -o.")


def _is_taken(folder: str) -> bool:
    if os.path.isfile(f"{folder}.py") or os.path.isfile(folder):
        return True
    output = Output(folder)
    return not output.has_mocks() and any(map(output.is_the_users, output.files()))


def _is_dedicated(folder: str) -> bool:
    """To tests, and not one in which they lie beside the code."""
    if is_for_tests(folder) or not os.path.isdir(folder):
        return os.path.isdir(folder)
    modules = [name for name in os.listdir(folder) if name.endswith(".py") and name != INIT]
    return bool(modules) and all(map(is_test_file, modules)) and not _has(folder, PYPROJECT)
