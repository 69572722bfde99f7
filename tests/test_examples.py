import pytest
from project import ROOT


@pytest.mark.parametrize("name", ["shop", "transfer", "web"])
def test_an_example_is_current_type_checks_and_passes(project, name):
    project.copy(ROOT / "examples" / name, ".")
    project.generate("--check")
    for tool in (("mypy", "."), ("pytest",)):
        outcome = project.python("-m", *tool)
        assert outcome.code == 0, outcome.text
