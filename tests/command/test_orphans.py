"""What counts as an orphan, and what pruning must leave."""

import os
import shutil

import pytest
from project import SERVICE

FILE = "tests/mocks/other.py"


@pytest.fixture(params=['targets = ["app"]', 'used_in = ["tests/unit"]'])
def configured(project, request):
    project.write("pyproject.toml", f"[tool.mockgen]\n{request.param}")
    project.write("app.py", SERVICE)
    project.write("other.py", SERVICE + SERVICE.replace("Service", "Spare"))
    project.write("tests/unit/test_app.py", "from tests.mocks.app import MockService")
    return project


def test_naming_a_target_that_would_be_an_orphan_gives_the_line_to_add(configured):
    assert "warning" not in configured.generate("app:Service")
    line = configured.generate("other:Spare").splitlines()[-1].strip()
    assert line.endswith('"other:Spare"]')
    assert "is an orphan" in configured.generate()
    kept = [each for each in configured.read("pyproject.toml").split("\n") if "targets" not in each]
    configured.write("pyproject.toml", "\n".join([*kept, line]))
    assert "warning" not in configured.generate("--prune") + configured.generate("other:Spare")
    assert configured.has(FILE)


def test_what_any_test_imports_is_never_pruned(configured):
    configured.write("tests/slow/test_other.py", "from tests.mocks.other import MockSpare")
    configured.generate()
    assert not configured.has(FILE)
    assert "warning" not in configured.generate("other:Spare")
    configured.generate("--check")
    configured.generate("--prune")
    assert "class MockSpare" in configured.read(FILE)
    (configured.root / "other.py").unlink()
    assert "but tests/slow/test_other.py:1 imports it" in configured.generate("--prune")
    assert configured.has(FILE)
    assert configured.run("generate", "--check").code == 1


def test_an_orphan_whose_source_is_gone_says_so(configured):
    configured.generate("other")
    (configured.root / "other.py").unlink()
    assert "there is no module other any more" in configured.generate()
    assert f"removed {FILE}" in configured.generate("--prune")


def test_a_rename_that_changes_only_case_keeps_the_fresh_file(project, monkeypatch, symlinks):
    project.write("Pkg/App.py", SERVICE)
    project.generate("Pkg.App")
    project.write("pyproject.toml", '[tool.mockgen]\ntargets = ["pkg.app"]')
    (project.root / "Pkg/App.py").rename(project.root / "Pkg/app.py")
    (project.root / "Pkg").rename(project.root / "pkg")
    # Links that no listing shows make the folder act as on macOS or Windows.
    mocks = project.root / "tests/mocks"
    (mocks / "pkg").symlink_to("Pkg")
    (mocks / "Pkg/app.py").symlink_to("App.py")

    def listdir(folder, real=os.listdir):
        return [name for name in real(folder) if not os.path.islink(os.path.join(folder, name))]

    def walk(top, real=os.walk):
        for folder, folders, files in real(top):
            yield folder, folders, [name for name in files if name in listdir(folder)]

    def rename(old, new, real=os.rename):
        os.remove(new)
        real(old, new)

    with monkeypatch.context() as patch:
        for each in (listdir, walk, rename):
            patch.setattr(os, each.__name__, each)
        assert "removed" not in project.generate("--prune")
    assert sorted(os.listdir(mocks / "pkg")) == ["__init__.py", "app.py"]
    assert not (mocks / "Pkg").exists()
    project.generate("--check")


def test_what_may_be_used_anywhere_in_the_project_is_kept_as_it_is(configured):
    uses = {
        "features/steps/order.py": "from tests.mocks.other import MockSpare",
        "examples/test_it.py": "from tests.mocks.other import *",
        "doctested.py": '"""\n>>> from tests.mocks.other import (\n...     MockSpare)\n"""',
        "loading.py": "pytest.importorskip('tests.mocks.other')",
        "passing.py": "from tests.mocks import other\nother.Nothing\nuse(other)",
    }
    configured.generate("app", "other:Spare")
    before = configured.read(FILE)
    for name, source in uses.items():
        path = configured.write(name, source)
        configured.generate("--check")
        configured.generate("--prune")
        assert configured.read(FILE) == before, name
        path.unlink()
    configured.write("build/lib/tests/test_it.py", "from tests.mocks.other import MockSpare")
    configured.write("templates/module.py", "from {{ name }}.mocks import it")
    assert f"removed {FILE}" in configured.generate("--prune")


@pytest.mark.parametrize("targets", [(), ("app:Service",)])
def test_a_package_that_became_a_module_does_not_hide_its_fresh_mocks(project, targets):
    source = SERVICE + SERVICE.replace("Service", "Spare")
    project.write("app/__init__.py", source)
    project.write("app/part.py", SERVICE)
    project.generate("app", "app.part", "-o", "generated")
    shutil.rmtree(project.root / "app")
    project.write("app.py", source.replace("run", "fly"))
    assert "removed generated/app/__init__.py" in project.generate(*targets, "-o", "generated")
    assert "fly" in vars(project.load("generated.app").MockSpare)
    project.generate("--prune", "-o", "generated")
    project.generate("--check", "-o", "generated")
