import os
import shutil
import subprocess
import sys
import zipfile

import pytest
from project import ROOT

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
    assert shop.python("-m", "pre_commit", "run", "--all-files", env=env).code == 0


def test_the_wheel_holds_all_three_packages(project):
    command = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", str(project.root)]
    subprocess.run(command, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(project.root.glob("*.whl"))) as wheel:
        names = wheel.namelist()
    assert "mockgen_templates/module.py.jinja" in names
    assert {"mockgen/py.typed", "mockgen_runtime/py.typed"} <= set(names)
