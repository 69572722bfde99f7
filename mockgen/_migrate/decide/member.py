"""A mocked function or method, and what a test says about it."""

from __future__ import annotations

import ast
from collections.abc import Callable
from dataclasses import dataclass, field
from inspect import Signature
from typing import NamedTuple

from ..model import Code
from ..resolve.values import Function
from ..source import Def


class Answer(NamedTuple):
    """`kind` is `return_value`, `side_effect` or `function`. `at` is where it is given."""

    kind: str
    value: ast.expr
    at: ast.AST
    function: Def | None = None  # for one that a decorator gives


class Count(NamedTuple):
    """How many calls a check lets pass."""

    at: ast.stmt
    low: int
    high: int | None


@dataclass
class Member:
    """`hides_self` is for a method of a class, whose plain mock was called without the instance."""

    name: str
    signature: Signature
    function: Function | None  # None for the construction of a class
    hides_self: bool = False
    is_spy: bool = False
    answers: list[Answer] = field(default_factory=list)
    counts: list[Count] = field(default_factory=list)
    reads_arguments: bool = False
    counts_calls: bool = False  # and not awaits

    @property
    def is_async(self) -> bool:
        return self.function is not None and self.function.is_async


class Use(NamedTuple):
    """An expression that gave the mock of a member, and what gives ours."""

    node: ast.expr
    code: Code


Stub = Callable[[Code], Code]
"""Gives the statement that stubs a member, for the code that names it."""
