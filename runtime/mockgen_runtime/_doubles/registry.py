"""From a real class to its mock class."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import Any
from weakref import WeakSet

from .._read import has_stubs, is_in_c, is_standard

__tracebackhide__ = __unittest = True

# It knows the project's config and the generator. It is named here, and is no entry point, since
# looking through those takes longer than reading a class does.
_PROJECT = "mockgen._on_demand.lookup"

_by_name: dict[str, WeakSet[Any]] = {}
_found: dict[type, Any] = {}
_generated: dict[type, Any] = {}

_read_class: Callable[[type], Any]


def read_with(reader: Callable[[type], Any]) -> None:
    """Say what makes a mock class from a real one. Mocks make mocks, so it cannot be imported."""
    global _read_class
    _read_class = reader


def register(mock_class: Any) -> None:
    name = mock_class._mockgen_shape.target.qualname.rpartition(".")[2]
    _by_name.setdefault(name, WeakSet()).add(mock_class)


def mock_class_for(target: type) -> Any:
    """The committed class if there is one, and else one that is read from the target."""
    if target not in _found:
        found = _imported(target) or import_module(_PROJECT).committed_class(target)
        if found is None and _is_opaque(target):
            found = generated_class_for(target)
        _found.setdefault(target, found or _read_class(target))
    return _found[target]


def generated_class_for(target: type) -> Any:
    """For what only a checker knows. It can take seconds, and is None if the generator fails."""
    if target not in _generated:
        _generated[target] = import_module(_PROJECT).generated_class(target)
    return _generated[target]


def _imported(target: type) -> Any:
    named = list(_by_name.get(target.__name__, ()))
    found = [each for each in named if each._mockgen_shape.real_class() is target]
    return min(found, key=_preference, default=None)


def _is_opaque(target: type) -> bool:
    """An extension's class does not even show which of its methods are async."""
    return is_in_c(target) and not is_standard(target) and has_stubs(target)


def _preference(mock_class: type) -> tuple[bool, str]:
    """What the tests import themselves comes before what was loaded for them."""
    return mock_class.__module__.startswith("_mockgen"), mock_class.__module__
