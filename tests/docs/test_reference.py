"""The reference tables, held to the code."""

import inspect
import re

import click
import pages
import pytest

import mockgen
from mockgen import mockito
from mockgen._cli.commands import cli
from mockgen._project.config import KEYS
from mockgen._pytest import datasets_plugin, settings

COMMANDS = pages.read("commands.md")


def flags(command):
    options = (each for each in cli.commands[command].params if isinstance(each, click.Option))
    return [flag for option in options for flag in option.opts]


def test_commands_and_options():
    assert set(re.findall(r"`mockgen ([a-z]+)", COMMANDS)) == set(cli.commands)
    assert pages.column(COMMANDS, "Option") == flags("generate")
    assert "it takes all but the last four options of `generate`" in COMMANDS
    assert flags("generate") == [*flags("list"), "--check", "--prune", "--watch", "-q", "--quiet"]
    assert pages.column(pages.read("migrating.md"), "Option") == flags("migrate")
    for command in ("audit", "migrate"):
        row = re.search(rf"^\| `mockgen {command} .*", COMMANDS, re.MULTILINE)[0]
        assert re.findall(r"`(--[\w-]+)`", row) == flags(command)
    assert flags("init") == ["-o", "--output"]


def test_config_keys():
    assert pages.column(COMMANDS, "Key") == list(KEYS)


def test_ini_keys():
    keys = [*settings.INI_KEYS, *datasets_plugin.INI_KEYS]
    assert pages.column(COMMANDS, "Ini key") == keys


def test_keywords():
    def names(function):
        parameters = inspect.signature(function).parameters.values()
        return {p.name for p in parameters if p.kind in (p.KEYWORD_ONLY, p.POSITIONAL_OR_KEYWORD)}

    listed = re.search(r"keywords are ([^.]*)", pages.read("builds.md"))[1]
    assert set(re.findall(r"`(\w+)`", listed)) == names(mockgen.generate)
    assert set(pages.column(pages.read("verifying.md"), "Keyword")) == names(mockgen.verify)


def test_matchers():
    cells = pages.column(pages.read("matchers.md"), "Matcher")
    assert {re.match(r"arg\.(\w+)", cell)[1] for cell in cells} == set(mockgen.arg.__all__)


def test_every_public_name_is_in_the_manual():
    manual = "".join(page.read_text("utf-8") for page in pages.PAGES)
    code = set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", manual))))
    assert {*mockgen.__all__, *mockito.__all__} - code == {"__version__"}


def test_the_api_reference_has_every_public_name():
    listed = re.findall(r"^::: \S*\.(\w+)$", pages.read("api.md"), re.MULTILINE)
    assert {*listed, "__version__"} == {*mockgen.__all__, "Mock", "mockito"}


def test_the_readme_links_to_every_page():
    linked = re.findall(r"\]\(docs/([\w.]+)\)", pages.prose(pages.PAGES[0]))
    assert set(linked) == {page.name for page in pages.PAGES[1:]}


@pytest.mark.parametrize("page", pages.PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", pages.prose(page)):
        path = page.parent / file if file else page
        assert path.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", pages.prose(path), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
