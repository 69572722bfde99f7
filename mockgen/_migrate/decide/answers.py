"""`return_value` and `side_effect`, as stubs."""

from __future__ import annotations

import ast
from itertools import groupby

from ..find.origins import MOCK_CLASSES, made_by
from ..model import Code, Left, Ours, call
from ..resolve.reach import Reach
from ..resolve.values import Class, Data, Function, Instance, Mocked, SomeFunction, fits
from ..source import (
    Def,
    ancestors,
    block_of,
    functions_around,
    is_within,
    literal,
    own_nodes,
    place,
    position,
    source_of,
    statement_of,
    word_of,
)
from .case import Case, sets_up
from .member import Answer, Count, Member, Stub

_UNCLEAR = "its side_effect may be an error, a function or a list"
_NO_ARGUMENTS = ast.Call(ast.Name(""), [], [])


def stub_for(case: Case, member: Member, answer: Answer, value: Code | None = None) -> Stub:
    """`value` is a variable that holds the answer, if it had to be worked out beforehand."""
    _require_plain_order(case, member, answer)
    if answer.kind == "return_value":
        steps = [call(".then_return", value or answer.value)]
    elif isinstance(answer.value, ast.List | ast.Tuple):
        steps = _in_turn(case, member, answer, answer.value.elts)
    elif answer.kind == "side_effect" and _is_error(case, answer.value):
        steps = [call(".then_raise", value or answer.value)]
    else:
        steps = [call(".then_call", _function(case, member, answer.value, value))]
    if not _is_sure_to_be_used(case.known.reach, member, answer):
        steps.append(".optional()")
    return lambda subject: (call(Ours("when"), subject), *steps)


def function_of(answer: Answer) -> Def:
    return answer.function or functions_around(answer.at)[0]


def _require_plain_order(case: Case, member: Member, answer: Answer) -> None:
    """The newest stub wins, but a side_effect beats any return_value."""
    if answer.kind == "side_effect" and literal(answer.value) is None:
        raise Left("its side_effect is taken away again", place(answer.value))
    function = function_of(answer)
    for other in member.answers if answer.kind == "return_value" else ():
        if function_of(other) is function:
            is_earlier = position(other.at) <= position(answer.at)
        else:
            is_earlier = function_of(other) is case.function or sets_up(function_of(other))
        if other.kind != "return_value" and is_earlier:
            raise Left("it has both a side_effect and a return_value", place(answer.value))


def _is_error(case: Case, node: ast.expr) -> bool:
    value = case.resolver.value(node)
    cls = value.of if isinstance(value, Instance) else value
    if not isinstance(cls, Class) or not case.resolver.descends(cls, "BaseException"):
        return False
    maker = case.resolver.member(Instance(cls), "__init__")
    if value is cls and isinstance(maker, Function) and not fits(maker.signature, _NO_ARGUMENTS):
        raise Left("its error cannot be made without arguments", place(node))
    return True


def _in_turn(case: Case, member: Member, answer: Answer, items: list[ast.expr]) -> list[Code]:
    for item in items:
        value = case.resolver.value(item)
        is_value = isinstance(value, Data | Mocked) or made_by(item) in MOCK_CLASSES
        is_value |= isinstance(item, ast.Constant | ast.UnaryOp | ast.BinOp)
        if isinstance(value, Instance):
            is_value = None not in case.resolver.lineage(value.of)
        if not (is_value or _is_error(case, item)):
            raise Left("an item of its side_effect may be an error or a value", place(item))
    turns: list[tuple[bool, Code]] = [(_is_error(case, each), each) for each in items]
    # Our last answer repeats, so the call after it has to fail in some other way.
    if not any(_bounds(count, answer, len(items)) for count in member.counts):
        turns.append((True, "StopAsyncIteration" if member.is_async else "StopIteration"))
    return [
        call(".then_raise" if raises else ".then_return", *(code for _, code in group))
        for raises, group in groupby(turns, key=lambda turn: turn[0])
    ]


def _bounds(count: Count, answer: Answer, most: int) -> bool:
    """Whether a check sees all the calls of a test, and allows no more than this many."""
    calls = [each for each in own_nodes(function_of(answer)) if isinstance(each, ast.Call)]
    for each in calls:
        word, is_later = word_of(each.func) or "", each.lineno > (count.at.end_lineno or 0)
        if word == "reset_mock" or (is_later and not (word.startswith("assert") or made_by(each))):
            return False
    return count.high is not None and count.high <= most and _always_follows(count.at, answer)


def _function(case: Case, member: Member, node: ast.expr, held: Code | None) -> Code:
    value = case.resolver.value(node)
    if not isinstance(value, Function | SomeFunction):
        raise Left(_UNCLEAR, place(node))
    if source_of(node).named("DEFAULT"):
        raise Left("its side_effect may return DEFAULT", place(node))
    if isinstance(value, Function) and value.is_async and not member.is_async:
        raise Left("its target is not async, but its answer is", place(node))
    if member.is_async and _gives_a_coroutine(case, node, value):
        raise Left("its answer gives a coroutine, which we would await", place(node))
    if not member.hides_self:
        return held or node
    member.reads_arguments = True
    if not isinstance(node, ast.Lambda):
        if not isinstance(node, ast.Name | ast.Attribute) and held is None:
            raise Left("its side_effect would have to take `self`", place(node))
        return ("lambda _, *args, **kwargs: ", call(held or node, "*args", "**kwargs"))
    written, used = node.args, {vars(each).get("id") for each in ast.walk(node.body)}
    if written.vararg and written.vararg.arg not in used and not written.args + written.posonlyargs:
        return node
    taken = used | {each.arg for each in ast.walk(written) if isinstance(each, ast.arg)}
    name = next("_" * length for length in range(1, 99) if "_" * length not in taken)
    return (f"lambda {', '.join(filter(None, [name, ast.unparse(written)]))}: ", node.body)


def _gives_a_coroutine(case: Case, node: ast.expr, value: Function | SomeFunction) -> bool:
    inside = own_nodes(value.node) if isinstance(value, Function) else []
    results = [each.value for each in inside if isinstance(each, ast.Return)]
    results += [node.body] if isinstance(node, ast.Lambda) else []
    called = (case.resolver.value(each.func) for each in results if isinstance(each, ast.Call))
    return any(isinstance(each, Function) and each.is_async for each in called)


def is_unconditional(node: ast.AST) -> bool:
    """Whether it runs once each time that its function does."""
    outer = (each for each in ancestors(statement_of(node)) if not _only_patches(each))
    return isinstance(statement_of(node), Def) or isinstance(next(outer), Def)


def _only_patches(node: ast.AST) -> bool:
    """Another `with` may swallow an error, as `pytest.raises` does."""
    return isinstance(node, ast.With) and all(made_by(each.context_expr) for each in node.items)


def _always_follows(statement: ast.stmt, answer: Answer) -> bool:
    function = function_of(answer)
    leaves = (each for each in own_nodes(function) if isinstance(each, ast.Return))
    if functions_around(statement)[0] is not function or any(leaves):
        return False
    start = statement_of(answer.at)
    is_beside = statement in block_of(start)
    return position(statement) > position(answer.at) and (is_beside or is_unconditional(statement))


def comes_first(reach: Reach, member: Member, answer: Answer, since: ast.AST) -> bool:
    """Whether nothing can call the member between the making of the mock and this answer."""
    function = function_of(answer)
    start = position(since) if is_within(since, function) else (0, 0)
    between: list[ast.AST] = [
        each
        for each in own_nodes(function)
        if isinstance(each, ast.Call) and start < position(each) < position(answer.at)
        if statement_of(each) is not statement_of(since) and not made_by(each)
    ]
    return not between or not reach.leads_to(between, member.name)


def _is_sure_to_be_used(reach: Reach, member: Member, answer: Answer) -> bool:
    """Or else excused. An unused stub fails a test, where an unused return_value does not."""
    function = function_of(answer)
    if sets_up(function):
        return True
    if any(other != answer and function_of(other) is function for other in member.answers):
        return False
    is_checked = any(each.low and _always_follows(each.at, answer) for each in member.counts)
    is_inline = isinstance(answer.at, ast.Call)
    return is_checked and (is_inline or comes_first(reach, member, answer, function.args))
