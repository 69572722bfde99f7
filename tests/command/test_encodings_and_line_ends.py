"""Files as users save them give the same result as clean ones."""

import codecs

import pytest
from project import SERVICE

SOURCE = 'class Café:\n    def prüfe(self, größe: str = "é") -> None: ...\n'
CONFIG = '[tool.mockgen]\ntargets = ["app:Café"]\n'
FILE = "tests/mocks/app.py"


def crlf(content):
    return content.replace(b"\n", b"\r\n")


@pytest.fixture
def clean(project):
    project.write("app.py", SOURCE)
    project.write("pyproject.toml", CONFIG)
    project.generate()
    assert 'def prüfe(self, größe: str = "é")' in project.read(FILE)
    return project


@pytest.mark.parametrize(
    ("file", "content"),
    [
        ("app.py", codecs.BOM_UTF8 + crlf(SOURCE.encode())),
        ("app.py", f"# -*- coding: latin-1 -*-\n{SOURCE}".encode("latin-1")),
        ("pyproject.toml", codecs.BOM_UTF8 + crlf(CONFIG.encode())),
    ],
    ids=["source with BOM and CRLF", "Latin-1", "config with BOM and CRLF"],
)
def test_the_same_result(clean, file, content):
    clean.write(file, content)
    clean.generate("--check")


def test_a_checkout_with_crlf_is_accepted_and_kept(clean):
    path = clean.root / FILE
    path.write_bytes(crlf(path.read_bytes()))
    clean.generate("--check")
    clean.edit("app.py", "str", "object")
    clean.generate()
    assert path.read_bytes().count(b"\r\n") == path.read_bytes().count(b"\n")


def test_an_ascii_locale_and_spaces_in_paths(clean):
    clean.write("my sources/straße.py", SOURCE)
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    arguments = ("straße:Café", "--path", "my sources", "-o", "my mocks/here")
    assert clean.spawn("generate", *arguments, env=locale).code == 0
    assert clean.read("my mocks/here/straße.py").replace("straße", "app") == clean.read(FILE)


@pytest.mark.parametrize(
    ("file", "content", "message"),
    [
        ("app.py", SOURCE.encode("utf-16"), "app.py is saved as UTF-16"),
        ("app.py", SOURCE.encode("cp1252"), "app.py"),
        ("app.py", f"\n\n{SOURCE}".encode("cp1252"), "app.py:3: this is not valid UTF-8"),
        ("app.py", b"# coding: klingon\n", "unknown encoding"),
        ("pyproject.toml", CONFIG.encode("utf-16"), "is saved as UTF-16"),
        ("pyproject.toml", CONFIG.encode("cp1252"), "pyproject.toml:2: this is not valid UTF-8"),
        ("pyproject.toml", b"#" * 2_000_000, "the limit for a config file"),
        ("pyproject.toml", b"a = " + b"[" * 100_000, "pyproject.toml"),
        ("app.py", b"#" * 11_000_000, "The limit for a source file is 10 MB"),
        ("app.py", b"a = " + b"[" * 5000 + b"]" * 5000, "too many nested"),
        ("app.py", b"a = 1" + b" + 1" * 200_000, "nested too deeply"),
    ],
    ids=range(11),
)
def test_other_encodings_and_limits_are_named(clean, file, content, message):
    clean.write(file, content)
    outcome = clean.spawn("generate")
    assert (outcome.code, message in outcome.text) == (2, True), outcome.text


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (SERVICE.encode("utf-16"), "base.py is saved as UTF-16"),
        (f"\n\n# é\n{SERVICE}".encode("cp1252"), "base.py:3: this is not valid UTF-8"),
        (b"a = " + b"[" * 100_000 + b"]" * 100_000, "base.py"),
    ],
    ids=range(3),
)
def test_likewise_in_a_module_that_the_target_imports(project, content, message):
    project.write("base.py", content)
    project.write("app.py", "import base\nclass App(base.Service): ...")
    outcome = project.spawn("generate", "app")
    assert (outcome.code, message in outcome.text) == (2, True), outcome.text
