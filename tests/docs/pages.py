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

    @property
    def file(self):
        """The path in the block's `title="..."`, if it has one."""
        found = re.match(r'title="(.*)"', self.note)
        return found and found[1]

    def commands(self):
        """Each command of a console block, with the output that is shown for it."""
        return re.findall(r"^\$ (.*)\n((?:(?!\$).*\n)*)", self.text, re.MULTILINE)


def read(name):
    return (ROOT / "docs" / name).read_text("utf-8")


def blocks(page):
    return [Block(*found) for found in _FENCE.findall(page.read_text("utf-8"))]


def prose(page):
    return _FENCE.sub("", page.read_text("utf-8"))


def shows(shown, printed):
    """Line numbers in the test module are free, and so is indentation, to which pytest adds."""
    lines = (re.escape(line.strip()).replace(r"\.\.\.", ".*") for line in shown.splitlines())
    pattern = re.sub(r"(?<=test_shop\\\.py:)\d+", r"\\d+", r"\n(?:E )? *".join(lines))
    return re.search(f"{pattern}$", printed, re.MULTILINE)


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
