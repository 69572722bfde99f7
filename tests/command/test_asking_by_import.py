"""An import in a test is the request for a mock."""

import pytest
from project import SERVICE

import mockgen

FILE = "tests/mocks/shop/services.py"
TEST = "tests/unit/test_it.py"
IMPORT = "from tests.mocks.shop.services import "


@pytest.fixture
def asking(shop):
    shop.write("pyproject.toml", '[tool.mockgen]\nused_in = ["tests"]\n')
    return shop


def listed(project):
    outcome = project.run("list")
    assert outcome.code == 0, outcome.text
    return [line.split()[1] for line in outcome.text.splitlines() if line.startswith("shop.")]


def test_only_what_is_imported_is_written(asking):
    asking.write(TEST, f"raise SystemExit\n{IMPORT}MockMailer")
    assert f"missing {FILE}" in asking.run("generate", "--check").text
    assert asking.generate() == f"wrote {FILE}  (MockMailer)\n"
    asking.generate("--check")
    asking.write(TEST, f"{IMPORT}MockMailer\nfrom tests.mocks.shop.models import MockUser")
    assert asking.run("generate", "--check").code == 1
    assert "wrote tests/mocks/shop/models.py  (MockUser)" in asking.generate()


def test_every_way_to_import(asking):
    ways = [
        f"{IMPORT}(\n    MockMailer as Post,\n)",
        "from ..mocks.shop.services import MockMailer",
        "from mocks.shop.services import MockMailer",
        "from tests.mocks.shop import services\nservices.MockMailer().send\nservices.__name__",
        "from .. import mocks\nimport tests.mocks.shop.services\nmocks.shop.services.MockMailer",
        "import tests.mocks.shop.services as m\ndef test(post: 'list[m.MockMailer]'): ...",
        "import tests.mocks.shop.services\n[tests.mocks.shop.services.MockMailer for _ in ()]",
        f"if TYPE_CHECKING:\n    {IMPORT}MockMailer",
        f"def test():\n    {IMPORT}MockMailer",
        "from tests.mocks.shop import services\ndef test(services: services.MockMailer):\n"
        "    services.send()",
        "def a():\n    import tests.mocks.shop.services as m\n    m.MockMailer\n"
        "def b():\n    import os as m\n    m.getcwd",
        f"\ufeff# ünï\r\n{IMPORT}MockMailer\r\n",
        f"# coding: latin-1\n# \xe9\n{IMPORT}MockMailer".encode("latin-1"),
    ]
    for source in ways:
        asking.write(TEST, source)
        assert listed(asking) == ["MockMailer"], source
    for source in (f"{IMPORT}*", "import tests.mocks.shop.services"):
        asking.write(TEST, source)
        assert {"MockMailer", "MockStore"} < set(listed(asking))


def test_what_is_no_request(asking):
    asking.write("tests/mocks/builders.py", "def make(): ...")
    asking.write("tests/.hidden/test_it.py", f"{IMPORT}MockStore")
    asking.write("tests/data/inner/pyproject.toml", "[tool.mockgen]")
    asking.write("tests/data/inner/test_it.py", f"{IMPORT}MockStore")
    asking.write("elsewhere/test_it.py", f"{IMPORT}MockStore")
    asking.write(
        TEST,
        f"""
        # {IMPORT}MockStore
        text = "{IMPORT}MockStore"
        from tests import mocks
        from tests.mocks.builders import make
        from .mocks.shop.services import MockStore
        from mocks.of_another_package import MockStore
        """,
    )
    before = asking.files()
    for command in (["generate"], ["generate", "--check"], ["generate", "--prune"], ["list"]):
        outcome = asking.run(*command)
        assert (outcome.code, f"  {IMPORT}MockUserRepo\n" in outcome.text) == (0, True)
    assert asking.files() == before


def test_all_faults_are_given_at_their_lines(asking):
    asking.write("kinds.py", "import typing\nclass Row(typing.TypedDict): ...\ndef work(): ...")
    asking.write(
        TEST,
        f"""
        {IMPORT}MockMailer, MockMaler
        {IMPORT}Store
        from tests.mocks.shop.servces import MockStore
        from tests.mocks.shpo.services import MockStore
        from tests.mocks.kinds import MockRow
        from tests.mocks import kinds
        kinds.Mockwork
        """,
    )
    assert asking.refused("generate").removeprefix("error: ").replace(TEST, "").splitlines() == [
        ":1: shop.services has no class for MockMaler. Did you mean MockMailer?",
        ":2: shop.services has no class for Store. Did you mean MockStore?",
        ":3: there is no module shop.servces. Did you mean shop.services?",
        ":4: there is no module shpo.services. Did you mean shop.services? "
        "If not, install it, or see --path and --python.",
        ":5: kinds.Row cannot be mocked: it is a TypedDict, which is a plain dict at run time.",
        ":7: kinds has no class for Mockwork.",
    ]


def test_names_of_your_own_and_of_nested_classes(project):
    nested = "class Outer:\n    class Inner: ...\n    class Part: ...\nclass OuterInner: ...\n"
    project.write("app.py", SERVICE + nested)
    config = '[tool.mockgen]\nused_in = ["t*/unit"]\nnames = { "app:Service" = "Fake" }'
    project.write("pyproject.toml", config)
    project.write(TEST, "from tests.mocks.app import Fake, MockOuterPart, MockOuter_Inner")
    assert "(MockOuter_Inner, MockOuterPart, MockOuterInner, Fake)" in project.generate()
    project.generate("--check")
    project.write(TEST, "from tests.mocks.app import MockService")
    assert "Did you mean Fake?" in project.refused("generate")


def test_it_adds_to_the_targets(asking):
    asking.edit("pyproject.toml", "used_in", 'targets = ["shop.services.Store"]\nused_in')
    asking.write(TEST, f"{IMPORT}MockMailer")
    assert "(MockMailer, MockStore)" in asking.generate("--prune")
    asking.generate("--check")


def test_a_folder_that_is_not_there(asking):
    asking.edit("pyproject.toml", "tests", "tets")
    assert "used_in: there is no folder tets" in asking.refused("generate")


def test_a_mock_whose_import_is_gone_is_an_orphan(asking):
    asking.write(TEST, f"{IMPORT}MockMailer, MockStore")
    asking.generate()
    asking.write(TEST, f"{IMPORT}MockMailer")
    assert "no test imports MockStore" in asking.generate()
    assert asking.run("generate", "--check").code == 1
    assert mockgen.generate(check=True).outdated == (asking.root / FILE,)
    asking.generate("--prune")
    assert "MockStore" not in asking.read(FILE)
    asking.generate("--check")
    asking.write(TEST, "")
    assert f"removed {FILE}  (no test imports it)" in asking.generate("--prune")
    assert not [name for name in asking.files() if "mocks" in name]


@pytest.mark.parametrize("broken", ["def test(:", f"{IMPORT}(MockMailer,", "x".encode("utf-16")])
def test_a_file_that_does_not_parse_loses_no_mock(asking, broken):
    asking.write(TEST, f"{IMPORT}MockMailer")
    asking.generate()
    asking.write(TEST, broken)
    assert f"{TEST}:1: this does not parse" in asking.generate("--prune")
    assert "class MockMailer" in asking.read(FILE)


def test_whole_imports_count_in_a_file_that_does_not_parse(asking):
    asking.write(TEST, f"{IMPORT}(\n    MockMailer,\n)\nsyntax of a later Python")
    text = asking.generate()
    assert "(MockMailer)" in text
    assert f"{TEST}:4: this does not parse" in text


def test_with_nothing_changed_no_test_is_parsed(asking):
    asking.write(TEST, f"{IMPORT}MockMailer")
    asking.generate()
    script = "import ast; ast.parse = None; import mockgen.__main__"
    assert asking.python("-c", script, "generate") == (0, "1 file is up to date\n")
    asking.edit(TEST, "MockMailer", "MockSignup")
    assert "MockSignup" in asking.generate()
    for path in asking.root.glob(".mockgen_cache/*/*/imports*"):
        path.write_text("damaged")
    assert "MockSignup" in asking.generate("--prune")


def test_a_linked_folder_of_tests_asks_too(asking, tmp_path, symlinks):
    asking.write(tmp_path / "shared" / "test_it.py", f"{IMPORT}MockMailer")
    (tmp_path / "shared" / "circle").symlink_to(asking.root / "tests")
    asking.write(TEST, "")
    for name, place in {"shared": tmp_path / "shared", "up": "..", "loop.py": "loop.py"}.items():
        (asking.root / "tests" / name).symlink_to(place)
    asking.write("shop/elsewhere.py", f"{IMPORT}MockStore")
    assert listed(asking) == ["MockMailer"]


def test_a_conftest_above_the_tests_asks_too(asking):
    asking.write("conftest.py", f"{IMPORT}MockMailer")
    asking.write("shop/conftest.py", f"{IMPORT}MockStore")
    assert listed(asking) == ["MockMailer"]


@pytest.mark.parametrize("rival", ["tests/unit/mocks/shop/services.py", "mocks/shop.py"])
def test_a_short_spelling_may_mean_mocks_of_the_users_own(asking, rival, monkeypatch):
    monkeypatch.setattr("mockgen._generator.stamps._SETTLED_AFTER", 0)
    asking.write(TEST, "from mocks.shop.services import Fake")
    asking.write("tests/test_other.py", "")
    assert "no class for Fake" in asking.refused("list")
    asking.write(rival, "class Fake: ...")
    assert listed(asking) == []


def test_an_output_that_no_import_can_name(asking):
    asking.edit("pyproject.toml", "used_in", 'output = "tests/my-mocks"\nused_in')
    assert "no test can import from tests/my-mocks" in asking.refused("generate", "--check")
    asking.edit("pyproject.toml", "tests/my-mocks", "")
    assert "the output is the project's root" in asking.refused("generate", "--check")
    asking.write("pyproject.toml", "")
    assert "no test can import from a-b" in asking.refused("init", "-o", "a-b")


@pytest.mark.parametrize("option", ["--exclude=Mailer", "--include=Store"])
def test_a_filter_on_a_named_target_leaves_what_is_imported(asking, option):
    asking.write(TEST, f"{IMPORT}MockMailer")
    asking.generate()
    asking.generate("shop.services", option)
    assert all(f"class {name}(" in asking.read(FILE) for name in ("MockMailer", "MockStore"))
