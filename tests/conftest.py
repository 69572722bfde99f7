import shutil
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, settings
from project import LIBRARY_CACHE, SHOP, Project

from mockgen_runtime._core import listeners

settings.register_profile(
    "quick", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def warm_cache(tmp_path_factory):
    """What mypy has worked out about the standard library, so that no test pays for it again."""
    seed = Project(tmp_path_factory.mktemp("seed"))
    seed.write("seed.py", "import dataclasses, decimal, enum, pathlib\nclass A:\n def f(self): ...")
    assert seed.spawn("generate", "seed").code == 0
    return seed.root / LIBRARY_CACHE


@pytest.fixture(scope="session", autouse=True)
def one_cache_for_checking(tmp_path_factory):
    """mypy as a checker then reads the standard library and mockgen once, not once a test."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MYPY_CACHE_DIR", str(tmp_path_factory.mktemp("checking")))
        for variable in ("XDG_CACHE_HOME", "LOCALAPPDATA"):
            patch.setenv(variable, str(tmp_path_factory.mktemp("user-caches")))
        yield


@pytest.fixture(scope="session")
def symlinks(tmp_path_factory):
    """Skips a test where it could make no symbolic link. On Windows, that takes a privilege."""
    link = tmp_path_factory.mktemp("symlinks") / "link"
    with suppress(OSError):
        link.symlink_to(link.parent)
    if not link.is_symlink():
        pytest.skip("symbolic links cannot be made here")
    link.unlink()


@pytest.fixture
def unlisted_notices():
    """Gives the notices of scopes that are not strict, and keeps them out of the summary."""
    heard = {}
    listeners.append(heard.update)
    yield heard
    listeners.pop()


@pytest.fixture
def project(tmp_path, warm_cache, monkeypatch):
    """An empty project, which is also the working directory."""
    made = Project(tmp_path / "project")
    shutil.copytree(warm_cache, made.root / LIBRARY_CACHE)
    monkeypatch.chdir(made.root)
    yield made
    made.forget_modules()


@pytest.fixture
def shop(project):
    """A project with the package `shop`."""
    project.copy(SHOP)
    return project


@pytest.fixture(scope="session")
def growing_cache(warm_cache, tmp_path_factory):
    return shutil.copytree(warm_cache, tmp_path_factory.mktemp("growing") / "libraries")


@pytest.fixture
def with_libraries(project, growing_cache, symlinks):
    """For tests on large installed packages, so that only the first pays for reading one."""
    shutil.rmtree(project.root / LIBRARY_CACHE)
    (project.root / LIBRARY_CACHE).symlink_to(growing_cache)
