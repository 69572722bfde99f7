"""What is decided about a mock: code to put in its place, or a reason to leave it."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from .source import Def


@dataclass(frozen=True)
class Ours:
    """A public name of mockgen's. It is spelled `mockgen.name` where the file has another."""

    name: str

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True)
class Imported:
    """A name that needs an import: of a module, or of `name` from one.

    It is made just before the statement `within`, if at the top of the file it might fail.
    """

    module: str
    name: str | None = None
    alias: str | None = None
    within: ast.AST | None = None

    def __str__(self) -> str:
        return self.alias or self.name or self.module

    @property
    def statement(self) -> str:
        start = f"from {self.module} " if self.name else ""
        end = f" as {self.alias}" if self.alias else ""
        return f"{start}import {self.name or self.module}{end}"


@dataclass(frozen=True)
class Brackets:
    """The arguments of a call, which go on lines of their own if they are too long."""

    items: tuple[Code, ...]


Code: TypeAlias = "str | ast.expr | Ours | Imported | Brackets | tuple[Code, ...]"
"""New text, with pieces of the user's own in it, which keep their spelling."""


def call(function: Code, *arguments: Code) -> Code:
    return (function, Brackets(arguments))


class Quoted(str):
    """Text that ends in a string of ours, which gets the quotes that its file prefers."""


def quoted(text: str, before: str = "") -> Code:
    return Quoted(f'{before}"{text}"')


def unstubbed(policy: str, default: str) -> list[Code]:
    """That argument, unless it goes without saying."""
    return [] if policy == default else [quoted(policy, "unstubbed=")]


@dataclass(frozen=True)
class Block:
    head: Code
    lines: tuple[Code, ...]


Line: TypeAlias = "Code | Block"


Action = Literal[
    "replace",  # a statement by lines, or a part of one by code
    "drop",  # a statement, a decorator or a parameter
    "before",  # put lines before a statement
    "begin",  # put lines at the start of a function or a `with` block
    "unwrap",  # put lines before a `with`, in the place of an item, and of the block with its last
    "prune",  # drop a function if nothing is left in it
    "end",  # put lines at the end of a function
    "method",  # put a block, or more lines for that block, before the methods of a class
    "base",  # add a base class after this one
]


class Edit(NamedTuple):
    action: Action
    node: ast.AST
    lines: tuple[Line, ...] = ()


def pieces(line: Line) -> Iterator[str | ast.expr | Ours | Imported]:
    if isinstance(line, Block):
        line = (line.head, *line.lines)
    if isinstance(line, Brackets):
        line = line.items
    if isinstance(line, tuple):
        for each in line:
            yield from pieces(each)
    else:
        yield line


class Left(Exception):
    """A mock stays as it is. Mocks are grouped by `reason`, and `detail` is about this one."""

    def __init__(self, reason: str, detail: str = "") -> None:
        super().__init__(reason, detail)
        self.reason = reason
        self.detail = detail


@dataclass(eq=False)
class Origin:
    """A call that makes a mock. `maker` is what is called, such as `patch.object`."""

    call: ast.Call
    maker: str
    mocker: ast.arg | None  # the parameter through which pytest-mock or monkeypatch is reached
    makes_a_mock: bool = True  # a patch may be given its replacement

    @property
    def kind(self) -> Literal["patches", "spies", "mocks"]:
        if self.maker.startswith("patch"):
            return "patches"
        return "spies" if self.maker == "spy" else "mocks"


@dataclass(eq=False)
class Conversion:
    """`needs` are the other mocks that have to be converted too, each with what to say if not."""

    origin: Origin
    tests: set[Def]  # that may have it, by the source
    seen_in: set[str] = field(default_factory=set)  # the tests that had it in a run
    is_seen: bool = False  # whether it was decided from a run
    edits: list[Edit] = field(default_factory=list)
    needs: dict[ast.AST, Left] = field(default_factory=dict)
    absorbed: list[ast.AST] = field(default_factory=list)  # other mocks, which become its parts
    dead: list[ast.AST] = field(default_factory=list)  # answers that the run never used

    def edit(self, action: Action, node: ast.AST, *lines: Line) -> None:
        self.edits.append(Edit(action, node, lines))
