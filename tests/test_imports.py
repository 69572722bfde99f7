"""What importing mockgen loads and gives. import-linter holds the directions."""

import ast
import importlib.util

import pytest
from project import ROOT, Project

import mockgen
from mockgen._generator.inspect import members, mocked_names
from mockgen_runtime._doubles.spy import NEVER_FORWARDED


@pytest.mark.parametrize(
    "statement",
    ["from mockgen import arg, inject, mock, verify, when", "import mockgen.mockito, mocks.lab"],
)
def test_importing_loads_nothing_heavy(statement):
    code = f"{statement}; import sys; print(*sys.modules)"
    loaded = set(Project(ROOT / "tests").python("-c", code).text.split())
    assert "mockgen_runtime" in loaded
    assert loaded.isdisjoint({"asyncio", "click", "jinja2", "mypy", "pytest", "typing_extensions"})


def test_the_generator_reserves_the_runtimes_names_without_importing_it():
    assert set(members._HOOKS) == NEVER_FORWARDED - mocked_names._RESERVED
    modules = "mockgen._generator.inspect.members, mockgen._generator.render.file"
    code = f"import sys, {modules}; print(*sys.modules)"
    loaded = Project(ROOT / "tests").python("-c", code).text.split()
    assert "mockgen._generator.render.file" in loaded
    assert "mockgen_runtime" not in loaded


def test_every_public_name_is_there_and_documented():
    for module in (mockgen, mockgen.arg, importlib.import_module("mockgen.mockito")):
        assert all(getattr(module, name).__doc__ for name in module.__all__ if name[0] != "_")


def test_checkers_see_the_names_that_are_loaded():
    seen = {
        (importlib.util.resolve_name("." * node.level + node.module, "mockgen"), alias.name)
        for node in ast.walk(ast.parse((ROOT / "mockgen" / "__init__.py").read_text()))
        if isinstance(node, ast.ImportFrom) and node.module != "_version"
        for alias in node.names
    }
    assert seen == {
        (home, name) for home, names in mockgen._HOMES.items() for name in names.split()
    }
    assert {name for _, name in seen} == set(mockgen.__all__) - {"__version__"}
