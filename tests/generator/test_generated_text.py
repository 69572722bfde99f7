"""The output is small, stable, and left alone by formatters."""

import difflib
import inspect

from hypothesis import given
from hypothesis import strategies as st
from project import DATA, ROOT, SERVICE, Project

from mockgen._generator.inspect.syntax import literal

ALL_RULES = ("--unsafe-fixes", "--select=ALL")


def test_the_golden_files_are_current():
    outcome = Project(ROOT).spawn("generate", "--check", "--no-cache")
    assert outcome.code == 0, outcome.text


def test_a_new_method_is_a_small_diff(shop):
    shop.generate("shop.services")
    before = shop.read("tests/mocks/shop/services.py").splitlines()
    method = "    async def purge(self, before: datetime.date) -> decimal.Decimal: ...\n"
    shop.edit("shop/services.py", "    @property\n", f"{method}    @property\n")
    shop.edit("shop/services.py", "from abc", "import datetime, decimal\nfrom abc")
    shop.generate()
    after = shop.read("tests/mocks/shop/services.py").splitlines()
    changed = [line for line in difflib.ndiff(before, after) if line[0] in "+-"]
    assert 0 < len(changed) <= 8


def test_bytes_depend_on_no_seed_cache_or_company(project):
    project.copy(DATA / "awkward")
    runs = [("1", "--no-cache", "awkward"), ("2", "-q", "awkward"), ("3", "decimal", "awkward")]
    for seed, *arguments in runs:
        assert (
            project.spawn("generate", *arguments, "-o", seed, env={"PYTHONHASHSEED": seed}).code
            == 0
        )
    for path in (project.root / "1" / "awkward").glob("*.py"):
        assert len({project.read(f"{seed}/awkward/{path.name}") for seed in "123"}) == 1


def test_bytes_do_not_depend_on_the_python_version(shop):
    for version in ("3.10", "3.13"):
        shop.generate("shop.services", "--python-version", version, "-o", f"v{version[2:]}")
    assert shop.read("v10/shop/services.py") == shop.read("v13/shop/services.py")


@given(st.text(st.characters(categories=None)) | st.binary())
def test_a_literal_is_one_line_that_gives_its_value_back(value):
    assert eval(literal(value)) == value
    assert len(literal(value).splitlines()) == 1


def test_text_in_literals_stays_text(project):
    text = '"""\nimport os  # \\\u2028\'{{ x }}'
    made = project.mocks_of(
        "from typing import Literal\n"
        f"class A:\n    def f(self, a: Literal[{text!r}] = {text!r}) -> None: ...\n"
    )
    assert inspect.signature(made.MockA.f).parameters["a"].default == text


def test_formatters_leave_it_alone(shop):
    shop.copy(DATA / "awkward")
    shop.write("app.py", SERVICE)
    shop.generate("shop", "awkward", "app")
    for tool in (["ruff", "format"], ["ruff", "check", "--fix", *ALL_RULES], ["black"]):
        outcome = shop.python("-m", *tool, "tests/mocks")
        assert outcome.code == 0, outcome.text
        assert shop.run("generate", "--check").code == 0, tool


def test_a_star_import_gives_the_mocks_and_no_stand_in(project):
    project.mocks_of(f"{SERVICE}Worker = Service\n")
    names = {}
    exec("from app import Service; from generated.app import *", names)
    assert names.keys() - {"__builtins__"} == {"Service", "MockService", "MockWorker"}
    assert names["Service"] is project.load("app").Service
