import pytest
from project import Project

APP = """
import os
import time
from lib import Store, run


def deploy(tag):
    return run(f"push {tag}")


def tidy(path):
    os.remove(path)


def stock(store):
    store.save("tea", 1)
    return store.count("tea")
"""
LIB = """
LIMIT = 3


def run(command, check=False):
    raise SystemExit(command)


class Store:
    def save(self, key, value) -> None:
        raise SystemExit(key)

    def count(self, key):
        raise SystemExit(key)


class Cache(Store):
    pass
"""


class Suite(Project):
    """A project with the modules `app` and `lib`, and one file of tests."""

    def migrate(self, source, *options):
        self.write("test_it.py", source)
        outcome = self.run("migrate", "--write", *options, "test_it.py")
        assert outcome.code == 0, outcome.text
        return outcome.text

    def converted(self, source):
        report = self.migrate(source)
        assert "left," not in report, report
        return self.read("test_it.py")


@pytest.fixture
def suite(tmp_path, monkeypatch):
    made = Suite(tmp_path / "project")
    made.write("pyproject.toml", "")
    made.write("app.py", APP)
    made.write("lib.py", LIB)
    monkeypatch.chdir(made.root)
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
    monkeypatch.setenv("PYTEST_ADDOPTS", "-p mockgen._pytest.plugin -p pytest_mock")
    return made
