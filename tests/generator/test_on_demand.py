"""`mock(X)`."""

import pytest
from mocks.shop.services import MockStore, MockUserRepo
from project import SERVICE
from shop.services import Store, UserRepo

from mockgen import MisuseError, mock

USE = """
import sys
from app import Service
from mockgen import mock, when
service = mock(Service)
when(lambda: service.run(1)).then_return(2)
assert service.run(1) == 2 and isinstance(service, Service) and "mypy" not in sys.modules
print(sys.modules[type(service).__module__].__file__)
"""


def cached(project):
    return {
        path: path.stat().st_mtime_ns
        for path in project.root.glob(".mockgen_cache/mocks*/**/app.py")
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


def test_classes_of_scripts_and_of_test_modules_under_xdist(project):
    project.write("script.py", SERVICE + USE.replace("from app import Service", ""))
    assert project.python("script.py").code == 0
    tests = "".join(
        f"def test_{n}():\n    assert mock(Service, unstubbed='empty').run(1) == 0\n"
        for n in range(4)
    )
    project.write("tests/test_local.py", f"from mockgen import mock\n{SERVICE}{tests}")
    outcome = project.python("-m", "pytest", "-n2", "--import-mode=importlib")
    assert "4 passed" in outcome.text, outcome.text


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
