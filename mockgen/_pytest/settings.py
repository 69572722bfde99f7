"""The ini keys and the marker that say how a test is judged."""

from __future__ import annotations

from typing import Any

import pytest

from mockgen_runtime._core import Settings
from mockgen_runtime._errors import MisuseError

__tracebackhide__ = True

_DEFAULT = Settings()
_CONFIGURED = pytest.StashKey[Settings]()

INI_KEYS: dict[str, tuple[str, Any, Any]] = {
    "mockgen_unused_stubs": ("what an unused stub is: error, warn or ignore", "string", "error"),
    "mockgen_strict": ("whether a notice fails its test", "bool", _DEFAULT.strict),
    "mockgen_check_types": ("whether values are held to annotations", "bool", _DEFAULT.check_types),
    "mockgen_max_calls": ("how many calls one member may get in a test", "string", ""),
}
_MARKER = f"mockgen({', '.join(Settings._fields)}): set mockgen's ini keys for one test"


def configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", _MARKER)
    settings = _DEFAULT
    for name in Settings._fields:
        try:
            settings = settings.but(**{name: _ini_value(config, f"mockgen_{name}")})
        except (MisuseError, TypeError, ValueError, pytest.UsageError) as error:
            raise pytest.UsageError(f"mockgen_{name} is wrong: {error}".replace('"', "")) from None
    config.stash[_CONFIGURED] = settings


def _ini_value(config: pytest.Config, key: str) -> object:
    value = config.getini(key)
    if key == "mockgen_max_calls" and isinstance(value, str):
        return int(value) if value else None
    return value


def for_test(item: pytest.Item) -> Settings:
    """A marker overrides those around it, as a test's does its module's."""
    settings = item.config.stash[_CONFIGURED]
    for marker in [m for node in item.listchain() for m in node.own_markers if m.name == "mockgen"]:
        chosen = dict(zip(["unused_stubs"], marker.args, strict=False), **marker.kwargs)
        if len(chosen) < len(marker.args) + len(marker.kwargs) or chosen.keys() - {
            *_DEFAULT._fields
        }:
            raise MisuseError(
                'The marker is written like @pytest.mark.mockgen(unused_stubs="warn"). '
                f"It takes {', '.join(Settings._fields)}."
            )
        settings = settings.but(**chosen)
    return settings
