"""All that patching keeps between calls. It changes only under `lock`, and a call takes none."""

from __future__ import annotations

from _thread import RLock  # type: ignore[attr-defined,unused-ignore]
from collections.abc import Callable
from typing import Any

from .._core import Handler

Undo = Callable[[], bool | None]
"""Gives False if it has to be run again, because someone else's replacement covers ours."""

Selected = tuple[Handler, str | None]
"""A handler, and the key of one of its members or None for all of them."""

lock = RLock()

hooks: dict[int, Any] = {}
"""The `Hook` of each callable that is patched just now, by the callable's id."""

selected: dict[object, list[Selected]] = {}
"""What `when` and `verify` take each patched target for, with the newest patch last."""

substitute_hooks: dict[int, Any] = {}
"""The `SubstituteHook` of each C function that was ever patched, by its id and its substitutes'.

They are kept, so a substitute that was stored during one patch takes the calls of the next too.
"""

searches: dict[frozenset[int], Any] = {}
"""The `ModuleSearch` for each set of C functions that were patched together."""

changes: list[Any] = []
"""The `Change` of each `patch_value` and `patch_items` that has not ended, oldest first."""

overridden: dict[int, list[Any]] = {}
"""By the id of each value that `override` has set, a list of the one thing that it covers."""

_shared: dict[object, tuple[int, Undo]] = {}


def share(start: Callable[[], Undo]) -> Undo:
    """Run `start` for the first hook that needs it, and undo it when the last one has closed."""
    users, undo = _shared.get(start) or (0, start())
    _shared[start] = users + 1, undo

    def release() -> None:
        users, undo = _shared.pop(start)
        if users > 1:
            _shared[start] = users - 1, undo
        else:
            undo()

    return release
