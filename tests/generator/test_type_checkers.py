"""Generated files are clean in four checkers, and wrong uses of them are not."""

import sys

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


SILENCED = {
    "ignored.py": """
        # type: ignore
        class Item: ...
        class Repo:
            def get(self, item: Item) -> int: return 1
        """,
    "old.py": """
        from typing_extensions import deprecated
        @deprecated("use another")
        class Old:
            def run(self) -> None: ...
        """,
    "twice.py": """
        from typing import Union
        try:
            Key = Union[int, None]
        except AttributeError:
            Key = Union[int, object, None]  # type: ignore
        class Api:
            def send(self, key: Key) -> None: ...  # pyright: ignore
        """,
    "only.pyi": """
        from typing import Protocol, type_check_only
        @type_check_only
        class Hook(Protocol):
            def __call__(self, code: int) -> int: ...
        """,
    "holder.py": """
        from __future__ import annotations
        import typing
        if typing.TYPE_CHECKING:
            @typing.type_check_only
            class Hook(typing.Protocol):
                def __call__(self, code: int) -> int: ...
        class Holder:
            hook: Hook
        """,
}


def test_what_a_target_has_silenced_or_only_declares_is_no_error_in_its_mock(project):
    for name, source in SILENCED.items():
        project.write(name, source)
    project.write("mypy.ini", "[mypy]\nenable_error_code = deprecated")
    project.generate("ignored", "old", "twice", "only:Hook", "holder:Holder", "-o", "mocks")
    assert [check(project, "mocks") for check in checkers.ALL] == [{}] * 4
    strictly = ("check", "--error-on-warning", "--python", sys.executable, "mocks")
    warned = project.python("-m", "ty", *strictly)
    assert warned.code == 0, warned.text
