"""What `mock(X)` asks of the project: a committed class, or one from the generator."""

from typing import NamedTuple


class Run(NamedTuple):
    """One time that a test waited for the generator."""

    module: str
    qualname: str
    seconds: float
    problem: str | None


runs: list[Run] = []

project_folders: list[str] = []
"""The last is where the project is. pytest adds its root, as tests change the working directory."""
