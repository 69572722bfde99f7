"""A mocked function or method, and what a test says about it."""

import ast
from collections.abc import Callable
from dataclasses import dataclass, field
from inspect import Signature
from typing import NamedTuple

from ..find.touches import Path
from ..model import Code, Ours, call
from ..resolve.values import ANYTHING, Function, Value
from ..source import Def

ANY_ARGUMENTS: Code = (Ours("arg"), ".rest()")


class Answer(NamedTuple):
    """`kind` is `return_value` or `side_effect`. `at` is where `function` gives it."""

    kind: str
    value: ast.expr
    at: ast.AST
    function: Def


@dataclass
class Member:
    """`value` is the real thing at that path, if it is known."""

    path: Path
    name: str
    value: Value
    signature: Signature = ANYTHING
    hides_self: bool = False  # a plain mock of a class's method was called without the instance
    is_async: bool = False
    is_spy: bool = False
    is_open: bool = False  # ours has no signature either, and so records calls as they are spelt
    answers: list[Answer] = field(default_factory=list)
    counts: list[tuple[ast.stmt, int]] = field(default_factory=list)  # the calls that each wants
    reads_arguments: bool = False
    counts_calls: bool = False  # and not awaits

    @property
    def function(self) -> Function | None:
        return self.value if isinstance(self.value, Function) else None


class Use(NamedTuple):
    """`code` gives our mock of a member. A chain is valid only inside a lambda."""

    code: Code
    is_chain: bool = False
    is_object: bool = False  # it is called through its `__call__`

    @property
    def whole(self) -> Code:
        """What names its calls, whatever their arguments."""
        if self.is_chain:
            return ("lambda: ", call(self.code, ANY_ARGUMENTS))
        return (self.code, ".__call__") if self.is_object else self.code


Stub = Callable[[Code], Code]
"""Gives the statement that sets a mock up, for the code that names it."""
