"""Supplying the parameters that are annotated as mocks and have no fixture of the project's."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

import pytest

from mockgen_runtime._errors import MisuseError
from mockgen_runtime._inject import Need, Supplier
from mockgen_runtime._model import is_mock

from .annotated import need_for
from .fixtures import Definition, Definitions, Fixtures, running
from .origins import is_plugins

__tracebackhide__ = True


class Parameters:
    """What one test, its fixtures and its steps ask for by annotation."""

    def __init__(self, item: pytest.Function) -> None:
        self._item = item
        self._fixtures = Fixtures(item)
        self._visible = self._fixtures.definitions
        self._needs: dict[str, Need] = {}
        self._supplier: Supplier | None = None
        self._askers: list[tuple[Callable[..., Any], Iterable[str]]] = []
        self._of_fixtures: set[str] = set()  # the names that the project's fixtures ask for
        self._of_plugins: dict[str, str] = {}  # and those that plugins' do, with which one

    def supply(self) -> None:
        item, fixtures = self._item, self._fixtures
        self.hear(item.function, fixtures.of_test)
        needed = self._follow(fixtures.roots) if fixtures.known else fixtures.roots
        if any(name in fixtures.known for name in self._needs):
            # What a displaced fixture builds on, such as a database, is not wanted either.
            unwanted = self._reached(fixtures.roots, ()) - self._reached(
                fixtures.roots, self._shared
            )
            item.fixturenames = [name for name in item.fixturenames if name not in unwanted]
        fixtures.on_lookup(self._definitions)
        for name, need in list(self._needs.items()):
            if name in self._of_plugins and (need.is_built or name in self._of_fixtures):
                raise MisuseError(
                    f"{name} is annotated as a mock, but the fixture {self._of_plugins[name]} "
                    f"needs a plugin's fixture of that name. Give the mock another name."
                )
            if name in needed and not (need.is_built or self._wrappers(name)):
                item.funcargs[name] = self.grant(name)  # far quicker than going through a fixture

    def hear(
        self, function: Callable[..., Any], names: Iterable[str], scope: str = "function"
    ) -> None:
        """Note the needs among the names that a function is about to ask pytest for."""
        self._askers.append((function, names))
        for name in names:
            if not (self._is_open(name) and (need := need_for(function, name))):
                continue
            if scope != "function":
                raise MisuseError(
                    f"{name} is fresh for each test, so the {scope}-scoped fixture "
                    f"{function.__name__} cannot ask for it. Make the mock in that fixture."
                )
            if (first := self._needs.setdefault(name, need)) != need:
                raise MisuseError(
                    f"A test and its fixtures share one {name}, but it is annotated as both "
                    f"{first} and {need}."
                )

    def grant(self, name: str) -> object:
        if self._supplier is None:
            self._supplier = self._new_supplier(self._value)
        return self._supplier.grant(name)

    def release(self) -> None:
        """Break the cycles, or the collector's work on them would slow a long run."""
        self._fixtures.release()
        self._supplier = None

    def rebuild(self, arguments: dict[str, Any]) -> None:
        """Give a test new `Injected` and `Spied` objects, unless a fixture has a hand in them."""
        built = {name for name, need in self._needs.items() if need.is_built}
        if built and not built & self._of_fixtures:
            supplier = self._new_supplier(
                lambda name: supplier.grant(name) if name in built else self._value(name)
            )
            arguments.update({name: supplier.grant(name) for name in built & arguments.keys()})

    def _follow(self, names: Iterable[str]) -> list[str]:
        """Hear the fixtures of these names, and all that they ask for."""
        found, config = list(names), self._item.config
        for name in found:
            if not self._visible(name):
                continue
            is_supplied = name in self._needs
            for each in running(self._wrappers(name) if is_supplied else self._visible(name)):
                if is_plugins(each, config):
                    self._of_plugins.update(dict.fromkeys(each.argnames, name))
                else:
                    self._of_fixtures.update(each.argnames)
                self.hear(each.func, each.argnames, each.scope)
                found += (other for other in each.argnames if other not in found)
        return found

    def _is_open(self, name: str) -> bool:
        """Whether no fixture of the project's gives a name, short of asking for that name too."""
        if not (definitions := self._visible(name)):
            return name != "request"
        if name in getattr(getattr(self._item, "callspec", None), "params", ()):
            return False
        return all(
            name in each.argnames or is_plugins(each, self._item.config)
            for each in running(definitions)
        )

    def _wrappers(self, name: str) -> list[Definition]:
        """Fixtures that ask for their own name stay on top of ours, to prepare what it gives."""
        if not (definitions := self._visible(name)):
            return []
        return [each for each in running(definitions) if name in each.argnames][::-1]

    @property
    def _shared(self) -> set[str]:
        return self._needs.keys() - self._of_plugins.keys()

    def _definitions(self, name: str) -> Definitions | None:
        if name not in self._needs and name not in self._fixtures.known:
            self._follow([name])  # it is asked for through `getfixturevalue`
        if name in self._needs and not (name in self._of_plugins and self._visible(name)):
            return self._fixtures.supplier(name, _grant), *self._wrappers(name)
        return None

    def _reached(self, names: Iterable[str], supplied: Iterable[str]) -> set[str]:
        found = list(names)
        for name in found:
            for each in self._wrappers(name) if name in supplied else self._visible(name):
                found += (other for other in each.argnames if other not in found)
        return set(found)

    def _new_supplier(self, fetch: Callable[[str], object]) -> Supplier:
        return Supplier(self._needs, self._other_doubles, fetch)

    def _value(self, name: str) -> object:
        given = self._item.funcargs
        return given[name] if name in given else self._fixtures.request.getfixturevalue(name)

    def _other_doubles(self) -> dict[str, object]:
        """What fixtures give the test that is a mock, or is annotated as one."""
        replaced = {
            name
            for function, names in self._askers
            for name in names
            if name not in self._needs and (need := need_for(function, name)) and need.is_double
        }
        built = {name for name, need in self._needs.items() if need.is_built}
        values = {
            name: self._value(name)
            for name in dict.fromkeys([*self._fixtures.of_test, *sorted(replaced)])
            if name not in self._needs and self._visible(name)
            if not self._reached([name], self._needs) & built
        }
        return {name: value for name, value in values.items() if name in replaced or is_mock(value)}


PARAMETERS = pytest.StashKey[Parameters]()


def _grant(item: pytest.Item, name: str) -> object:
    return item.stash[PARAMETERS].grant(name)
