"""What users have stored keeps working.

Each folder data/format_N is a project as a user of that format would have committed it: config,
mocks, datasets and tests. None of it is ever regenerated or edited.
"""

import checkers
import pytest
from project import DATA

from mockgen._generator.write.header import FORMAT


@pytest.fixture(params=range(1, FORMAT + 1))
def stored(project, request):
    project.copy(DATA / f"format_{request.param}", ".")
    return project


def test_it_checks_and_runs_as_it_is(stored):
    assert checkers.mypy(stored, ".") == {}
    outcome = stored.python("-m", "pytest")
    assert outcome.code == 0, outcome.text


def test_regenerating_keeps_every_mock(stored):
    stored.edit("stored_mocks/vault.py", "A mock of", "An edited mock of")
    assert "wrote stored_mocks/vault.py  (MockReader, MockSettings, FakeVault)" in stored.generate()
