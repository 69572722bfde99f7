"""No build backend packs the cache, however much it is told to include."""

import importlib.util
import tarfile
import zipfile

import pytest
from project import LIBRARY_CACHE, SERVICE

PROJECT = '[project]\nname = "app"\nversion = "1"\ndescription = "An app."\n'
TAKE_EVERYTHING = {
    "hatchling.build": '[tool.hatch.build]\ninclude = ["*"]\nartifacts = ["*"]',
    "setuptools.build_meta": "",  # told by MANIFEST.in
    "flit_core.buildapi": '[tool.flit.sdist]\ninclude = ["*", "**/*.json"]',
    "poetry.core.masonry.api": '[tool.poetry]\ninclude = [{ path = "**/*", format = "sdist" }]',
    "uv_build": '[tool.uv.build-backend]\nsource-include = ["**"]',
}
BUILD = """
import importlib, os, sys
os.environ["PATH"] = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]
backend, folder = importlib.import_module(sys.argv[1]), sys.argv[2]
backend.build_sdist(folder), backend.build_wheel(folder)
"""


@pytest.mark.parametrize("backend", TAKE_EVERYTHING)
def test_neither_an_sdist_nor_a_wheel_has_a_file_of_the_cache(project, tmp_path, backend):
    if not importlib.util.find_spec(backend.partition(".")[0]):
        pytest.skip(f"needs {backend}")
    system = f'[build-system]\nrequires = []\nbuild-backend = "{backend}"\n'
    project.write("pyproject.toml", system + PROJECT + TAKE_EVERYTHING[backend])
    project.write("MANIFEST.in", "graft .\nglobal-include *")
    project.write("src/app/__init__.py", SERVICE)
    project.generate("app")
    (dist := tmp_path / "dist").mkdir()
    outcome = project.python("-c", BUILD, backend, str(dist))
    assert outcome.code == 0, outcome.text
    with tarfile.open(next(dist.glob("*.tar.gz"))) as sdist:
        names = [member.name for member in sdist if not member.isdir()]
    with zipfile.ZipFile(next(dist.glob("*.whl"))) as wheel:
        names += wheel.namelist()
    assert sum(name.endswith("app/__init__.py") and "mocks" not in name for name in names) == 2
    assert [name for name in names if ".mockgen_cache" in name] == []


@pytest.mark.parametrize(
    "command", ["generate", "generate --check", "generate --no-cache", "list", "generate absent"]
)
def test_any_run_removes_what_an_older_release_left(project, tmp_path, command, symlinks):
    project.write("app.py", SERVICE)
    project.generate("app")
    other = project.write(tmp_path / "other" / "secret.py", "")
    old = [".gitignore", "index-0123abcd.json", "libraries/3.11/a.json", "mocks-0123abcd/a.py"]
    for name in (*old, "editable-0123abcd/single.py", "index.html"):
        project.write(f".mockgen_cache/{name}", "")
    (project.root / ".mockgen_cache/editable-0123abcd/dep").symlink_to(other.parent)
    project.run(*command.split())
    left = sorted(path.name for path in (project.root / ".mockgen_cache").iterdir())
    assert left == ["__pycache__", "index.html"]
    assert other.exists()
    assert project.has(LIBRARY_CACHE)
