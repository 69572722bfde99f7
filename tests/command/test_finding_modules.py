"""Where modules are found, and what must play no part in that."""

import os

import pytest
from project import SERVICE

import mockgen

FILE = "tests/mocks/app.py"
APP = "import dep\nclass App(dep.Service): ..."
FLYING = SERVICE.replace("run", "fly")
HOOKS = {
    "__editable___dep_1_finder.py": "MAPPING: dict[str, str] = {{'dep': {0!r}}}\nraise SystemExit",
    "_editable_impl_dep.py": "F.install()\nF.map_module('dep', {1!r})",
    "dep.pth": "{2}",
}


@pytest.fixture
def site(project):
    assert project.python("-m", "venv", "--without-pip", ".venv").code == 0
    project.write("app.py", APP)
    project.write("pyproject.toml", '[tool.mockgen]\ntargets = ["app"]\npython = ".venv"')
    return next((project.root / ".venv").rglob("site-packages"))


@pytest.mark.parametrize("hook", HOOKS)
def test_an_editable_install_is_followed_to_another_checkout(project, site, tmp_path, hook):
    def install(checkout, source):
        init = project.write(tmp_path / checkout / "dep" / "__init__.py", source)
        project.write(
            site / hook, HOOKS[hook].format(*map(str, (init.parent, init, init.parents[1])))
        )

    install("one", SERVICE)
    assert "warning" not in project.generate()
    assert "def run(" in project.read(FILE)
    install("two", FLYING)
    outcome = project.run("generate", "--check")
    assert (outcome.code, "+    def fly(" in outcome.text) == (1, True)


def test_an_editable_module_and_a_folder_of_another_name(project, site, tmp_path):
    library = project.write(tmp_path / "lib" / "__init__.py", "from single import Service").parent
    single = project.write(tmp_path / "single.py", SERVICE)
    mapping = {"dep": str(library), "dep.extra": str(tmp_path), "single": str(single)[:-3]}
    project.write(site / "__editable___dep_1_finder.py", f"MAPPING = {mapping}")
    project.generate()
    assert "def run(" in project.read(FILE)
    assert os.listdir(library) == ["__init__.py"]
    project.write(single, FLYING)
    assert project.run("generate", "--check").code == 1
    project.generate("--no-cache")
    assert "def fly(" in project.read(FILE)


@pytest.mark.parametrize("caches", ["elsewhere", "project/.cache", ".cache"])
def test_no_link_to_another_project_lies_in_reach_of_a_build(
    project, site, tmp_path, monkeypatch, caches
):
    if caches == ".cache":
        project.write(tmp_path / "pyproject.toml", "")  # the top of a monorepo
    for variable in ("XDG_CACHE_HOME", "LOCALAPPDATA"):
        monkeypatch.setenv(variable, str(tmp_path / caches))
    library = project.write(tmp_path / "lib" / "__init__.py", SERVICE).parent
    project.write(site / "__editable___dep_1_finder.py", f"MAPPING = {{'dep': {str(library)!r}}}")
    project.generate()
    assert "def run(" in project.read(FILE)
    links = (path for path in tmp_path.rglob("dep") if path.resolve() == library.resolve())
    holders = {link.relative_to(tmp_path).parts[0] for link in links}
    assert holders == {caches} & {"elsewhere"}


def test_neither_mypypath_nor_the_callers_sys_path_counts(project, tmp_path, monkeypatch):
    elsewhere = str(project.write(tmp_path / "elsewhere" / "dep.py", SERVICE).parent)
    project.write("app.py", APP)
    monkeypatch.setenv("MYPYPATH", elsewhere)
    monkeypatch.syspath_prepend(elsewhere)
    monkeypatch.syspath_prepend(tmp_path)  # mypy passes over the first entry
    assert "cannot be resolved" in mockgen.generate("app").warnings[0]
    assert "def run(" not in project.read(FILE)
    assert os.environ["MYPYPATH"] == elsewhere


@pytest.mark.parametrize(
    "config",
    [
        '[tool.setuptools]\npackage-dir = {"" = "lib"}',
        '[tool.setuptools.packages.find]\nwhere = ["lib"]',
        '[tool.hatch.build.targets.wheel]\npackages = ["lib/app"]',
        '[tool.poetry]\npackages = [{include = "app", from = "lib"}]',
    ],
)
def test_the_build_backends_folder_is_a_source_root(project, config):
    project.write("pyproject.toml", config)
    project.write("lib/app/__init__.py", SERVICE)
    assert "MockService" in project.generate("app")


def test_a_path_through_a_link(project, tmp_path, symlinks):
    project.write("src/pkg/app.py", SERVICE)
    (tmp_path / "link").symlink_to(project.root)
    (tmp_path / "inner").symlink_to(project.root / "src" / "pkg")
    for path in ("link/src/pkg/app.py", "inner/app.py"):
        assert "tests.mocks.pkg.app import" in project.generate(str(tmp_path / path))
    result = mockgen.generate(project.root / "src/pkg/app.py", root=tmp_path / "link")
    assert tmp_path / "link/tests/mocks/pkg/app.py" in result.unchanged
    outside = project.write(tmp_path / "outside.py", SERVICE)
    assert "outside the source roots" in project.refused("generate", str(outside))


def test_a_pattern_is_not_matched_against_files_as_click_would_on_windows(shop):
    shop.write("shop.egg", "")
    script = (
        "import click.core, os, types; "
        "click.core.os = types.SimpleNamespace(**{**vars(os), 'name': 'nt'}); "
        "import mockgen.__main__"
    )
    assert "MockMailer" in shop.python("-c", script, "list", "shop.*").text


def test_an_interpreter_that_is_none(shop):
    shop.write("python", "#!/bin/sh").chmod(0o755)
    refusal = shop.refused("list", "shop", "--python", "./python", "--python-version", "3.12")
    assert "python does not run as Python" in refusal


@pytest.mark.parametrize(
    ("file", "text", "folder"),
    [
        ("pyproject.toml", '[tool.hatch.build]\nsources = ["lib"]', "lib/app"),
        ("pyproject.toml", '[tool.hatch.build.targets.wheel.sources]\n"lib/" = ""', "lib/app"),
        ("pyproject.toml", '[tool.hatch.build.targets.wheel.sources]\nlib = "app"', "lib"),
        ("pyproject.toml", '[tool.setuptools.package-dir]\n"" = "lib"', "lib/app"),
        ("pyproject.toml", '[tool.setuptools.package-dir]\napp = "lib/app/"', "lib/app"),
        ("pyproject.toml", '[tool.setuptools.package-dir]\napp = "lib"', "lib"),
        ("setup.cfg", "[options]\npackage_dir =\n    = lib", "lib/app"),
        ("setup.cfg", "[options]\npackage_dir = other = x, app = lib/app", "lib/app"),
        ("setup.cfg", "[options.packages.find]\nwhere = lib", "lib/app"),
    ],
)
def test_a_package_is_found_where_its_build_backend_finds_it(project, file, text, folder):
    project.write(file, text)
    project.write(f"{folder}/__init__.py", "")
    project.write(f"{folder}/services.py", SERVICE)
    assert "(MockService)" in project.generate("app.services")
    project.write(f"{folder}/services.py", FLYING)
    assert project.run("generate", "--check").code == 1


@pytest.mark.parametrize("holder", ["", "api/", "api/inner/"])
def test_a_relative_mypy_path_starts_from_wherever_mypy_is_run(project, monkeypatch, holder):
    project.write("mypy.ini", "[mypy]\nmypy_path = lib")
    project.add_member("api", "[tool.mockgen]")
    project.write(f"{holder}lib/app.py", SERVICE)
    monkeypatch.chdir(project.write("api/inner/notes.txt", "").parent)
    assert "(MockService)" in project.generate("app")
