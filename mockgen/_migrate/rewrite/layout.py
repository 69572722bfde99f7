"""Laying out new code: on one line if it fits, and otherwise as the usual formatters would."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from .text import HELD

Kept = Callable[[str], str]
"""A piece of the user's code. It may have several lines, so it is asked for by its indent."""


@dataclass
class Group:
    items: list[list[Atom]]


Atom = str | Kept | Group


@dataclass
class Layout:
    """`width` is what the indent of the statement leaves of a line. `step` is one more indent."""

    width: int
    step: str

    def text(self, atoms: list[Atom], indent: str = "", beside: int = 0) -> str:
        """`beside` is the room that other text takes on the line."""
        flat = _flat(atoms, indent)
        groups = [i for i, each in enumerate(atoms) if isinstance(each, Group) and each.items]
        if not groups or self._fits(flat, indent, beside):
            return flat
        fitting = [i for i in groups if self._fits(_flat(atoms[:i], indent), indent, beside + 1)]
        index = fitting[-1] if fitting else groups[0]
        group = atoms[index]
        assert isinstance(group, Group)
        head, body = _flat(atoms[:index], indent), self._body(group, indent + self.step)
        return f"{head}(\n{body}\n{indent}{self.text([')', *atoms[index + 1 :]], indent)}"

    def _body(self, group: Group, indent: str) -> str:
        joined = ", ".join(_flat(each, indent) for each in group.items)
        if self._fits(joined, indent, 0):
            return indent + joined
        if len(group.items) == 1:
            return indent + self.text(group.items[0], indent)
        return "\n".join(f"{indent}{self.text(each, indent, 1)}," for each in group.items)

    def _fits(self, text: str, indent: str, beside: int) -> bool:
        is_one_line = "\n" not in text and HELD not in text
        return is_one_line and len(indent.expandtabs(4)) + len(text) + beside <= self.width


def _flat(atoms: list[Atom], indent: str) -> str:
    texts = []
    for atom in atoms:
        if isinstance(atom, Group):
            texts.append(f"({', '.join(_flat(each, indent) for each in atom.items)})")
        else:
            texts.append(atom if isinstance(atom, str) else atom(indent))
    return "".join(texts)
