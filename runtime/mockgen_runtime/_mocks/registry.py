"""From a real class to its mock class."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any
from weakref import WeakKeyDictionary, WeakSet

from .._errors import MisuseError

__tracebackhide__ = __unittest = True

_by_name: dict[str, WeakSet[Any]] = {}
_found: WeakKeyDictionary[type, Any] = WeakKeyDictionary()

sources: list[Callable[[type], Any]] = []
"""Ways to get a mock class that is not imported yet. `mockgen` adds the one that generates it."""


def register(mock_class: Any) -> None:
    name = mock_class._mockgen_shape.target.qualname.rpartition(".")[2]
    _by_name.setdefault(name, WeakSet()).add(mock_class)


def imported_mock_classes(target: type) -> list[Any]:
    named = _by_name.get(target.__name__, ())
    found = [each for each in list(named) if each._mockgen_shape.real_class() is target]
    return sorted(found, key=lambda each: each.__module__)


def mock_class_for(target: type) -> Any:
    if target not in _found:
        imported = imported_mock_classes(target) if not sources else []
        if not sources and not imported:
            raise MisuseError(f"Import mockgen, or a generated mock of {target.__qualname__}.")
        _found[target] = imported[0] if imported else sources[0](target)
    return _found[target]
