"""Mocks that are written once, a folder that review folds away, and few warnings."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from project import SERVICE

import mockgen
from mockgen import verify, when
from mockgen._generator import plan

INIT, CORE = "generated/pkg/__init__.py", "generated/pkg/core.py"


@pytest.fixture
def package(project):
    project.write("pkg/__init__.py", "from pkg.core import Service\n__all__ = ['Service']")
    project.write("pkg/core.py", SERVICE + SERVICE.replace("Service", "Other"))
    project.write("pkg/deep/api.py", "from pkg import Service as Worker\n__all__ = ['Worker']")
    project.write("pyproject.toml", '[tool.mockgen]\noutput = "generated"')
    return project


def test_a_reexported_class_is_written_once(package):
    package.generate("pkg", "-r")
    texts = [content for name, (content, _) in package.files().items() if "generated" in name]
    assert b"".join(texts).count(b"(Mock[Service,") == 1
    assert "class MockService" in package.read(CORE)
    made = package.load("generated.pkg.deep.api").MockWorker
    assert made is package.load("generated.pkg").MockService
    assert made is package.load("generated.pkg.core").MockService
    worker = made()
    when(worker).run(1).then_return(2)
    assert worker.run(1) == 2
    verify(worker).run(1)
    script = "import mockgen, pkg; print(type(mockgen.mock(pkg.Service)).__module__)"
    assert package.python("-c", script).text.endswith("pkg.core\n")


def test_the_order_of_runs_makes_no_difference(package):
    targets = ["pkg", "pkg.core:Service", "pkg.core:Other", "pkg.deep.api"]

    @settings(max_examples=4)
    @given(st.permutations(targets))
    def check(order):
        for path in package.root.glob("generated/**/*.py"):
            path.unlink()
        for target in order:
            mockgen.generate(target)
            assert not mockgen.generate(check=True).outdated

    check()


def test_no_file_is_left_importing_a_mock_that_has_gone(package):
    package.generate("pkg", "pkg.core")
    package.generate("pkg.core", "--exclude", "Service")
    assert "class MockService" in package.read(INIT)
    package.generate("pkg.core")
    package.write("pkg/__init__.py", "")
    package.write("pkg/core.py", SERVICE.replace("Service", "Other"))
    package.generate()
    assert package.load("generated.pkg.core").MockOther


def test_a_named_run_is_not_held_up_by_a_module_that_shares_nothing(package):
    package.write("apart.py", SERVICE.replace("Service", "Apart"))
    package.generate("apart")
    package.write("apart.py", "class (:")
    package.generate("pkg.core")


def test_the_folder_is_marked_as_generated_but_for_the_users_files(package):
    package.write("generated/my builders.py", "x = 1")
    package.generate("pkg")
    assert package.read("generated/.gitattributes").splitlines()[1:] == [
        "* linguist-generated=true",
        "/my?builders.py -linguist-generated",
    ]
    package.write("generated/.gitattributes", "* -diff")
    package.generate()
    assert package.read("generated/.gitattributes") == "* -diff"


def test_warnings_are_grouped_by_cause(project):
    methods = "".join(f"    def m{n}(self, it: T{n % 2}) -> None: ...\n" for n in range(30))
    project.write("app.py", f"from gone import T0, T1, Base\nclass A:\n{methods}class B(Base): ...")
    text = project.generate("app")
    assert text.count("warning:") == 2
    assert "as the import of T0, T1 cannot be resolved" in text
    assert "in app.A.m0, app.A.m1, app.A.m10 and 27 more" in text
    assert project.generate("app", "-v").count("warning:") == 31


def test_a_file_too_large_for_pyright_gets_a_warning(project, monkeypatch):
    project.write("app.py", SERVICE)
    assert not mockgen.generate("app").warnings
    monkeypatch.setattr(plan, "_MOST_LINES", 20)
    assert "tests/mocks/app.py: pyright gives up" in mockgen.generate("app").warnings[0]


@pytest.mark.parametrize("target", ["Service", "Api"])
def test_a_named_run_does_not_read_a_namesake_from_another_package(project, target):
    project.write("big.py", f"{SERVICE}class Api:\n    def get(self) -> Service: ...")
    project.write("small.py", SERVICE)
    project.generate(f"big:{target}")
    project.write("big.py", "def (:")
    assert "MockService" in project.generate("small:Service")
