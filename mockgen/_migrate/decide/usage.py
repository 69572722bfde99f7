"""Each use of a mocked function or method: an answer, a check, a record, or a plain call."""

from __future__ import annotations

import ast

from ..find.origins import api_name
from ..find.uses import Uses
from ..model import Code, Imported, Left, pieces
from ..resolve.values import Class
from ..source import Def, ancestors, call_of, is_read, parent, place, source_of, word_of
from .answers import stub_for
from .case import Case, require_own_line
from .checks import Checker, plain_word
from .member import Answer, Member, Use
from .records import convert_record
from .spelling import Speller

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


def retype(case: Case, uses: Uses, cls: Class | None = None) -> None:
    """Where an annotation names a class of `unittest.mock`, put the mocked class or a callable."""
    kept = (e for e in uses.annotations if parent(e) is not parent(case.origin.call))
    for node in (each for annotation in kept for each in ast.walk(annotation)):
        if api_name(node) or word_of(node) in _MOCK_TYPES:
            case.result.edit("replace", node, _type(case.known.speller, cls, node))


def _type(speller: Speller, cls: Class | None, at: ast.AST) -> Code:
    anything = speller.for_annotation("typing", "Any", at)
    if cls is None:
        return (speller.for_annotation("collections.abc", "Callable", at), "[..., ", anything, "]")
    function = next(each for each in ancestors(at) if isinstance(each, Def))
    name = speller.member(cls, source_of(cls.node).module, cls.node.name, function.body[0])
    is_too_late = any(isinstance(each, Imported) and each.within for each in pieces(name))
    return anything if is_too_late or parent(cls.node) is not source_of(cls.node).tree else name
