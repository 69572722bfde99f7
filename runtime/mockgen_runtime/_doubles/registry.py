"""From a real class to its mock class."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any
from weakref import WeakKeyDictionary, WeakSet

from .._errors import MisuseError

__tracebackhide__ = __unittest = True

_by_name: dict[str, WeakSet[Any]] = {}
_found: WeakKeyDictionary[type, Any] = WeakKeyDictionary()

_FINDERS = "mockgen_runtime.finders"


def register(mock_class: Any) -> None:
    name = mock_class._mockgen_shape.target.qualname.rpartition(".")[2]
    _by_name.setdefault(name, WeakSet()).add(mock_class)


def mock_class_for(target: type) -> Any:
    if target not in _found:
        named = list(_by_name.get(target.__name__, ()))
        imported = [each for each in named if each._mockgen_shape.real_class() is target]
        _found[target] = min(imported, key=_preference) if imported else _finder()(target)
    return _found[target]


@cache
def _finder() -> Callable[[type], Any]:
    """What gets a mock class that is not imported. The generator offers it as an entry point."""
    from importlib.metadata import entry_points

    for entry in entry_points(group=_FINDERS):
        finder: Callable[[type], Any] = entry.load()
        return finder
    raise MisuseError("A mock that is not generated yet needs typed-mockgen to be installed.")


def _preference(mock_class: type) -> tuple[bool, str]:
    """What the tests import themselves comes before what was loaded for them."""
    return mock_class.__module__.startswith("_mockgen"), mock_class.__module__
