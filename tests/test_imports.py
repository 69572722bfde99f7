"""The directions in which the packages may import each other."""

import ast
import importlib.util
import sys

import pytest
from project import ROOT, Project

import mockgen
from mockgen._inspect import members
from mockgen_runtime._mocks.spy import NEVER_FORWARDED

FOLDERS = {"mockgen": ROOT, "mockgen_runtime": ROOT / "runtime"}
# Each library, and the only places that may import it.
LIBRARIES = {
    "click": ("mockgen._cli",),
    "filelock": ("mockgen._pipeline.lock",),
    "hatchling": ("mockgen._hatch",),
    "jinja2": ("mockgen._render",),
    "mockgen_templates": ("mockgen._render", "mockgen._pipeline.session"),
    "mypy": ("mockgen._inspect",),
    "pytest": ("mockgen._pytest",),
    "sqlalchemy": ("mockgen._datasets", "mockgen._pytest"),
    "tomli": ("mockgen._project.config",),
    "watchfiles": ("mockgen._cli.watch",),
    "yaml": ("mockgen._datasets", "mockgen._pytest"),
}
# Generation flows one way. Each part may import only those before it.
LAYERS = [
    "_errors",
    "_model",
    "_records",
    "_project",
    "_write",
    "_inspect",
    "_render",
    "_pipeline",
    "_cli",
]


def imports_of(package):
    for path in (FOLDERS[package] / package).rglob("*.py"):
        parts = path.relative_to(FOLDERS[package]).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((".".join(parts), alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                name = "." * node.level + (node.module or "")
                yield ".".join(parts), importlib.util.resolve_name(name, ".".join(parts[:-1]))


def is_standard(name):
    # typing_extensions is imported for checkers alone, as the last test here shows.
    return name in sys.stdlib_module_names or name in ("tomllib", "typing_extensions")


def test_the_runtime_uses_the_standard_library_alone():
    tops = {imported.partition(".")[0] for _, imported in imports_of("mockgen_runtime")}
    assert {top for top in tops if not is_standard(top)} == {"mockgen_runtime"}


def test_each_library_stays_in_its_place():
    for module, imported in imports_of("mockgen"):
        top = imported.partition(".")[0]
        if not is_standard(top) and top not in FOLDERS:
            assert module.startswith(LIBRARIES[top]), f"{module} imports {imported}"


def test_generation_flows_one_way():
    pairs = {
        (module.split(".")[1], imported.split(".")[1])
        for module, imported in imports_of("mockgen")
        if imported.startswith("mockgen.")
    }
    ordered = {(a, b) for a, b in pairs if a in LAYERS and b in LAYERS}
    assert {(a, b) for a, b in ordered if LAYERS.index(b) > LAYERS.index(a)} == set()
    assert ("_render", "_inspect") not in ordered
    assert ("_pipeline", "_render") in ordered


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
    assert set(members._HOOKS) == NEVER_FORWARDED - members._RESERVED
    code = "import sys, mockgen._inspect.members, mockgen._render.file; print(*sys.modules)"
    loaded = Project(ROOT / "tests").python("-c", code).text.split()
    assert "mockgen._render.file" in loaded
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
