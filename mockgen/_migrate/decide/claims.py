"""Reading what an assertion says, and the calls that it spells out."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from inspect import Parameter

from ..context.member import Member
from ..find.origins import api_name, made_by


def optional_and_open(member: Member, made: ast.Call) -> str | None:
    """Our matchers see the default where the caller passed nothing."""
    args = [each for each in made.args if not isinstance(each, ast.Starred)]
    named = {each.arg: each.value for each in made.keywords if each.arg}
    bound = member.signature.bind_partial(*[None] * member.hides_self, *args, **named)
    for name, value in bound.arguments.items():
        if (
            api_name(value) == "ANY"
            and member.signature.parameters[name].default is not Parameter.empty
        ):
            return name
    return None


def matchers_in(node: ast.expr) -> Iterator[ast.expr]:
    """Anywhere else, `ANY` still works through its `==`."""
    if api_name(node) == "ANY":
        yield node
    elif isinstance(node, ast.List | ast.Tuple | ast.Dict):
        for item in node.values if isinstance(node, ast.Dict) else node.elts:
            yield from matchers_in(item)


def as_call(node: ast.expr) -> ast.Call | None:
    return node if isinstance(node, ast.Call) and made_by(node) == "call" else None


def listed_calls(node: ast.expr) -> list[ast.Call] | None:
    if not isinstance(node, ast.List):
        return None
    found = [made for each in node.elts if (made := as_call(each))]
    return found if len(found) == len(node.elts) else None


def differ(wanted: list[ast.Call]) -> bool:
    """Whether no one call can match two of these."""
    try:
        values = [
            ([ast.literal_eval(a) for a in each.args], [k.arg for k in each.keywords])
            for each in wanted
        ]
    except (TypeError, ValueError):
        return False
    return all(values.count(each) == 1 and each[1] == values[0][1] for each in values)


_RELATIONS = {ast.Eq: "==", ast.Gt: ">", ast.GtE: ">="}


def claim(statement: ast.stmt) -> tuple[ast.expr, str, ast.expr | None] | None:
    """What an assertion with no message says: a value, a relation, and maybe another value."""
    match statement:
        case ast.Assert(ast.UnaryOp(ast.Not(), tested), None):
            return tested, "false", None
        case ast.Assert(ast.Compare(tested, [ast.Is()], [ast.Constant(bool(truth))]), None):
            return tested, "true" if truth else "false", None
        case ast.Assert(ast.Compare(tested, [relation], [other]), None):
            return tested, _RELATIONS.get(type(relation), ""), other
        case ast.Assert(tested, None):
            return tested, "true", None
        case ast.Expr(ast.Call(ast.Attribute(ast.Name("self"), "assertEqual"), [one, other], [])):
            return one, "==", other
        case ast.Expr(ast.Call(ast.Attribute(ast.Name("self"), word), [tested], [])):
            truths = {"assertTrue": "true", "assertFalse": "false"}
            return (tested, truths[word], None) if word in truths else None
    return None
