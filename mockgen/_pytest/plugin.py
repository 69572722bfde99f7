"""The hooks. What most tests do not need is imported only when one does."""

from __future__ import annotations

from collections.abc import Generator
from typing import Any

import pytest

from mockgen_runtime._core.current import current_scope
from mockgen_runtime._core.lifetime import Lifetime
from mockgen_runtime._errors import MisuseError
from mockgen_runtime._scope.scope import STRICTNESSES, Scope

from .._on_demand import project_folders
from . import refresh
from .stash import LIFETIME, SCOPE, SUPPLIES

__tracebackhide__ = True

pytest_plugins = ["mockgen._pytest.datasets_plugin"]

INI_KEYS: dict[str, tuple[str, Any, Any]] = {
    "mockgen_unused_stubs": ("what an unused stub is: error, warn or ignore", "string", "error"),
}
_MARKERS = ("mockgen(unused_stubs): 'error', 'warn' or 'ignore' for this test's unused stubs",)


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.getgroup("mockgen").addoption(
        "--mockgen",
        choices=("generate", "check"),
        help="refresh the generated mocks, or check that they are fresh, before collection",
    )
    for name, (text, kind, default) in INI_KEYS.items():
        parser.addini(name, text, type=kind, default=default)


@pytest.hookimpl(wrapper=True)
def pytest_load_initial_conftests(early_config: pytest.Config) -> Generator[None]:
    # This early, since a conftest.py may import mocks.
    with refresh.before_conftests(early_config):
        return (yield)


def pytest_configure(config: pytest.Config) -> None:
    for marker in _MARKERS:
        config.addinivalue_line("markers", marker)
    if (strictness := config.getini("mockgen_unused_stubs")) not in STRICTNESSES:
        raise pytest.UsageError(f"mockgen_unused_stubs is error, warn or ignore, not {strictness}")
    project_folders.append(refresh.project_folder(config))
    config.add_cleanup(_forget_project)


def _forget_project() -> None:
    project_folders.pop()


@pytest.hookimpl(tryfirst=True)
def pytest_sessionstart(session: pytest.Session) -> None:
    refresh.stop_if_failed(session.config)


def pytest_report_header(config: pytest.Config) -> list[str]:
    return refresh.report(config)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_setup(item: pytest.Item) -> Generator[None]:
    item.stash[SCOPE] = scope = Scope(_strictness(item), in_body=False)
    item.stash[LIFETIME] = scope.lifetime
    scope.open()
    if isinstance(item, pytest.Function) and (names := _open_names(item)):
        from .parameters import supply_parameters

        item.stash[SUPPLIES] = supply_parameters(item, names)
    yield


@pytest.hookimpl(wrapper=True)
def pytest_fixture_setup(request: pytest.FixtureRequest) -> Generator[None, object, object]:
    """What a fixture makes is the fixture's, even if the test asks for it in its body."""
    scope = current_scope()
    if scope is None:
        return (yield)
    _end_with(request.node)
    before = scope.in_body, scope.lifetime
    scope.in_body, scope.lifetime = False, Lifetime()
    request.addfinalizer(scope.lifetime.end)  # the first, so it runs after the fixture's own
    try:
        return (yield)
    finally:
        scope.in_body, scope.lifetime = before


def _end_with(node: pytest.Item | pytest.Collector) -> None:
    """A test's patches outlast its own fixtures, but are gone before wider ones are torn down."""
    if lifetime := node.stash.get(LIFETIME, None):
        del node.stash[LIFETIME]
        node.addfinalizer(lifetime.end)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item: pytest.Item) -> Generator[None]:
    scope = item.stash[SCOPE]
    _end_with(item)
    # Here a unittest test runs its `setUp` too, and reports a failure without raising it.
    scope.in_body = not hasattr(item, "_testcase")
    try:
        yield
    except BaseException as failure:
        scope.explain(failure)
        raise
    if reported := getattr(item, "_excinfo", None):
        scope.explain(reported[0].value)
    else:
        scope.judge()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_teardown(item: pytest.Item) -> Generator[None]:
    try:
        yield
    finally:
        if SCOPE in item.stash:
            item.stash[SCOPE].close()
            del item.stash[SCOPE]
        if SUPPLIES in item.stash:
            del item.stash[SUPPLIES]


def _strictness(item: pytest.Item) -> str:
    marker = item.get_closest_marker("mockgen")
    values = [*marker.args, *marker.kwargs.values()] if marker else []
    if marker and (len(values) > 1 or marker.kwargs.keys() - {"unused_stubs"}):
        raise MisuseError('The marker is written like @pytest.mark.mockgen(unused_stubs="warn").')
    return str(values[0] if values else item.config.getini("mockgen_unused_stubs"))


def _open_names(item: pytest.Function) -> set[str]:
    """The names that have no fixture, or only one that asks for its own name."""
    known = item._fixtureinfo.name2fixturedefs
    names = {n for n in item.fixturenames if not known.get(n) or n in known[n][0].argnames}
    if known.get("cache") and known["cache"][-1].func.__module__ == "_pytest.cacheprovider":
        names.add("cache")  # a likely name for a mock, whose author does not mean pytest's cache
    return names - {"request"}
