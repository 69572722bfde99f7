"""The table [tool.mockgen], and the settings that are taken from other tools."""

import pytest
from project import SERVICE

import mockgen

CONFIG = """
[tool.mockgen]
targets = ["shop"]
output = "doubles"
exclude = ["*.Store", "shop.broken"]
names = { "shop.services:UserRepo" = "FakeUsers" }
"""


def test_it_is_found_from_any_subfolder(shop, monkeypatch):
    shop.write("pyproject.toml", CONFIG)
    shop.write("shop/broken.py", "not python")
    monkeypatch.chdir(shop.root / "shop")
    shop.generate()
    text = shop.read("doubles/shop/services.py")
    assert "class FakeUsers(" in text
    assert "MockStore" not in text


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('target = ["shop"]', "has no key 'target'. Did you mean targets?"),
        ('targets = "shop"', "targets must be a list of strings"),
        ("python_version = 3.10", "must be a string like"),
        ('names = { "shop.A" = "no name" }', "is no class name"),
        ("targets = [", "is not valid TOML"),
        ('targets = ["shop"]\nnames = { "shop.services:Store" = "MockMailer" }', "both be called"),
    ],
)
def test_mistakes(shop, line, message):
    shop.write("pyproject.toml", f"[tool.mockgen]\n{line}\n")
    assert message in shop.refused("generate")


def test_roots_and_version_come_from_our_config_or_from_mypys(project):
    """One project serves all three, since each new one would read that version's library anew."""
    configs = [
        ("pyproject.toml", '[tool.mypy]\nmypy_path = "lib"\npython_version = "3.12"'),
        ("mypy.ini", "[mypy]\nmypy_path = $MYPY_CONFIG_FILE_DIR/lib\npython_version = 3.12"),
        ("pyproject.toml", '[tool.mockgen]\npaths = ["lib"]\npython_version = "3.12"'),
    ]
    project.write(
        "lib/app.py",
        "import sys\nif sys.version_info[:2] == (3, 12):\n"
        f"    {SERVICE.replace('    ', '        ')}",
    )
    for file, text in configs:
        path = project.write(file, text)
        assert "MockService" in project.run("list", "app").text, text
        path.unlink()


def test_generate_as_a_function(shop, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    file = shop.root / "tests/mocks/shop/services.py"
    assert file in mockgen.generate("shop.services", root=shop.root, check=True).outdated
    assert file in mockgen.generate("shop.services", root=shop.root).written
    again = mockgen.generate(root=shop.root)
    assert (again.written, again.outdated, file in again.unchanged) == ((), (), True)
    with pytest.raises(mockgen.GenerationError, match="Did you mean"):
        mockgen.generate("shop.servces", root=shop.root)


def test_version(project):
    assert project.spawn("--version").text == f"mockgen {mockgen.__version__}\n"
