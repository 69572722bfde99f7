import pytest
from project import Project


@pytest.fixture
def project(tmp_path, monkeypatch):
    """An empty project, whose pytest starts quickly since it loads no plugin unasked."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
    made = Project(tmp_path)
    made.write("pytest.ini", "[pytest]\npythonpath = .\n")
    return made
