"""Finding the generated class for a real one."""

from __future__ import annotations

from functools import cache
from importlib import import_module
from typing import Any
from weakref import WeakSet

__tracebackhide__ = __unittest = True

# It knows the project's config and the generator. It is named here, and is no entry point, since
# looking through those takes longer than reading a class does.
_PROJECT = "mockgen._on_demand.lookup"

_by_name: dict[str, WeakSet[Any]] = {}


def register(mock_class: Any) -> None:
    name = mock_class._mockgen_shape.target.qualname.rpartition(".")[2]
    _by_name.setdefault(name, WeakSet()).add(mock_class)


def committed_class_for(target: type) -> Any:
    """One that has been imported, or else one in the project's output folder, or else None."""
    named = list(_by_name.get(target.__name__, ()))
    found = [each for each in named if each._mockgen_shape.real_class() is target]
    if found:
        return min(found, key=_preference)
    return import_module(_PROJECT).committed_class(target)


@cache
def generated_class_for(target: type) -> Any:
    """For what only a checker knows. It can take seconds, and is None if the generator fails."""
    return import_module(_PROJECT).generated_class(target)


def _preference(mock_class: type) -> tuple[bool, str]:
    """What the tests import themselves comes before what was loaded for them."""
    return mock_class.__module__.startswith("_mockgen"), mock_class.__module__
