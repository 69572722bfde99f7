"""Changing the output folder."""

from __future__ import annotations

from typing import NamedTuple

from ..._project import atomic
from .attributes import attributes_update
from .output import Output


class PlannedFile(NamedTuple):
    """`current` is what is there now. One with no `mocks` only makes its folder a package."""

    path: str
    text: str
    current: str | None
    mocks: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def is_outdated(self) -> bool:
        return self.text != self.current


def write(files: list[PlannedFile], removals: list[str], output: Output) -> None:
    contents = {}
    for file in files:
        if file.is_outdated:
            existing = output.read(file.path)
            newline = "\r\n" if existing and existing.uses_crlf else "\n"
            contents[file.path] = file.text.replace("\n", newline).encode()
    paths = [file.path for file in files]
    if paths:
        contents |= attributes_update(output)
    elif removals and set(output.files()) <= {*removals, output.attributes}:
        removals = removals + [output.attributes] * (not output.is_the_users(output.attributes))
    atomic.write_all(contents)
    atomic.remove_compiled(contents)
    atomic.remove_all(removals, output.folder)
    if output.other_spellings(paths):
        atomic.respell(paths, output.folder)
    if contents:
        atomic.remove_abandoned(output.files())
