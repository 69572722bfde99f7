"""Generated files are clean in four checkers, and wrong uses of them are not."""

import checkers
import pytest
from project import DATA, SHOP, Project


@pytest.fixture(scope="module")
def typed(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("typing"))
    project.copy(SHOP)
    project.copy(DATA / "awkward")
    project.copy(DATA / "typing", "cases")
    project.write("lab.py", (DATA / "lab.py").read_bytes())
    assert project.spawn("generate", "shop", "awkward", "lab", "-o", "mocks").code == 0
    return project


@pytest.mark.parametrize("check", checkers.ALL)
def test_exactly_the_marked_lines_are_errors(typed, check):
    marked = {
        (f"cases/{path.name}", number)
        for path in (typed.root / "cases").glob("*.py")
        for number, line in enumerate(path.read_text().splitlines(), 1)
        if line.endswith("# error")
    }
    found = check(typed, "cases", "mocks")
    assert {place: text for place, text in found.items() if place not in marked} == {}
    assert marked - found.keys() == set()
    assert len(marked) > 60
