"""A patched class: its construction, and the instance that this gives."""

from __future__ import annotations

import ast
from collections.abc import Callable

from ..find.marks import is_test
from ..find.uses import Follower, Uses, reads_in_scope
from ..model import Code, Left
from ..resolve.scopes import lookup
from ..resolve.sites import Site
from ..resolve.values import Class
from ..source import has_own_line, is_within, parent, place, statement_of
from .blocks import WithItem
from .case import Case
from .forms import Form
from .instances import convert_instance
from .member import Member, Use
from .results import is_provided_for
from .usage import convert_uses, retype


def convert_class(
    case: Case,
    spell: Callable[[ast.AST], Code],
    cls: Class,
    member: Member,
    uses: Uses,
    form: Form,
    sites: list[Site],
) -> str:
    """We are given the instance, and name the class itself for its construction."""
    if member.is_spy:
        raise Left("it spies on a class")
    instances, constructions, taken_out = Uses(), [], []
    for read in uses.reads:
        taken = parent(read)
        if isinstance(form, WithItem) and not is_within(read, statement_of(form.given)):
            raise Left("a patched class is used after its block", place(read))
        if not isinstance(taken, ast.Attribute):
            raise Left("it is handed to other code", place(read))
        if taken.attr == "reset_mock":
            raise Left("resetting a patched class resets its instance too", place(read))
        if taken.attr == "return_value" and isinstance(taken.ctx, ast.Load):
            taken_out.append((read, taken))
            follower = Follower(case.known.suite, case.resolver)
            follower.value(taken)
            instances.reads += follower.uses.reads
            instances.annotations += follower.uses.annotations
        else:
            case.spare_reads.add(read)
            constructions.append(Use(read, spell(read)))
    _name_the_instance(case, uses, taken_out)
    convert_uses(case, member, constructions)
    if member.answers and instances.reads:
        raise Left("its return_value is both set and used", place(instances.reads[0]))
    retype(case, uses, cls)
    if is_provided_for(case, member):
        return "raise"
    return convert_instance(case, cls, instances, {}, [s.call for s in sites if s.call])[0]


def _name_the_instance(
    case: Case, uses: Uses, taken_out: list[tuple[ast.expr, ast.Attribute]]
) -> None:
    """If all that the test does is `client = mocked.return_value`, we make that `client`."""
    for read, taken in taken_out:
        match statement := parent(taken):
            case ast.Assign([ast.Name(word) as variable]) if (
                len(taken_out) == len(lookup(word, variable)) == 1
                and parent(statement) in (case.function, statement_of(case.origin.call))
                and isinstance(read, ast.Name)
                and has_own_line(statement)
                and is_test(case.function)
                and len(uses.reads) == len(reads_in_scope(lookup(read.id, read)[0]))
            ):
                case.other_variable = variable
                case.spare_reads.add(read)
                case.result.edit("drop", statement)
            case _:
                case.result.edit("replace", taken, read)
