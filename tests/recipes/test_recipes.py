"""The files of docs/recipes.md, on the real libraries. `make recipes` installs them all."""

import re
from importlib import metadata

import checkers
import pytest
from project import ROOT
from recipes import COMMON, FURTHER

PAGE = (ROOT / "docs" / "recipes.md").read_text("utf-8")
FILES = dict(re.findall(r'^```python title="(.*)"\n((?s:.*?))^```$', PAGE, re.MULTILINE))
FURTHER_LIBRARIES = """asyncpg boto3-stubs google-cloud-storage grpcio openai
pydantic redis requests starlette""".split()

CONFIG = """
    [tool.pytest.ini_options]
    pythonpath = ["."]
    asyncio_mode = "auto"
    asyncio_default_fixture_loop_scope = "function"

    [tool.mypy]
    untyped_calls_exclude = ["google"]

    [[tool.mypy.overrides]]
    module = "google.*"
    follow_untyped_imports = true
    implicit_reexport = true
"""
CONFTEST = """
    import django
    from django.conf import settings

    apps = ["django.contrib.auth", "django.contrib.contenttypes", "blog"]
    settings.configure(INSTALLED_APPS=apps)
    django.setup()
"""
DEEP = '\nimport functools\nmock = functools.partial(mock, unstubbed="deep")\n'


def is_installed(name):
    return any(True for _ in metadata.distributions(name=name))


# Analysing the libraries is slow, so `make test` checks only the types that `make recipes` cannot.
IS_FULL = all(map(is_installed, FURTHER_LIBRARIES))


@pytest.fixture(params=[COMMON, FURTHER], ids=["common", "further"])
def recipes(request, project):
    if request.param is FURTHER and not IS_FULL:
        pytest.skip("`make recipes` installs these libraries")
    for name, text in FILES.items():
        project.write(name, text)
    project.write("pyproject.toml", CONFIG)
    project.write("conftest.py", CONFTEST)
    project.write("blog/__init__.py", "")
    project.write("tests/__init__.py", "")
    return request.param


def path_of(recipe):
    return f"tests/test_{recipe.name}.py"


def variants(recipe):
    """The file with strict and with deep mocks, as it stands and with each fault."""
    source = FILES[path_of(recipe)]
    for policy, ending in ("strict", ""), ("deep", DEEP):
        yield f"test_{recipe.name}_{policy}.py", source + ending
        for number, (right, wrong) in enumerate(recipe.faults):
            assert source.index(right) < source.index("def test_")
            faulty = source.replace(right, wrong, 1)
            yield f"test_{recipe.name}_{policy}_fault_{number}.py", faulty + ending


def require_only_faults_to_fail(project, recipes):
    paths = [project.write(f"runs/{name}", text) for r in recipes for name, text in variants(r)]
    outcome = project.python("-m", "pytest", "-q", "--tb=line", "-rfE", *paths)
    assert outcome.code == 1, outcome.text
    failed = set(re.findall(r"^(?:FAILED|ERROR) runs/(\S+)::", outcome.text, re.MULTILINE))
    assert failed == {path.name for path in paths if "_fault_" in path.name}, outcome.text


def test_every_file_of_the_page_is_tried():
    tried = map(path_of, (*COMMON, *FURTHER))
    assert set(FILES) == {*tried, "blog/models.py"}
    assert PAGE.count("```python") == len(FILES)


def test_the_recipes_pass_check_and_catch_their_faults(project, recipes):
    """First with classes that are read, then with committed ones, which `mock(X)` prefers."""
    stubbed = [each for each in recipes if each.stubs and is_installed(each.stubs)]
    readable = [each for each in recipes if each not in stubbed]
    outcome = project.python("-m", "pytest", *map(path_of, readable))
    assert outcome.code == 0, outcome.text
    assert not any(project.root.glob(".mockgen_cache/**/*.py")), "the generator was asked"
    require_only_faults_to_fail(project, recipes if IS_FULL else readable)

    project.generate(*" ".join(recipe.targets for recipe in recipes).split())
    require_only_faults_to_fail(project, recipes)

    # Where a library's stubs are missing, no checker accepts even the code under test.
    typed = [*stubbed, *(each for each in readable if IS_FULL and not each.stubs)]
    for checker in (checkers.mypy, checkers.pyright):
        assert checker(project, *map(path_of, typed)) == {}
