"""The classes that a module offers, and those chosen. Plain tuples, so that they can be cached."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple


class Candidate(NamedTuple):
    """A class under one of its names in a module. `identity` is the same for all its names."""

    qualname: str
    identity: str
    is_own: bool
    is_public: bool
    skipped: str | None  # why it gets no mock unless it is named
    is_mockable: bool


class Choice(NamedTuple):
    """A class to mock, and the names of its mock."""

    qualname: str
    name: str
    aliases: Sequence[str]


class Reexport(NamedTuple):
    """A mock that is written in another file. `source` is that file as a relative import."""

    source: str
    name: str
    alias: str


class WantedFile(NamedTuple):
    """The file for one module's mocks. `current` is its text now, if it exists."""

    module: str
    path: str
    header: str
    choices: list[Choice]
    reexports: list[Reexport]
    current: str | None


class Rendered(NamedTuple):
    text: str
    warnings: Sequence[str]
