import io
import os
import shutil
import subprocess
import sys
import tarfile
import zipfile
from contextlib import redirect_stderr

import pytest
from hatchling.builders.sdist import SdistBuilder
from hatchling.builders.wheel import WheelBuilder
from identify.identify import parse_shebang_from_file
from project import LIBRARY_CACHE, ROOT, SERVICE, Outcome, Project

MOCKS = "tests/mocks/shop/services.py"
PYPROJECT = """
[project]
name = "shop"
version = "1"

[tool.mockgen]
targets = ["shop.services"]
output = "shop/testing"

[tool.hatch.build.hooks.mockgen]
"""


def git(folder, *arguments):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.com"]
    command = ["git", *identity, "-c", "commit.gpgsign=false", *arguments]
    return subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout


def test_the_hatchling_hook_generates_or_checks(shop):
    shop.write("pyproject.toml", f"{PYPROJECT}check = true\n")
    shop.write(".gitignore", "shop/testing\n")
    refused = shop.python("-m", "hatchling", "build", "-t", "wheel")
    assert (refused.code, "out of date" in refused.text) == (1, True), refused.text
    shop.write("pyproject.toml", PYPROJECT)
    assert shop.python("-m", "hatchling", "build", "-t", "wheel").code == 0
    with zipfile.ZipFile(next(shop.root.glob("dist/*.whl"))) as wheel:
        assert b"class MockMailer" in wheel.read("shop/testing/shop/services.py")


def build(project, kind):
    """In this process, which spares importing hatchling and mypy again."""
    builder = {"wheel": WheelBuilder, "sdist": SdistBuilder}[kind](str(project.root))
    with redirect_stderr(io.StringIO()) as printed:
        try:
            list(builder.build(versions=["standard"]))
        except SystemExit as stop:
            return Outcome(1, str(stop))
    return Outcome(0, printed.getvalue())


@pytest.mark.parametrize(
    ("selection", "is_shipped"),
    [
        ("", True),
        ('packages = ["src/shop"]', True),
        ('only-include = ["src/shop"]\nsources = ["src"]', True),
        ('include = ["/src/shop/**/*.py"]\nsources = ["src"]', True),
        ('only-include = ["src/shop/services.py"]', False),
        ('packages = ["src/shop"]\nexclude = ["testing"]', False),
    ],
)
def test_mocks_that_git_ignores_are_shipped_if_the_wheel_selects_them(
    project, selection, is_shipped
):
    config = PYPROJECT.replace("shop/testing", "src/shop/testing")
    project.write("pyproject.toml", f"{config}[tool.hatch.build.targets.wheel]\n{selection}")
    project.write(".gitignore", "testing/\ndist/")
    project.write("src/shop/__init__.py", "")
    project.write("src/shop/services.py", SERVICE)
    assert build(project, "wheel").code == build(project, "sdist").code == 0
    with zipfile.ZipFile(next(project.root.glob("dist/*.whl"))) as wheel:
        assert ("shop/testing/shop/services.py" in wheel.namelist()) == is_shipped
    with tarfile.open(next(project.root.glob("dist/*.tar.gz"))) as sdist:
        assert ("shop-1/src/shop/testing/shop/services.py" in sdist.getnames()) == is_shipped


@pytest.mark.parametrize(("output", "code"), [("tests.mocks", 0), ("shop.testing", 1)])
def test_a_tests_import_stops_only_a_build_that_ships_the_mocks(shop, output, code):
    config = PYPROJECT.replace('targets = ["shop.services"]', 'used_in = ["tests"]')
    shop.write("pyproject.toml", config.replace("shop/testing", output.replace(".", "/")))
    shop.write("tests/test_a.py", f"from {output}.absent import MockService")
    outcome = build(shop, "wheel")
    assert (outcome.code, "there is no module absent" in outcome.text) == (code, True)


def test_a_build_follows_what_the_author_changed(project):
    project.write("pyproject.toml", PYPROJECT)
    project.write("shop/__init__.py", "")
    optional = "import absent\nclass Old:\n    def use(self, it: absent.Thing) -> None: ...\n"
    project.write("shop/services.py", optional + SERVICE)
    project.generate()
    for source, line in [
        (optional + SERVICE + "    def stop(self) -> None: ...", "def stop("),
        (SERVICE + "    def put(self, anything): ...", "def put(self, anything: Any)"),
    ]:
        project.write("shop/services.py", source)
        assert build(project, "wheel").code == 0
        assert line in project.read("shop/testing/shop/services.py")


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("import dep\nclass App:\n    def use(self, it: dep.Service) -> None: ...", "app"),
        ("import dep\nclass App:\n    def __init__(self) -> None: self.it = dep.Service()", "app"),
        ("import dep\nclass App(dep.Service):", "app"),
        ("from dep import Service as Service\n__all__ = ['App', 'Service']\nclass App:", "app"),
        ("", "dep"),
    ],
    ids=["annotation", "inferred", "base", "exported", "target"],
)
def test_a_build_that_lacks_a_package_leaves_the_mocks_alone(shop, source, target):
    config = PYPROJECT.replace("shop.services", target)
    shop.write("pyproject.toml", config)
    shop.write("app.py", f"{source}\n    def run(self) -> None: ..." * bool(source))
    dep = shop.write("dep.py", SERVICE)
    shop.generate()
    dep.unlink()
    before = shop.read(f"shop/testing/{target}.py")
    outcome = build(shop, "wheel")
    assert (outcome.code, "left as they are" in outcome.text) == (0, True), outcome.text
    assert shop.read(f"shop/testing/{target}.py") == before
    shop.write("pyproject.toml", f"{config}check = true\n")
    outcome = build(shop, "wheel")
    assert (outcome.code, "`requires`" in outcome.text) == (1, True)


@pytest.mark.parametrize("output", ["tests.mocks", "shop.testing"])
def test_a_checked_wheel_comes_from_an_sdist_with_no_tests(shop, tmp_path, output):
    config = PYPROJECT.replace('targets = ["shop.services"]', 'used_in = ["tests"]')
    config = config.replace("shop/testing", output.replace(".", "/"))
    sdist = '[tool.hatch.build.targets.sdist]\ninclude = ["/shop"]'
    shop.write("pyproject.toml", f"{config}check = true\n{sdist}")
    shop.write("tests/test_a.py", f"from {output}.shop.services import MockMailer")
    assert build(shop, "sdist").code == 1
    shop.generate()
    assert build(shop, "sdist").code == 0
    with tarfile.open(next(shop.root.glob("dist/*.tar.gz"))) as archive:
        unpacked = Project(tmp_path / "unpacked")
        for member in archive:
            unpacked.write(member.name.partition("/")[2], archive.extractfile(member).read())
    shutil.copytree(shop.root / LIBRARY_CACHE, unpacked.root / LIBRARY_CACHE)
    outcome = build(unpacked, "wheel")
    assert (outcome.code, unpacked.has("tests")) == (0, False), outcome.text


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_the_pre_commit_hooks_use_the_projects_environment(shop, tmp_path):
    hooks = tmp_path / "hooks-repo"
    shutil.copytree(ROOT / "hooks", hooks / "hooks")
    shutil.copy(ROOT / ".pre-commit-hooks.yaml", hooks)
    shop.write("pyproject.toml", '[tool.mockgen]\ntargets = ["shop.services"]')
    shop.write(".gitignore", ".venv\n")
    (shop.root / ".venv").symlink_to(sys.prefix)
    for folder in (hooks, shop.root):
        for command in (["init"], ["add", "."], ["commit", "-m", "start"]):
            git(folder, *command)
    revision = git(hooks, "rev-parse", "HEAD").strip()
    shop.write(
        ".pre-commit-config.yaml",
        f"repos:\n- repo: {hooks}\n  rev: '{revision}'\n  hooks: [id: mockgen-check, id: mockgen]",
    )
    without_us = {"PATH": os.path.dirname(shutil.which("git")) + os.pathsep + os.defpath}
    env = {**without_us, "VIRTUAL_ENV": "", "PRE_COMMIT_HOME": str(tmp_path / "home")}
    first = shop.python("-m", "pre_commit", "run", "--all-files", env=env)
    assert (first.code, f"missing {MOCKS}" in first.text, shop.has(MOCKS)) == (1, True, True)
    second = shop.python("-m", "pre_commit", "run", "--all-files", env=env)
    assert (second.code, second.text.count("These mocks are untracked")) == (1, 2)
    git(shop.root, "add", ".")
    assert shop.python("-m", "pre_commit", "run", "--all-files", env=env).code == 0
    (shop.root / MOCKS).unlink()
    for stage, code in [("post-checkout", 0), ("post-merge", 0), ("pre-push", 1)]:
        later = shop.python("-m", "pre_commit", "run", "-a", "--hook-stage", stage, env=env)
        assert (later.code, shop.has(MOCKS)) == (code, False), later.text


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_the_hook_finds_each_project_of_a_monorepo_and_its_environment(project):
    project.add_member("apps/my api", '[tool.mockgen]\nused_in = ["tests"]')
    project.write("apps/my api/app.py", SERVICE)
    project.write("apps/my api/tests/test_a.py", "from tests.mocks.app import MockService")
    git(project.root, "init")
    git(project.root, "add", ".")
    (project.root / "apps/my api/.venv").symlink_to(sys.prefix)
    path = os.path.dirname(shutil.which("git")) + os.pathsep + os.defpath
    command = [ROOT / "hooks" / "run-mockgen", "generate", "--check"]
    result = subprocess.run(command, env={"PATH": path}, capture_output=True, text=True)
    assert (result.returncode, "missing tests/mocks/app.py" in result.stdout) == (1, True)


def test_pre_commit_can_start_the_hook_where_there_is_no_bin_folder():
    assert parse_shebang_from_file(str(ROOT / "hooks" / "run-mockgen")) == ("sh",)


def test_the_wheel_holds_all_three_packages(project):
    command = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", str(project.root)]
    subprocess.run(command, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(project.root.glob("*.whl"))) as wheel:
        names = wheel.namelist()
    assert "mockgen_templates/module.py.jinja" in names
    assert {"mockgen/py.typed", "mockgen_runtime/py.typed"} <= set(names)
