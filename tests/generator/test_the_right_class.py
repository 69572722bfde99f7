"""The mock is of the class that Python gives, also where mypy alone would see another."""

import os
import platform

import pytest
from hypothesis import given
from hypothesis import strategies as st
from project import SERVICE

from mockgen import verify, when
from mockgen._generator.inspect.adjustments import adjusted

OTHER = "class Service:\n    def other(self) -> None: ...\n"


@pytest.mark.parametrize(
    "start",
    [
        f"if os.name != {os.name!r}:",
        f"if os.name not in ({os.name!r}, 'x'):",
        f"if (platform.system()\n    == 'No {platform.system()}'):",
        "ELSEWHERE = os.name == 'none'\nif ELSEWHERE:",
        "if os.name == 'x':\n    raise OSError\nelif sys.platform == 'x' or os.name == 'y':",
    ],
)
def test_a_class_that_is_chosen_by_the_system(project, start):
    project.write("there.py", OTHER)
    project.write("here.py", SERVICE)
    branches = "\n    from there import Service\nelse:\n    from here import Service"
    project.write("app.py", f"import os, platform, sys\n{start}{branches}")
    project.generate("app:Service")
    assert "def run(" in project.read("tests/mocks/app.py")


def test_classes_that_are_defined_for_each_system_or_only_for_another(project):
    made = project.mocks_of(
        """
        import os
        if os.name == "none":
            class Port:
                def open(self, mode: str = "there") -> None: ...
        else:
            class Port:
                def open(self, mode: str = "here") -> None: ...
        if os.name == "none":
            class Registry:
                def read(self) -> None: ...
        """
    )
    assert made.__all__ == ["MockPort", "MockRegistry"]
    assert '= "here"' in project.read("generated/app.py")


LINES = ["# type: ignore", "#type:ignore[misc]", "# a note", "", "import os", "from a import B"]
BLOCKS = [
    "if os.name == 'x':\n    from a import B",
    "if (os.name\n  != 'x'): from a import B\nelse: from b import B",
    "if os.name == '\xe9': from a import B",
]


@given(st.lists(st.sampled_from(LINES + BLOCKS)), st.sampled_from(["\n", "\r\n"]))
def test_adjusted_source_still_parses_and_keeps_its_lines(parts, newline):
    source = "\n".join(parts).replace("\n", newline).encode()
    compile(adjusted(source), "source", "exec")
    assert adjusted(source).count(b"\n") == source.count(b"\n")


@pytest.mark.parametrize("lead", ["# type: ignore", "#!/bin/python\n\n#type: ignore[misc]  # why"])
def test_a_module_that_mypy_is_told_to_ignore(project, lead):
    project.write("base.py", f"{lead}\n{SERVICE}")
    project.write("app.py", "import base\nclass Child(base.Service): ...")
    assert "warning" not in project.generate("base", "app")
    assert "def run(self, count: int) -> int" in project.read("tests/mocks/app.py")


def test_a_long_licence_with_crlf_is_left_as_it_is():
    source = b"# A line of a licence.\r\n" * 500 + b"import os  # type: ignore\r\n"
    assert adjusted(source) == source


def test_a_class_under_a_chained_alias(project):
    project.write("wire/__init__.py", "from . import links\nconnect = Link = links.Service")
    project.write("wire/links.py", SERVICE)
    project.generate("wire:Link", "-o", "generated")
    assert isinstance(project.load("generated.wire").MockLink(), project.load("wire").Link)


def test_a_descriptor_is_an_attribute_if_it_gives_its_functions_result(project):
    made = project.mocks_of(
        """
        from typing import Any, Callable, Generic, TypeVar
        T = TypeVar("T")
        class Tags:
            def __call__(self) -> bool: ...
        class once(Generic[T]):
            def __init__(self, function: Callable[[Any], T]) -> None: ...
            def __get__(self, instance: object, owner: object = None) -> T: ...
        class traced(Generic[T]):
            def __init__(self, function: Callable[[Any], T]) -> None: ...
            def __get__(self, instance: object, owner: object = None) -> Callable[[], T]: ...
        class Request:
            @once
            def tags(self) -> Tags: ...
            @traced
            def size(self) -> int: ...
        """
    )
    request, tags = made.MockRequest(), project.load("app").Tags()
    when(request).tags.then_return(tags)
    assert request.tags is tags
    assert "def size(self) -> int" in project.read("generated/app.py")


def test_overloads_that_are_static_beside_ones_that_take_self(project):
    made = project.mocks_of(
        """
        from typing import overload
        class Charge:
            @overload
            @staticmethod
            def capture(charge: str, amount: int) -> int: ...
            @overload
            def capture(self, amount: int) -> int: ...
            def capture(self, amount: int) -> int: ...
        """
    )
    charge = made.MockCharge(unstubbed="empty")
    assert charge.capture(5) == 0
    verify(charge).capture(amount=5)
    assert "charge: str" not in project.read("generated/app.py")


@pytest.mark.parametrize("namespace", ["acme", "acme/cloud"])
@pytest.mark.parametrize("is_typed", [True, False])
def test_the_projects_part_of_a_namespace_wins_over_an_installed_copy(project, namespace, is_typed):
    assert project.python("-m", "venv", "--without-pip", ".venv").code == 0
    site = next(project.root.glob(".venv/**/site-packages"))
    package = namespace.replace("/", ".")
    project.write(site / namespace / "dep/__init__.py", SERVICE)
    for top, source in [(site, OTHER), (project.root / "src", f"from {package}.dep import *")]:
        project.write(top / namespace / "own/__init__.py", "")
        project.write(top / namespace / "own/api.py", source)
        if is_typed:
            project.write(top / namespace / "own/py.typed", "")
    project.generate(f"{package}.own.api:Service", "--python", ".venv")
    assert "def run(" in project.read(f"tests/mocks/{namespace}/own/api.py")
