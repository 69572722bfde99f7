"""Supplying the parameters that are annotated as mocks and have no fixture.

pytest has no public way to give one test a fixture. So each such name gets a hidden fixture, and
the test's own request is told to use it. No other test can see it under that name.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterator
from types import ModuleType
from typing import Any

import pytest

from mockgen_runtime._errors import MisuseError
from mockgen_runtime._inject.wishes import Supplies, Wish, wish_of
from mockgen_runtime._reflect.hints import resolve, show_hint
from mockgen_runtime._reflect.identity import is_mock

from .stash import SUPPLIES

__tracebackhide__ = True


def supply_parameters(item: pytest.Function, open_names: set[str]) -> Supplies:
    request = item._request
    known = item._fixtureinfo.name2fixturedefs
    wishes: dict[str, Wish] = {}
    replaced: set[str] = set()  # annotated as mocks, but given by a fixture
    for function, names, scope in _askers(item):
        for name, wish in _wishes_of(function, names):
            if name not in open_names:
                replaced |= {name} if wish.kind in ("mock", "spied") else set()
            elif scope != "function":
                raise MisuseError(
                    f"{name} is fresh for each test, so the {scope}-scoped fixture "
                    f"{function.__name__} cannot ask for it. Make the mock in that fixture."
                )
            elif wishes.setdefault(name, wish) != wish:
                raise MisuseError(
                    f"A test and its fixtures share one {name}, but it is annotated as both "
                    f"{show_hint(wishes[name].type)} and {show_hint(wish.type)}."
                )

    def others() -> dict[str, object]:
        built = {name for name, wish in wishes.items() if wish.kind in ("injected", "spied")}
        asked = dict.fromkeys([*item._fixtureinfo.argnames, *sorted(replaced)])
        names = [
            n for n in asked if n not in (*open_names, "request") and not _needs(item, n) & built
        ]
        values = {name: request.getfixturevalue(name) for name in names}
        return {name: value for name, value in values.items() if name in replaced or is_mock(value)}

    # Fixtures that ask for their own name stay on top of ours, to prepare what it gives.
    wrappers = {name: each for name, each in known.items() if each and name in each[0].argnames}
    ours = {name: (_hidden_fixture(item, name), *wrappers.get(name, ())) for name in wishes}
    vars(request)["_arg2fixturedefs"] = {**request._arg2fixturedefs, **ours}
    return Supplies(wishes, others, request.getfixturevalue)


def _askers(item: pytest.Function) -> Iterator[tuple[Callable[..., Any], tuple[str, ...], str]]:
    yield item.function, item._fixtureinfo.argnames, "function"
    for definitions in item._fixtureinfo.name2fixturedefs.values():
        for definition in reversed(definitions):
            yield definition.func, definition.argnames, definition.scope
            if definition.argname not in definition.argnames:
                break  # those before it are overridden


def _wishes_of(function: Callable[..., Any], names: tuple[str, ...]) -> Iterator[tuple[str, Wish]]:
    plain = inspect.unwrap(getattr(function, "__func__", function))
    namespace = getattr(plain, "__globals__", {})
    if namespace.get("__name__", "").startswith(("_pytest.", "mockgen.")):
        return
    for name, annotation in getattr(plain, "__annotations__", {}).items():
        if name in names and (wish := wish_of(name, resolve(annotation, namespace))):
            yield name, wish


def _needs(item: pytest.Function, name: str) -> set[str]:
    found = [name]
    for each in found:
        for definition in item._fixtureinfo.name2fixturedefs.get(each, ()):
            found += (other for other in definition.argnames if other not in found)
    return set(found)


def _hidden_fixture(item: pytest.Function, name: str) -> Any:
    hidden = f"_mockgen_{name}"
    if not item.config.pluginmanager.has_plugin(hidden):

        def supply(request: pytest.FixtureRequest) -> object:
            return request.node.stash[SUPPLIES].grant(name)

        holder = ModuleType(hidden)
        vars(holder)[hidden] = pytest.fixture(name=hidden)(supply)
        item.config.pluginmanager.register(holder, hidden)
    node: Any = item if pytest.version_tuple >= (8, 1) else item.nodeid
    definitions = item.session._fixturemanager.getfixturedefs(hidden, node)
    assert definitions
    return definitions[-1]
