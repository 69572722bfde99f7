"""The manual's pages, and the code blocks and tables in them."""

import re
from typing import NamedTuple

from project import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
_FENCE = re.compile(r"^```(\w+) ?(.*)\n((?s:.*?))^```$", re.MULTILINE)


class Block(NamedTuple):
    language: str
    note: str  # what follows the language on the fence's line
    text: str


def read(name):
    return (ROOT / "docs" / name).read_text("utf-8")


def blocks(page):
    return [Block(*found) for found in _FENCE.findall(page.read_text("utf-8"))]


def prose(page):
    return _FENCE.sub("", page.read_text("utf-8"))


def column(text, heading):
    """The code in every table column that has this heading."""
    found = []
    for table in re.findall(r"(?:^\|.*\n)+", text, re.MULTILINE):
        headings, _, *rows = (
            [cell.strip() for cell in line.split("|")] for line in table.splitlines()
        )
        if heading in headings:
            cells = (row[headings.index(heading)] for row in rows)
            found += (code for cell in cells for code in re.findall(r"`([^`]+)`", cell))
    assert found, heading
    return found
