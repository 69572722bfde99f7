"""The ways to name a target, and the classes that each gives."""

import pytest
from project import SERVICE

FILE = "tests/mocks/shop/services.py"
KINDS = """
import enum
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple, TypedDict
class Colour(enum.Enum):
    RED = 1
    def mix(self) -> None: ...
class Failure(Exception): ...
class Row(TypedDict): ...
class Pair(NamedTuple):
    a: int
@dataclass
class Data:
    a: int
class _Private:
    def run(self) -> None: ...
"""


def classes(project, file=FILE):
    lines = project.read(file).splitlines()
    return [line[6:].partition("(")[0] for line in lines if line.startswith("class ")]


def test_it_prints_what_it_wrote_and_the_import_line(shop):
    assert shop.generate("shop.services:Mailer").splitlines() == [
        f"wrote {FILE}  (MockMailer)",
        "  from tests.mocks.shop.services import MockMailer",
    ]
    assert shop.has("tests/mocks/__init__.py")
    assert shop.has("tests/mocks/shop/__init__.py")
    assert shop.generate() == "1 file is up to date\n"
    assert shop.generate("-q") == ""


@pytest.mark.parametrize("target", ["shop.services.Mailer", "shop/services.py:Mailer"])
def test_other_ways_to_name_a_class(shop, target):
    shop.generate(target)
    assert classes(shop) == ["MockMailer"]


def test_naming_a_target_adds_to_its_file(shop):
    shop.generate("shop.services:UserRepo")
    shop.generate("shop.services:Mailer")
    assert classes(shop) == ["MockMailer", "MockUserRepo"]
    shop.generate("shop/services.py")
    shop.generate("shop.services", "-o", "fresh")
    assert shop.read(FILE) == shop.read("fresh/shop/services.py")


def test_some_kinds_are_skipped_unless_named(project):
    project.write("app.py", KINDS + SERVICE)
    text = project.generate("app", "-v")
    assert classes(project, "tests/mocks/app.py") == ["MockService"]
    for reason in (
        "an enum",
        "an exception",
        "a TypedDict",
        "a named tuple",
        "only data",
        "not public",
    ):
        assert reason in text
    names = ["Colour", "Data", "Failure", "Pair", "_Private"]
    project.generate(*(f"app:{name}" for name in names), "-o", "generated")
    made, real = project.load("generated.app"), project.load("app")
    assert all(isinstance(getattr(made, f"Mock{n}")(), getattr(real, n)) for n in names)
    assert "plain dict at run time" in project.refused("generate", "app:Row")


def test_a_package_gives_what_it_exports(project):
    project.write("pkg/__init__.py", "from pkg._core import Service\nAlias = Service")
    project.write("pkg/_core.py", SERVICE)
    project.write("pkg/other.py", SERVICE)
    project.generate("pkg", "-o", "generated")
    made = project.load("generated.pkg")
    assert made.MockAlias is made.MockService
    assert not project.has("generated/pkg/other.py")
    project.generate("pkg", "-r", "-o", "generated")
    assert project.has("generated/pkg/other.py")


def test_a_bare_package_is_taken_recursively_and_new_submodules_follow(shop):
    shop.generate("shop")
    shop.write("shop/deep/er.py", SERVICE)
    assert "wrote tests/mocks/shop/deep/er.py" in shop.generate()


def test_src_layouts_and_namespace_packages_need_no_config(project):
    project.write("src/space/inner/app.py", SERVICE)
    project.generate("src/space/inner/app.py")
    assert classes(project, "tests/mocks/space/inner/app.py") == ["MockService"]


def test_filters_on_the_command_line_outlast_it(shop):
    shop.generate(
        "shop.services", "--include", "*.*ore", "--include", "Mailer", "--exclude", "*.Store"
    )
    shop.generate("--check")
    assert classes(shop) == ["MockMailer"]


def test_our_own_mocks_are_never_mocked(shop):
    for _ in range(2):
        shop.generate("shop", "-r", "-o", "shop/mocks")
    assert sorted(name for name in shop.files() if "mocks" in name) == [
        "shop/mocks/.gitattributes",
        "shop/mocks/__init__.py",
        "shop/mocks/shop/__init__.py",
        "shop/mocks/shop/services.py",
    ]


def test_list_writes_nothing(shop):
    before = shop.files()
    outcome = shop.run("list", "shop", "-v")
    assert "shop.services:UserRepo  MockUserRepo" in outcome.text
    assert "skipped shop.models:User: it holds only data" in outcome.text
    assert shop.files() == before


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["shop.servces"], "Did you mean shop.services?"),
        (["shpo.services"], "Did you mean shop.services?"),
        (["shop.servces:Mailer"], "Did you mean shop.services?"),
        (["shop.services:Maler"], "shop.services has no class Maler. Did you mean Mailer?"),
        (["shop.services", "shop.models"], "shop.models has nothing to mock."),
        (["shop/gone.py"], "there is no file shop/gone.py"),
        (["shop services"], "is no target"),
        ([], "nothing to generate"),
        (["shop", "-o", "shop/models.py/x"], "shop/models.py: it is not a folder"),
        (["shop", "--path", "nowhere"], "nowhere is no folder"),
        (["shop", "--python", "nowhere/python"], "no Python interpreter"),
        (["shop", "--python", "shop/models.py"], "does not run as Python"),
        (["shop", "--python-version", "2.7"], "3.10 or later"),
    ],
)
def test_bad_input_changes_no_file(shop, arguments, message):
    assert message in shop.refused("generate", *arguments)


@pytest.mark.parametrize("file", ["services", "models"])
def test_a_syntax_error_is_given_with_file_and_line(shop, file):
    shop.write(f"shop/{file}.py", "class A:\n    def broken(:\n")
    assert shop.refused("generate", "shop.services").startswith(f"error: shop/{file}.py:2: syntax")


@pytest.mark.parametrize(
    ("sabotage", "message"),
    [
        ("import mypy.version as v; v.__version__ = '1.10.0'", "needs mypy 1.18 or later"),
        ("import mypy.build as b; b.build = None", "cannot work with mypy"),
    ],
)
def test_a_mypy_that_will_not_do(shop, sabotage, message):
    outcome = shop.python("-c", f"{sabotage}; import mockgen.__main__", "generate", "shop")
    assert (outcome.code, message in outcome.text, "Traceback" in outcome.text) == (2, True, False)
