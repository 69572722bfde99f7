"""Each page's examples, followed in order in a copy of the shop.

- A block with `title="path"` is that file. The other Python blocks make up one test module.
- mypy must flag exactly its lines that end in `# error`, and the rest must pass under pytest,
  with `mockgen_strict` on.
- The tests of a `python fails` block must fail, and a `text output` block must be printed.
- A `console` block's commands must print what it shows. `...` stands for the rest of a line.
"""

import re
import shlex

import checkers
import pages
import pytest
from project import ROOT

MODULE = "tests/test_shop.py"
PRELUDE = """
import asyncio
import io
import logging
import os
import shutil
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import cast

from shop.models import User
from shop.services import AuditLog, Checkout, Payments, UserRepo

from mockgen import *
from tests.mocks.shop.services import MockAuditLog, MockMailer, MockPayments, MockUserRepo

ada = User(7, "Ada", "ada@example.com")
logger = logging.getLogger("shop")
"""
CELL = """
def test_cell_{}(
    users: MockUserRepo,
    mailer: MockMailer,
    payments: MockPayments,
    audit: MockAuditLog,
    saved: Captor[User],
) -> None:
    with suppress(VerificationError), scope(unused_stubs="ignore"):
        {}
"""


@pytest.fixture
def reader(project, monkeypatch):
    """The shop's sources, with no mocks and no config yet."""
    project.copy(ROOT / "examples" / "shop" / "src")
    project.write("tests/__init__.py", "")
    monkeypatch.setenv("MYPYPATH", "src")
    monkeypatch.setenv("PYTEST_ADDOPTS", "-o 'pythonpath=src .' -o mockgen_strict=true")
    return project


def follow_commands(reader, block):
    for command, shown in block.commands():
        outcome = reader.run(*shlex.split(command.removeprefix("mockgen ")))
        assert pages.shows(shown, outcome.text), outcome.text
        assert outcome.code == (2 if shown.startswith("error") else 0)


def check_and_run(reader, source):
    """Gives the names of the tests that failed, and what was printed."""
    if not reader.has("tests/mocks"):
        reader.generate(
            "shop.services", *re.findall(r"^from tests.mocks.(\S+)", source, re.MULTILINE)
        )
    lines = source.lstrip().splitlines()
    wrong = [number for number, line in enumerate(lines, 1) if "  # error" in line]
    reader.write(MODULE, source)
    found = checkers.mypy(reader, "src", "tests")
    assert list(found) == [(MODULE, number) for number in wrong], found
    reader.write(MODULE, "\n".join(line for line in lines if "  # error" not in line))
    outcome = reader.python("-m", "pytest", "-s", "-rfE", MODULE)
    assert outcome.code in (0, 1), outcome.text
    return re.findall(r"^(?:FAILED|ERROR) \S+::(\w+)", outcome.text, re.MULTILINE), outcome.text


def has_examples(page):
    return any(block.language in ("python", "console") for block in pages.blocks(page))


# These pages do not use the shop. test_first_steps.py and tests/recipes follow them.
APART = ("README", "tutorial", "recipes")
FOLLOWED = [page for page in pages.PAGES if has_examples(page) and page.stem not in APART]


@pytest.mark.parametrize("page", FOLLOWED, ids=lambda page: page.stem)
def test_the_examples_do_what_the_page_says(reader, page):
    blocks = pages.blocks(page)
    for block in blocks:
        if block.file:
            reader.write(block.file, block.text)
        elif block.language == "console":
            follow_commands(reader, block)
    code = [block for block in blocks if block.language == "python" and not block.file]
    if not code:
        return
    failed, printed = check_and_run(reader, "\n\n".join(block.text for block in code))
    failing = "".join(block.text for block in code if block.note == "fails")
    assert failed == re.findall(r"def (test_\w+)", failing), printed
    for block in blocks:
        assert block.note != "output" or pages.shows(block.text, printed), printed


def test_the_code_in_tables_checks_and_is_no_misuse(reader):
    cells = [
        *pages.column(pages.read("index.md"), "Write"),
        *pages.column(pages.read("patching.md"), "Write"),
        *pages.column(pages.read("matchers.md"), "Matcher"),
        *pages.column(pages.read("verifying.md"), "Function"),
        *pages.column(pages.read("migrating.md"), "mockgen"),
        *pages.column(pages.read("mockito.md"), "mockgen"),
    ]
    source = PRELUDE + "".join(CELL.format(*each) for each in enumerate(cells))
    failed, printed = check_and_run(reader, source)
    assert not failed, printed
