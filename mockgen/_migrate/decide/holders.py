"""The names under which other code may hold a mock, and the odd things that it does with those."""

from __future__ import annotations

import ast
from collections.abc import Container, Iterable, Iterator

from ..model import Left
from ..resolve.values import Class, Function, Instance
from ..source import is_read, parent, place, word_of
from .case import Case

OTHER_NAME = "it may be set up or checked under another name"
MOCK_API = set(
    """assert_any_await assert_any_call assert_awaited assert_awaited_once assert_awaited_once_with
    assert_awaited_with assert_called assert_called_once assert_called_once_with assert_called_with
    assert_has_awaits assert_has_calls assert_not_awaited assert_not_called attach_mock await_args
    await_args_list await_count call_args call_args_list call_count called configure_mock
    method_calls mock_calls reset_mock return_value side_effect""".split()
)
_LOOKING_INSIDE = set(
    "asdict astuple copy deepcopy delattr dir getattr hasattr replace setattr type vars".split()
)


def holdings(case: Case, starts: Iterable[ast.AST]) -> list[ast.AST]:
    """The expressions that may give the mock, once it is passed on and stored. It goes by name."""
    found = list(starts)
    words: set[str] = set()
    for node in found:
        for word in set(_next_words(case, node)) - words - {"self", ""}:
            words.add(word)
            reads = filter(is_read, case.resolver.project.mentions(word))
            found += (e for e in reads if e not in case.known.makers and case.may_run(e))
    return found


def _next_words(case: Case, node: ast.AST) -> Iterator[str]:
    match outer := parent(node):
        case ast.keyword(str(name)):
            yield name
        case ast.Assign(targets):
            yield from (word_of(each) or "" for each in targets)
        case ast.AnnAssign(target):
            yield word_of(target) or ""
        case ast.BoolOp() | ast.IfExp():
            yield from _next_words(case, outer)
        case ast.Call(function, args) if isinstance(node, ast.expr) and node in args:
            called = case.resolver.value(function)
            if isinstance(called, Class):
                called = case.resolver.member(Instance(called), "__init__")
            if isinstance(called, Function):
                yield from list(called.signature.parameters)[args.index(node) :][:1]


def doubt_odd_uses(case: Case, held: list[ast.AST], writable: Container[str]) -> None:
    """Theirs takes any attribute, and is a `Mock` to whoever looks."""
    for node in held:
        match outer := parent(node):
            case ast.Attribute(_, name) if not is_read(outer) and name not in writable:
                if node not in case.known.makers:
                    case.result.doubt("the code may give it a new attribute", place(outer))
            case ast.Call(function, [first, *others]) if first is node:
                word = word_of(function)
                is_asked = word in ("isinstance", "assertIsInstance")
                is_asked &= any("Mock" in ast.unparse(each) for each in others)
                is_set_up = word == "type" and word_of(parent(outer))
                if is_asked or (word in _LOOKING_INSIDE and not is_set_up):
                    case.result.doubt("the code may look at what it is made of", place(outer))


def refuse_other_routes(case: Case, held: list[ast.AST], own: Container[ast.AST]) -> None:
    """As in `service.repo.get.assert_called()`, which may or may not be about this mock."""
    for node in held:
        outer = parent(node)
        if node in own or not (isinstance(outer, ast.Attribute) and case.is_in_tests(node)):
            continue
        if outer.attr in MOCK_API or word_of(parent(outer)) in MOCK_API:
            raise Left(OTHER_NAME, place(node))


def refuse_stray_checks(case: Case, members: Container[str], own: Container[ast.AST]) -> None:
    """Those of a member that it has, on something that cannot be traced to any mock."""
    makers = case.known.makers
    for node in (each for s in case.known.origins for word in MOCK_API for each in s.named(word)):
        taken = vars(node).get("value")
        if not isinstance(taken, ast.Attribute) or taken.attr not in members or taken in own:
            continue
        if taken not in makers and taken.value not in makers and case.may_run(node):
            raise Left(OTHER_NAME, place(node))
