"""The classes in the packages that a `Context` is told to scan."""

from __future__ import annotations

import importlib
import pkgutil
from collections.abc import Iterable, Iterator
from types import ModuleType

from .._errors import InjectionError
from .._model import HasHandler
from .slots import is_interface

__tracebackhide__ = __unittest = True


def concrete_classes(packages: Iterable[str | ModuleType]) -> list[type]:
    found = {
        value: None
        for package in packages
        for module in _modules(package if isinstance(package, str) else package.__name__)
        for value in list(vars(module).values())
        if issubclass(type(value), type) and value.__module__ == module.__name__
    }
    return [cls for cls in found if not is_interface(cls) and not issubclass(cls, HasHandler)]


def _modules(name: str) -> Iterator[ModuleType]:
    try:
        module = importlib.import_module(name)
    except Exception as error:
        raise InjectionError(f"scan= could not import {name}: {error!r}") from error
    yield module
    for child in pkgutil.iter_modules(getattr(module, "__path__", ())):
        if child.name != "__main__":  # importing it would run the program
            yield from _modules(f"{name}.{child.name}")
