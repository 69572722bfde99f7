"""`mockgen init`, and repositories of several projects."""

import re

import pytest
import tomli
from project import SERVICE

import mockgen

TEST = "def test_it(): ..."
WORKSPACE = '[tool.uv.workspace]\nmembers = ["apps/*"]\n'


def test_init_keeps_the_users_text_and_says_what_comes_next(shop):
    before = b'# mine\r\n[project]\r\nname = "shop"'
    shop.write("pyproject.toml", before)
    assert "from tests.mocks.shop.services import MockUserRepo" in shop.run("init").text
    after = (shop.root / "pyproject.toml").read_bytes()
    assert after.startswith(before + b'\r\n\r\n[tool.mockgen]\r\nused_in = ["tests"]\r\n')
    assert "nothing was changed" in shop.run("init").text
    assert "imports a mock yet" in shop.generate()


def test_what_init_advises_makes_mypy_work(project):
    project.write("src/app/__init__.py", SERVICE)
    project.write("tests/test_it.py", "from tests.mocks.app import MockService")
    said = project.run("init").text
    assert "\n  mockgen_strict = true\n" in said
    project.generate()
    assert "found twice" in project.python("-m", "mypy", "src", "tests").text
    project.write(re.search(r"create an empty (\S+)\.", said)[1], "")
    assert "(checked 5 source files)" in project.python("-m", "mypy", "src", "tests").text
    (project.root / "pyproject.toml").unlink()
    assert "mypy" not in project.run("init").text


def test_init_beside_the_table_of_the_audit(shop):
    shop.write("pyproject.toml", "[tool.mockgen.audit]")
    shop.run("init", "shop.services:Mailer")
    assert "(MockMailer)" in shop.generate()


def test_init_with_a_target(shop):
    shop.run("init", "shop.services:Mailer")
    assert "(MockMailer)" in shop.generate()


@pytest.mark.parametrize(
    ("files", "used_in", "output"),
    [
        (["test/unit/test_a.py", "docs/test_b.py", ".venv/test_c.py"], ["test"], "test/mocks"),
        (["tests/test_a.py", "conftest.py"], ["tests", "conftest.py"], "tests/mocks"),
        (["t/unit/test_a.py", "t/mocks.py"], ["t"], "t/typed_mocks"),
        (["tests/test_a.py", "tests/mocks/mine.py"], ["tests"], "tests/typed_mocks"),
        (["src/app/tests/test_a.py"], ["src/app/tests"], "src/app/tests/mocks"),
        (["checks/test_a.py"], ["checks"], "checks/mocks"),
        (["blog/tests.py", "blog/views.py"], ["tests", "blog"], "tests/mocks"),
    ],
)
def test_init_finds_the_tests(project, files, used_in, output):
    for name in files:
        project.write(name, TEST)
    project.run("init")
    table = tomli.loads(project.read("pyproject.toml"))["tool"]["mockgen"]
    assert table == {"used_in": used_in, "output": output}


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("pytest.toml", '[pytest]\ntestpaths = ["qa"]\npythonpath = ["my lib"]'),
        (".pytest.toml", '[pytest]\ntestpaths = ["qa"]\npythonpath = ["my lib"]'),
        ("pyproject.toml", '[tool.pytest]\ntestpaths = ["qa"]\npythonpath = ["my lib"]'),
        (".pytest.ini", "[pytest]\ntestpaths = qa\npythonpath = 'my lib'"),
        ("setup.cfg", "[tool:pytest]\ntestpaths = qa\npythonpath = 'my lib'"),
    ],
)
def test_init_takes_pytests_word(project, name, text):
    project.write(name, text)
    project.write("my lib/app.py", SERVICE)
    project.write("qa/check_it.py", "from tests.mocks.app import MockService")
    assert '"qa"' in project.run("init").text
    assert "app:Service" in project.run("list").text


@pytest.mark.parametrize(
    ("files", "paths", "output"),
    [
        ({"pytest.ini": "[pytest]\npythonpath = lib tests"}, [".", "lib"], "tests/mocks"),
        ({"lib/manage.py": ""}, [".", "lib"], "lib/tests/mocks"),
        ({"lib/tests/__init__.py": ""}, [".", "lib"], "lib/tests/mocks"),
        ({"lib/setup.py": "", "lib/tests/mocks/mine.py": TEST}, [".", "lib"], "tests/typed_mocks"),
    ],
    ids=["pythonpath", "a project below", "a package of tests", "a member with its own mocks"],
)
def test_the_line_that_init_prints_asks_for_a_mock(project, files, paths, output):
    test = "tests/test_it.py" if "pytest.ini" in files else "lib/tests/test_it.py"
    for name, text in {**files, test: "", "lib/shop/__init__.py": ""}.items():
        project.write(name, text)
    project.write("lib/shop/services.py", SERVICE.replace("Service", "UserRepo"))
    (line,) = (each for each in project.run("init").text.splitlines() if " import Mock" in each)
    assert line.startswith("  from tests.")
    table = tomli.loads(project.read("pyproject.toml"))["tool"]["mockgen"]
    assert (table["paths"], table["output"]) == (paths, output)
    project.write(test, line)
    assert "MockUserRepo" in project.run("list").text.split()[1]


def test_a_module_outside_the_source_roots_is_found_for_the_error(project):
    project.write("code/python/app.py", SERVICE)
    line = project.refused("generate", "app").splitlines()[-1]
    project.write("pyproject.toml", f"[tool.mockgen]\n{line}")
    assert "MockService" in project.generate("app")


def test_the_output_never_hides_a_module(shop):
    shop.write("tests/mocks.py", TEST)
    assert "would hide tests/mocks.py" in shop.refused("generate", "shop")


def add_members(project, config=""):
    for name in ("api", "jobs"):
        project.add_member(f"apps/{name}", f'[project]\nname = "{name}"\n{config}')
        project.write(f"apps/{name}/src/{name}/__init__.py", SERVICE)
        project.write(
            f"apps/{name}/tests/test_{name}.py", f"from tests.mocks.{name} import MockService"
        )


@pytest.mark.parametrize("top", [WORKSPACE, ""], ids=["uv", "plain"])
def test_init_at_the_top_serves_all_members(project, top):
    project.write("pyproject.toml", top)
    add_members(project)
    project.run("init")
    project.generate()
    assert project.has("tests/mocks/api/__init__.py")
    assert project.has("tests/mocks/jobs/__init__.py")


@pytest.mark.parametrize("top", [WORKSPACE, None], ids=["uv", "plain"])
def test_a_command_at_the_top_runs_in_each_configured_member(project, top, monkeypatch):
    if top:
        project.write("pyproject.toml", top)
    add_members(project, '[tool.mockgen]\nused_in = ["tests"]')
    project.edit("apps/api/tests/test_api.py", "MockService", "MockNothing")
    outcome = project.run("generate")
    assert (outcome.code, "wrote apps/jobs/tests/mocks/jobs" in outcome.text) == (2, True)
    project.edit("apps/api/tests/test_api.py", "MockNothing", "MockService")
    assert project.run("generate", "--check").code == 1
    assert project.root / "apps/api/tests/mocks/api/__init__.py" in mockgen.generate().written
    monkeypatch.chdir("apps/jobs")
    assert project.generate("--check") == "1 file is up to date\n"


def test_mypys_config_above_the_project_counts(project, monkeypatch):
    project.write("mypy.ini", "[mypy]\nmypy_path = $MYPY_CONFIG_FILE_DIR/shared")
    project.write("shared/app.py", SERVICE)
    monkeypatch.chdir(project.add_member("apps/api", "[tool.mockgen]"))
    assert "MockService" in project.generate("app")
