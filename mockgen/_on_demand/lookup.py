"""Finding a class's generated mock: among the committed files, or in the cache."""

from __future__ import annotations

import os
import sys
from functools import cache
from threading import RLock
from types import ModuleType
from typing import Any

from mockgen_runtime._errors import MisuseError, StaleMockError
from mockgen_runtime._model import find, module_name_of
from mockgen_runtime._text import regeneration_command

from .._project.config import DEFAULT_OUTPUT, find_project
from .._project.errors import GenerationError, shown
from . import project_folders

__tracebackhide__ = __unittest = True

_lock = RLock()


def committed_class(target: type) -> Any:
    modules = _modules_with(target)
    if not modules:
        return None
    output = _output(os.path.abspath([os.curdir, *project_folders][-1]))
    if not os.path.isdir(output):
        return None
    with _lock:
        return next(filter(None, (_committed(target, each, output) for each in modules)), None)


def generated_class(target: type) -> Any:
    """None if the generator cannot make one. The mock then does with what it has read."""
    from .._project.settings import Options, settings_for
    from .generation import generate_into_cache

    with _lock:
        for module in _modules_with(target):
            try:
                settings = settings_for(Options([os.curdir, *project_folders][-1]))
                output, path, mock_name = generate_into_cache(settings, module, target.__qualname__)
            except GenerationError:
                continue
            return getattr(_load(output, module, path), mock_name)
    return None


@cache
def _output(folder: str) -> str:
    try:
        root, tools = find_project(folder)
    except GenerationError as error:
        raise MisuseError(f"The committed mocks cannot be looked for: {error}") from None
    output: str = tools.get("mockgen", {}).get("output", DEFAULT_OUTPUT)
    return os.path.join(root, os.path.expanduser(output))


def _modules_with(target: type) -> list[str]:
    """The modules that hold a class, public ones first: stubs often know only those."""
    home = module_name_of(target)
    names = [home.rsplit(".", cut)[0] for cut in range(home.count(".") + 1)]
    names.append(home.lstrip("_"))
    holding = [
        name
        for name in dict.fromkeys(names)
        if name in sys.modules
        and all(map(str.isidentifier, name.split(".")))
        and find(name, target.__qualname__) is target
    ]
    return sorted(holding, key=lambda name: name.startswith("_") or "._" in name)


def _committed(target: type, module: str, output: str) -> Any:
    from .._generator.write.header import is_generated
    from .._generator.write.output import Output

    path = Output(output).path_for(module, hasattr(sys.modules[module], "__path__"))
    if not is_generated(path):
        return None
    try:
        loaded = _load(output, module, path)
    except SyntaxError as error:
        path = error.filename or path  # it may be one that this file takes a mock from
        raise StaleMockError(
            f"{shown(path)}:{error.lineno} is damaged. Run `{regeneration_command(path)}`."
        ) from None
    for value in list(vars(loaded).values()):
        address = (
            getattr(vars(value).get("_mockgen_shape"), "target", None)
            if isinstance(value, type)
            else None
        )
        if address and address.resolve() is target:
            return value
    return None


def _load(output: str, module: str, path: str) -> ModuleType:
    """No one can tell how the output folder is importable, or that the file has not changed."""
    from .._private_import import import_privately

    with open(path, "rb") as file:
        return import_privately(output, module, os.fsencode(path) + file.read())
