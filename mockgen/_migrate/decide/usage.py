"""Each use of a mocked function or method: an answer, a check, a record, or a plain call."""

from __future__ import annotations

import ast
from collections.abc import Container

from ..find.origins import api_name
from ..model import Code, Left
from ..source import call_of, is_read, parent, place, word_of
from .answers import stub_for
from .case import Case, require_own_line
from .checks import Checker, plain_word
from .member import Answer, Member, Use
from .records import convert_record

MOCK_API = set(
    """assert_any_await assert_any_call assert_awaited assert_awaited_once assert_awaited_once_with
    assert_awaited_with assert_called assert_called_once assert_called_once_with assert_called_with
    assert_has_awaits assert_has_calls assert_not_awaited assert_not_called attach_mock await_args
    await_args_list await_count call_args call_args_list call_count called configure_mock
    method_calls mock_calls reset_mock return_value side_effect""".split()
)
_MOCK_TYPES = ("MockType", "AsyncMockType", "SpyType")


def convert_uses(case: Case, member: Member, uses: list[Use], may_be_passed: bool = False) -> None:
    """The stubs come last, since they depend on the checks and on one another."""
    assigned = []
    for use in uses:
        taken = parent(use.node)
        if not isinstance(taken, ast.Attribute):
            if call_of(use.node) and member.hides_self:
                raise Left("the test itself calls it", place(use.node))
            if not (may_be_passed or call_of(use.node)):
                raise Left("it is handed to other code", place(use.node))
        elif taken.attr in ("return_value", "side_effect"):
            member.answers.append(answer := _assigned(taken))
            assigned.append((use, answer))
        elif not is_read(taken) or not (
            Checker(case, member, use, taken).convert() or convert_record(case, member, use, taken)
        ):
            raise Left("it is used in a way that mockgen lacks", f"{taken.attr}, {place(taken)}")
        elif taken.attr == plain_word(taken.attr) != "reset_mock":
            member.counts_calls = True
    for use, answer in assigned:
        case.result.edit("replace", answer.at, stub_for(case, member, answer)(use.code))


def _assigned(taken: ast.Attribute) -> Answer:
    statement = parent(taken)
    if not (isinstance(statement, ast.Assign) and statement.targets == [taken]):
        raise Left("its return_value is a Mock with no spec", place(taken))
    require_own_line(statement)
    return Answer(taken.attr, statement.value, statement)


def refuse_other_routes(case: Case, own: Container[ast.AST], members: Container[str]) -> None:
    """As in `service.repo.get.assert_called()`, which may or may not be about this mock."""
    makers = case.known.makers
    for node in (each for s in case.known.origins for word in MOCK_API for each in s.named(word)):
        if not isinstance(node, ast.Attribute):
            continue
        taken = node.value
        if taken in own or taken in makers or vars(taken).get("value") in makers:
            continue
        has_root = any(each in makers for each in ast.walk(taken))
        if (word_of(taken) in members or not has_root) and case.may_run(node):
            raise Left("it may be set up or checked under another name", place(node))


def mock_types_in(annotation: ast.expr) -> list[ast.AST]:
    """The parts of an annotation that name a class of `unittest.mock`."""
    nodes = ast.walk(annotation)
    return [each for each in nodes if api_name(each) or word_of(each) in _MOCK_TYPES]


def callable_type(case: Case, at: ast.AST) -> Code:
    name = case.known.speller.for_annotation
    return (name("collections.abc", "Callable", at), "[..., ", name("typing", "Any", at), "]")
