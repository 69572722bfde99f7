"""The places where a test sets up, checks or reads a mock, or one of its parts."""

import ast
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..source import call_of, is_read, parent
from .uses import Follower, is_variable

MOCK_API = set(
    """assert_any_await assert_any_call assert_awaited assert_awaited_once assert_awaited_once_with
    assert_awaited_with assert_called assert_called_once assert_called_once_with assert_called_with
    assert_has_awaits assert_has_calls assert_not_awaited assert_not_called attach_mock await_args
    await_args_list await_count call_args call_args_list call_count called configure_mock
    method_calls mock_add_spec mock_calls reset_mock return_value side_effect spy_exception
    spy_return spy_return_list""".split()
)
RESULT, TRUTH = "()", "__bool__"

Path = tuple[str, ...]
"""The way from a mock to one of its parts. That of `m.get.return_value` is `("get", RESULT)`."""


class Touch(NamedTuple):
    """`node.value` gives the part at `path`. `node` is an assigned attribute, or of MOCK_API."""

    path: Path
    node: ast.Attribute


def touches_from(
    node: ast.expr, new_follower: Callable[[], Follower], path: Path = ()
) -> Iterator[Touch]:
    """Those that start at an expression for the part at `path`, also by way of variables."""
    outer = parent(node)
    if isinstance(outer, ast.Attribute):
        if outer.attr in MOCK_API or not is_read(outer):
            yield Touch(path, outer)
        if is_read(outer) and (outer.attr == "return_value" or outer.attr not in MOCK_API):
            yield from touches_from(outer, new_follower, (*path, step_of(outer)))
    elif (made := call_of(node)) and isinstance(parent(made), ast.Attribute):
        yield from touches_from(made, new_follower, (*path, RESULT))
    elif path and isinstance(outer, ast.Assign) and all(map(is_variable, outer.targets)):
        follower = new_follower()
        follower.value(node)
        for read in follower.uses.reads:
            yield from touches_from(read, new_follower, path)


def step_of(node: ast.AST) -> str:
    """The last step of a path, as an expression spells it."""
    word = node.attr if isinstance(node, ast.Attribute) else ""
    return RESULT if isinstance(node, ast.Call) or word == "return_value" else word
