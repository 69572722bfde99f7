"""The hooks. What most tests do not need is imported only when one does."""

from __future__ import annotations

from collections.abc import Callable, Generator
from contextlib import AbstractContextManager, nullcontext
from typing import Any

import pytest

from mockgen_runtime._core import Lifetime, current_scope, open_scopes
from mockgen_runtime._model import signature_of
from mockgen_runtime._scope import Scope

from .._on_demand import project_folders
from . import datasets_plugin, projects, raises, refresh, settings
from .parameters import PARAMETERS, Parameters

__tracebackhide__ = True

pytest_plugins = [
    "mockgen._pytest.datasets_plugin",
    "mockgen._pytest.notices_plugin",
    "mockgen._pytest.waits_plugin",
]

SCOPE = pytest.StashKey[Scope]()
LIFETIME = pytest.StashKey[Lifetime]()  # the test's, until its end has been arranged


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.getgroup("mockgen").addoption(
        "--mockgen",
        choices=("generate", "check"),
        help="refresh the generated mocks, or check that they are fresh, before collection",
    )
    for name, (text, kind, default) in settings.INI_KEYS.items():
        parser.addini(name, text, type=kind, default=default)


@pytest.hookimpl(wrapper=True)
def pytest_load_initial_conftests(early_config: pytest.Config) -> Generator[None]:
    # This early, since a conftest.py may import mocks.
    with refresh.before_conftests(early_config):
        return (yield)


def pytest_configure(config: pytest.Config) -> None:
    settings.configure(config)
    raises.watch(config)
    project_folders.append(projects.project_folder(config))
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
    item.stash[SCOPE] = scope = Scope(settings.for_test(item), in_body=False, name=item.nodeid)
    item.stash[LIFETIME] = scope.lifetime
    scope.open()
    try:
        if isinstance(item, pytest.Function) and item.fixturenames:
            item.stash[PARAMETERS] = parameters = Parameters(item)
            parameters.supply()
        yield
        datasets_plugin.seed_if_marked(item)
    except BaseException as failure:
        scope.fail(failure)
        raise


@pytest.hookimpl(wrapper=True)
def pytest_fixture_setup(request: pytest.FixtureRequest) -> Generator[None, object, object]:
    """What a fixture makes is the fixture's, even if the test asks for it in its body."""
    scope = current_scope()
    if not isinstance(scope, Scope):
        return (yield)
    _end_with(request.node)
    lifetime = Lifetime()
    request.addfinalizer(lifetime.end)  # the first, so it runs after the fixture's own
    with scope.setting_up(lifetime, is_shared=request.scope != "function"):
        value = yield
    if request.fixturename in ("monkeypatch", "mocker"):
        # By then the scope's lifetime is the test's own, even if a fixture has asked for this one.
        request.addfinalizer(lambda: scope.lifetime.warn_of_teardown(True))
    return value


def _end_with(node: pytest.Item | pytest.Collector) -> None:
    """A test's patches outlast its own fixtures, but are gone before wider ones are torn down."""
    if LIFETIME in node.stash:
        node.addfinalizer(node.stash[LIFETIME].end)
        del node.stash[LIFETIME]


@pytest.hookimpl(optionalhook=True)
def pytest_bdd_before_step(request: pytest.FixtureRequest, step_func: Callable[..., Any]) -> None:
    """A step is no fixture, but its parameters are looked up as a fixture's are."""
    request.node.stash[PARAMETERS].hear(step_func, signature_of(step_func).parameters)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item: pytest.Item) -> Generator[None]:
    scope = item.stash[SCOPE]
    _end_with(item)
    scope.set_in_body(True)
    # Here a unittest test runs its `setUp` too, and reports a failure without raising it.
    scope.in_body = not hasattr(item, "_testcase")
    try:
        if hasattr(getattr(item, "obj", None), "hypothesis"):
            with _examples(item, scope):
                yield
        else:
            yield
    except BaseException as failure:
        scope.fail(failure)
        raise
    finally:
        scope.set_in_body(False)
    if reported := getattr(item, "_excinfo", None):
        scope.fail(reported[0].value)
    scope.judge(is_last=False)
    if not (scope.has_failed or scope.has_expected_failure):
        datasets_plugin.check_if_marked(item)


def _examples(item: Any, scope: Scope) -> AbstractContextManager[None]:
    if hasattr(item.cls, "mockgen_unused_stubs"):
        return nullcontext()  # a MockTestCase sees to it itself
    from mockgen_runtime._scope.examples import each_example_apart

    values = [*item.funcargs.values(), *getattr(item.instance, "__dict__", {}).values()]
    parameters = item.stash.get(PARAMETERS, None)
    return each_example_apart(item.obj, scope, values, parameters and parameters.rebuild)


def pytest_runtest_logreport(report: pytest.TestReport) -> None:
    """A subtest's end is reported while its test goes on."""
    if report.passed:
        return
    for scope in open_scopes:
        if isinstance(scope, Scope) and scope.test and scope.test.name == report.nodeid:
            scope.has_failed |= report.failed
            scope.has_expected_failure |= hasattr(report, "wasxfail")
            scope.excuse_stubs()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_teardown(item: pytest.Item) -> Generator[None]:
    if (scope := item.stash.get(SCOPE, None)) is None:
        return (yield)
    scope.lifetime.warn_of_teardown(False)
    try:
        yield
        scope.judge()
    finally:
        del item.stash[SCOPE]
        if PARAMETERS in item.stash:
            item.stash[PARAMETERS].release()
            del item.stash[PARAMETERS]
        scope.close()
