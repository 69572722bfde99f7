"""For a named class of a large package only some modules are read, to the same effect."""

import re

import pytest
from project import DATA

MOCKS = "tests/mocks/big/__init__.py"


@pytest.fixture
def big(project):
    """Each module stands for one way in which a type reaches `Client`, but for `unneeded`."""
    _, *parts = re.split(r"^--- (.*)\n", (DATA / "large.txt").read_text(), flags=re.M)
    for name, source in zip(parts[::2], parts[1::2], strict=True):
        project.write(f"big/{name}", source)
    return project


def enlarge(project):
    for number in range(500):
        project.write(f"big/filler/part{number}.py", "")


def written(project, *targets):
    (project.root / MOCKS).unlink(missing_ok=True)
    return project.generate(*targets), project.read(MOCKS)


def test_what_is_not_needed_is_not_read_and_the_bytes_are_the_same(big):
    in_full = written(big, "big:Client")
    for line in ("picked: str", "reply: Reply =", "boxed: Box[int]", "from big import Reply"):
        assert line in in_full[1]
    big.write("big/unneeded.py", "def (")
    assert "unneeded.py:1: syntax error" in big.refused("generate", "big:Client")
    enlarge(big)
    assert written(big, "big:Client") == in_full
    assert "unneeded.py:1: syntax error" in big.refused("generate", "big:Reply")


def test_a_change_to_a_needed_module_is_noticed(big):
    enlarge(big)
    big.generate("big:Client")
    big.edit("big/local.py", "bytes", "float")
    big.generate("big:Client")
    assert "local: float" in big.read(MOCKS)


@pytest.mark.parametrize(
    ("source", "line"),
    [
        ("import big\ndef make() -> big.deep.aside.Aside: ...", "local: Aside"),
        ("import big\ndef make() -> big.far.end.End: ...", "local: End"),
        ("from .unneeded import Detail\nif (make := Detail): ...", "local: Detail"),
    ],
    ids=[
        "a module that only an unread one imports",
        "a package like that",
        "a binding that is not followed",
    ],
)
def test_in_doubt_everything_is_read(big, source, line):
    big.write("big/local.py", source)
    enlarge(big)
    assert line in written(big, "big:Client")[1]


def test_a_misspelt_class_still_gets_a_suggestion(big):
    enlarge(big)
    assert "Did you mean Client?" in big.refused("generate", "big:Clinet")
