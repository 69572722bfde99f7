"""What makes a cached result stale, and a cache that is damaged or cannot be made."""

import errno
import os
import sys

import jinja2
import pytest
from project import LIBRARY_CACHE, SERVICE

FILE = "tests/mocks/app.py"
LOADED = """
import atexit, sys
atexit.register(lambda: print("loaded:", *{"mypy", "jinja2"} & set(sys.modules)))
import mockgen.__main__
"""


@pytest.fixture
def app(project):
    project.write(
        "base.py", "from kinds import _Id\nclass Base:\n    def get(self, key: _Id) -> int: ..."
    )
    project.write("kinds.py", "_Id = int")
    project.write("app.py", "from base import Base\nclass App(Base): ...")
    project.generate("app")
    return project


def is_from_cache(project, *arguments):
    outcome = project.python("-c", LOADED, "generate", *arguments)
    assert outcome.code == 0, outcome.text
    return outcome.text.endswith("loaded:\n")


def test_with_nothing_changed_nothing_is_loaded_or_touched(app):
    def everything():
        return {path: path.stat().st_mtime_ns for path in app.root.rglob("*")}

    before = everything()
    assert is_from_cache(app, "app")
    assert is_from_cache(app)
    (app.root.parent / "neighbour").mkdir()
    assert is_from_cache(app, "--check")
    assert everything() == before
    assert not is_from_cache(app, "--no-cache")


@pytest.mark.skipif(sys.platform == "win32", reason="`stat` gives no time of change there")
def test_an_edit_of_the_same_size_and_time_in_another_module(app):
    status = (app.root / "kinds.py").stat()
    app.edit("kinds.py", "int", "str")
    os.utime(app.root / "kinds.py", ns=(status.st_atime_ns, status.st_mtime_ns))
    app.generate()
    assert "key: str" in app.read(FILE)


def test_a_new_file_that_takes_over_an_import(app):
    app.write("kinds.pyi", "_Id = bytes")
    app.generate()
    assert "key: bytes" in app.read(FILE)


def test_an_edited_or_deleted_output(app):
    text = app.read(FILE)
    app.edit(FILE, "key: int", "key: str")
    app.generate()
    assert app.read(FILE) == text
    (app.root / FILE).unlink()
    app.generate("app")
    assert app.read(FILE) == text


def test_the_config(app):
    app.write("pyproject.toml", '[tool.mockgen]\nnames = { "app:App" = "Fake" }')
    app.generate()
    assert "class Fake(" in app.read(FILE)


def test_an_upgraded_dependency(project):
    assert project.python("-m", "venv", "--without-pip", ".venv").code == 0
    (site,) = (project.root / ".venv").rglob("site-packages")
    project.write("app.py", "import dep\nclass App(dep.Service): ...")
    project.write("pyproject.toml", '[tool.mockgen]\ntargets = ["app"]\npython = ".venv"')
    assert "cannot be resolved" in project.generate()
    for word in ("run", "fly"):
        project.write(site / "dep" / "__init__.py", SERVICE.replace("run", word))
        project.generate()
        assert f"def {word}(" in project.read(FILE)


def test_our_own_version(app):
    script = f"import mockgen._version as v; v.__version__ = '99'\n{LOADED}"
    assert "mypy" in app.python("-c", script, "generate").text


@pytest.mark.parametrize(
    "pattern", ["*.json", "libraries/**/*data*", "libraries/template*", "**/*"]
)
def test_a_corrupt_cache_is_rebuilt_silently(app, pattern):
    files = [path for path in (app.root / LIBRARY_CACHE.parent).glob(pattern) if path.is_file()]
    assert files
    for path in files:
        status = path.stat()
        path.write_bytes(b"\xff" * status.st_size)
        os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
    app.edit("kinds.py", "int", "bytes")
    outcome = app.spawn("generate", "-q")
    assert outcome == (0, "")
    assert "key: bytes" in app.read(FILE)
    assert app.read(LIBRARY_CACHE.parent / ".gitignore") == "*\n"


def test_a_cache_that_cannot_be_made_is_done_without(tmp_path, monkeypatch, project):
    monkeypatch.chdir(project.write("other/app.py", SERVICE).parent)
    project.write("other/.mockgen_cache", "a file")
    project.generate("app")
    assert project.has(f"other/{FILE}")


def test_a_cache_on_a_full_disk_is_done_without(project, monkeypatch):
    def replace(source, target, real=os.replace):
        if "libraries" in str(target):
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        real(source, target)

    monkeypatch.setattr(os, "replace", replace)
    monkeypatch.setattr(
        jinja2.FileSystemBytecodeCache, "dump_bytecode", lambda *_: replace("", "libraries")
    )
    project.write("app.py", SERVICE)
    assert "wrote" in project.generate("app")
