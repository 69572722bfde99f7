"""What passes between the plan and the inspector. Plain tuples, so that they can be cached."""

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
