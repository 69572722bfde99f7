"""Whether a fixture is a plugin's or the project's own."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pytest

from mockgen_runtime._cpython import is_our_module
from mockgen_runtime._model import HasHandler

from .fixtures import Definition

_FOUND = pytest.StashKey[dict[Definition, bool]]()


def plain(function: Callable[..., Any]) -> Any:
    """The function as it was written, whose module knows the names in its annotations."""
    found = inspect.unwrap(getattr(function, "__func__", function))
    inner = getattr(getattr(found, "hypothesis", None), "inner_test", None)
    return inspect.unwrap(inner) if inner else found


def is_plugins(definition: Definition, config: pytest.Config) -> bool:
    if definition.baseid:  # it was found in a conftest.py, a test module or a class
        return False
    found = config.stash.setdefault(_FOUND, {})
    if definition not in found:
        found[definition] = _is_foreign(plain(definition.func), config)
    return found[definition]


def _is_foreign(function: Any, config: pytest.Config) -> bool:
    namespace = getattr(function, "__globals__", {})
    if namespace.get("__name__", "").startswith(("_pytest.", "mockgen.")):
        return True
    if not (file := namespace.get("__file__")):
        return False  # made for this test, as the fixtures of `parametrize` are
    path = Path(file).resolve()
    is_installed = not {"site-packages", "dist-packages"}.isdisjoint(path.parts)
    if path.is_relative_to(config.rootpath.resolve()) and not is_installed:
        return False
    # A plugin that uses mockgen may well be there to give this very mock.
    return not (_is_in_a_conftest(function, config) or any(map(_is_mockgens, namespace.values())))


def _is_in_a_conftest(function: Any, config: pytest.Config) -> bool:
    return any(
        name.endswith("conftest.py") and plain(getattr(plugin, function.__name__, id)) is function
        for name, plugin in config.pluginmanager.list_name_plugin()
    )


def _is_mockgens(value: Any) -> bool:
    # By its type alone, since `isinstance` would wake a lazy object such as Django's settings.
    kind = type(value)
    if issubclass(kind, type):
        return issubclass(value, HasHandler)
    home = value.__name__ if kind is type(inspect) else kind is type(plain) and value.__module__
    return is_our_module(home)
