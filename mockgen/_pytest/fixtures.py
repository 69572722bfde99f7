"""One test's fixtures. All that needs pytest's private API to see or change them is here."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from types import ModuleType
from typing import Any

import pytest

Definition = Any
"""A `FixtureDef`, which pytest 7 does not export."""

Definitions = Sequence[Definition]


class _Lookup(dict[str, Definitions]):
    """Takes the place of the table in which a request looks up a name."""

    __slots__ = ("hook",)
    hook: Callable[[str], Definitions | None] | None

    def get(self, name: str, default: Any = None) -> Any:
        return (self.hook and self.hook(name)) or super().get(name, default)


class Fixtures:
    def __init__(self, item: pytest.Function) -> None:
        self._item = item
        self.request: pytest.FixtureRequest = item._request
        self.known: dict[str, Definitions] = item._fixtureinfo.name2fixturedefs
        self.of_test: Sequence[str] = item._fixtureinfo.argnames
        self.roots: Sequence[str] = item._fixtureinfo.initialnames  # autouse ones too
        self._settled = {*item._fixtureinfo.names_closure, *self.known}  # at collection
        self._lookup = _Lookup(self.request._arg2fixturedefs)

    def definitions(self, name: str) -> Definitions:
        """All that the test can see under a name. Each overrides those before it."""
        if name in self._settled:
            return self.known.get(name, ())
        node: Any = self._item if pytest.version_tuple >= (8, 1) else self._item.nodeid
        return self._item.session._fixturemanager.getfixturedefs(name, node) or ()

    def on_lookup(self, hook: Callable[[str], Definitions | None]) -> None:
        """The hook hears of each name that this test asks for, and may say what that means."""
        self._lookup.hook = hook
        vars(self.request)["_arg2fixturedefs"] = self._lookup

    def release(self) -> None:
        """Let go of the hook. A wider fixture keeps the request of the test that set it up."""
        self._lookup.hook = None

    def supplier(self, name: str, grant: Callable[[pytest.Item, str], object]) -> Definition:
        """A fixture that supplies a name. It has another, so that no other test comes upon it."""
        hidden, plugins = f"_mockgen_{name}", self._item.config.pluginmanager
        if not plugins.has_plugin(hidden):

            def supply(request: pytest.FixtureRequest) -> object:
                return grant(request.node, name)

            holder = ModuleType(hidden)
            vars(holder)[hidden] = pytest.fixture(name=hidden)(supply)
            plugins.register(holder, hidden)
        return self.definitions(hidden)[-1]


def running(definitions: Definitions) -> Iterator[Definition]:
    """The last, and those that it builds on by asking for its own name."""
    for definition in reversed(definitions):
        yield definition
        if definition.argname not in definition.argnames:
            return
