"""A generated mock and a read one have the same members, and take the same calls."""

import importlib

import pytest
from agreement import differences, mock_classes
from project import DATA

AWKWARD = [f"awkward.{name}" for name in ("classes", "faults", "members", "names", "signatures")]
LIBRARIES = ["click", "httpx", "logging", "pathlib"]
KNOWN = {
    ("IntHook", "__call__", "arguments"),  # the read one does not fill in a class's ParamSpec
    ("StillAbstract", "open", "result"),  # a private class of contextlib's, against its public base
}


def test_the_two_kinds_agree(project, with_libraries):
    project.copy(DATA / "awkward")
    project.generate(*AWKWARD, *LIBRARIES, "-o", "generated")
    found, count = set(), 0
    for name in (*AWKWARD, *LIBRARIES):
        module = project.load(f"generated.{name}")
        importlib.import_module(name)
        for each in mock_classes(module):
            count += 1
            found |= {(each.__name__[4:], *pair) for pair in differences(each)}
    assert count > 80
    # Where the read mock does not know a result, it asks the generator or gives an open child.
    assert {each for each in found if each[2] != "result unknown"} == KNOWN


def test_a_difference_is_found(project):
    made = project.mocks_of(
        """
        class Kept:  # which hides a change from the check for stale mocks
            def __init__(self, function): self.function = function
            def __get__(self, instance, owner): return self.function

        class A:
            @Kept
            def f(self, a: int) -> int: ...
        """
    )
    project.edit("app.py", "a: int) -> int", "b: int) -> str")
    assert set(differences(made.MockA)) == {("f", "arguments"), ("f", "result")}


def test_a_base_that_the_generator_cannot_read_lets_no_misspelt_name_through(project):
    made = project.mocks_of(
        """
        def base():
            class Base:
                def __init__(self): self.level = 0
            return Base

        class A(base()):
            def f(self) -> None: ...
        """
    )
    a = made.MockA()
    a.level = 1
    assert a.level == 1
    with pytest.raises(AttributeError, match="levle"):
        a.levle = 1


def test_an_attribute_that_the_standard_stubs_leave_out(project, with_libraries):
    project.generate("subprocess:Popen", "-o", "generated")
    importlib.import_module("subprocess")
    process = project.load("generated.subprocess").MockPopen()
    process.text_mode = True
    assert process.text_mode is True
    assert "text_mode" in dir(process)
