"""Where `mock(X)` gets its class: committed, read, or as a last resort generated."""

import re
from logging import LogRecord

import pytest
from mocks.shop.services import MockStore, MockUserRepo
from project import SERVICE
from shop.services import Store, UserRepo

from mockgen import MisuseError, mock, when

USE = """
import sys
from app import Service
from mockgen import mock, when
import re
from logging import LogRecord
service = mock(Service)
when(lambda: service.run(1)).then_return(2)
assert service.run(1) == 2 and isinstance(service, Service) and "mypy" not in sys.modules
print(sys.modules[type(service).__module__].__file__)
"""


def run_pytest(project, *arguments):
    """With no plugins but ours, since loading them all takes longer than the tests."""
    env = {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    return project.python("-m", "pytest", "-pmockgen._pytest.plugin", *arguments, env=env)


def cached(project):
    return {
        path: path.stat().st_mtime_ns
        for path in project.root.glob(".mockgen_cache/*/*/mocks*/**/*.py")
    }


def test_an_imported_class_is_used():
    assert type(mock(UserRepo)) is MockUserRepo
    store = mock(Store[str, int], unstubbed="empty")
    assert (type(store), store.read("a", 1)) == (MockStore, 0)


def test_a_committed_class_is_used_though_no_one_imported_it(project):
    project.write("app.py", SERVICE)
    project.generate("app")
    assert project.python("-c", USE).text.strip().endswith("tests/mocks/app.py")
    assert cached(project) == {}


def test_otherwise_the_class_is_read_and_nothing_is_written(project):
    project.write("app.py", SERVICE)
    assert project.python("-c", USE).code == 0
    assert cached(project) == {}


def test_what_only_a_checker_knows_is_generated_once_and_reported(project):
    project.write("app.py", "class Service:\n def run(self, count): return 1\nclass Other: ...")
    project.write("app.pyi", f"{SERVICE}class Other:\n    def go(self) -> None: ...")
    project.write(
        "test_app.py",
        """
        from app import Service
        from mockgen import mock, when

        def test_stubbed():
            service = mock(Service)
            when(lambda: service.run(1)).then_return(2)
            assert service.run(1) == 2

        def test_empty():
            assert mock(Service, unstubbed="empty").run(1) == 0
        """,
    )
    assert run_pytest(project, "-k", "stubbed").code == 0
    assert cached(project) == {}
    outcome = run_pytest(project, "-pxdist.plugin", "-n1")
    summary = r"waited [\d.]+ s for the types of app.Service.*: mockgen generate app:Service\n"
    assert outcome.code == 0 and re.search(summary, outcome.text), outcome.text
    first = cached(project)
    assert not any("MockOther" in path.read_text() for path in first)
    outcome = run_pytest(project)
    assert (outcome.code, "waited" in outcome.text, cached(project)) == (0, False, first)


def test_a_decorator_that_changes_the_type(project, monkeypatch):
    monkeypatch.setattr("mockgen._on_demand.lookup.project_folders", [])
    source = """
        import functools
        from collections.abc import Callable
        from typing import Concatenate, ParamSpec, TypeVar

        P = ParamSpec("P")
        S = TypeVar("S")

        def connected(f: Callable[Concatenate[S, str, P], int]) -> Callable[Concatenate[S, P], int]:
            @functools.wraps(f)
            def wrapper(self: S, /, *args: P.args, **kwargs: P.kwargs) -> int:
                return f(self, "connection", *args, **kwargs)
            return wrapper

        class Repo:
            @connected
            def count(self, connection: str, table: str) -> int:
                return 0
        """
    project.write("app.py", source)
    repo = mock(project.load("app").Repo, unstubbed="empty")
    assert repo.count("users") == 0
    with pytest.raises(TypeError):
        repo.count("connection", "users")


def test_a_c_function_on_a_class_of_a_script(project):
    project.write(
        "script.py",
        """
        import os
        from mockgen import mock

        class Files:
            remove = os.remove

        assert mock(Files).remove("script.py") is None
        """,
    )
    outcome = project.python("script.py")
    assert (outcome.code, project.has("script.py")) == (0, True), outcome.text


def test_a_name_that_only_the_standard_stubs_know(project, monkeypatch):
    monkeypatch.setattr("mockgen._on_demand.lookup.project_folders", [])
    # Other tests generate this class's mock, which would serve until it is collected.
    monkeypatch.setattr("mockgen_runtime._doubles.registry._by_name", {})
    record = mock(LogRecord)
    record.message = "hello"
    when(lambda: record.asctime).then_return("noon")
    assert (record.message, record.asctime) == ("hello", "noon")
    with pytest.raises(AttributeError):
        record.mesage = "hello"


def test_what_has_no_mock():
    with pytest.raises(MisuseError, match="mock_function"):
        mock(len)


def test_a_committed_file_may_take_mocks_from_another(project):
    project.write("app.py", SERVICE)
    project.write("other.py", SERVICE.replace("Service", "Other"))
    project.generate("app", "other")
    text = project.read("tests/mocks/app.py")
    project.write("tests/mocks/app.py", f"{text}from .other import MockOther\n")
    assert project.python("-c", USE).text.strip().endswith("tests/mocks/app.py")


@pytest.mark.parametrize("stub", ["class Service(:", "class Other: ..."])
def test_a_failed_generation_is_tried_again_only_after_a_change(project, stub):
    project.write("app.py", "class Service:\n def run(self, count): return 1")
    project.write("app.pyi", stub)
    project.write(
        "test_app.py",
        "import app, mockgen\ndef test(): mockgen.mock(app.Service, unstubbed='empty').run(1)",
    )
    assert "in vain" in run_pytest(project).text
    again = run_pytest(project)
    assert (again.code, "waited" in again.text) == (0, False)
    project.write("app.pyi", SERVICE)
    assert "To commit its mock" in run_pytest(project).text
