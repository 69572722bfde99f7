"""`return_value` and `side_effect`, as stubs."""

import ast
from itertools import groupby

from ..context.case import Case
from ..context.evidence import Service
from ..context.member import Answer, Member, Stub
from ..find.marks import sets_up
from ..find.origins import MOCK_CLASSES, made_by
from ..model import Code, Left, Ours, call
from ..resolve.values import Class, Data, Function, Instance, SomeFunction, fits
from ..source import literal, place, position, source_of

_NO_ARGUMENTS = ast.Call(ast.Name(""), [], [])


def stub_for(case: Case, member: Member, answer: Answer) -> Stub:
    _require_plain_order(case, member, answer)
    service, value, wanted = case.evidence.service(member, answer), answer.value, 1
    if answer.kind == "return_value":
        steps = [call(".then_return", value)]
    elif isinstance(value, ast.List | ast.Tuple):
        steps, wanted = _in_turn(case, member, answer, service), len(value.elts)
    elif service.type in ("list", "tuple") and not service.has_raised:
        steps = [call(".then_return", ("*", value)), call(".then_raise", _end_of(member))]
    elif _is_error(case, value) or service.kind == "error":
        steps = [call(".then_raise", value)]
    else:
        steps = [call(".then_call", _function(case, member, value, service))]
    return finished(case, answer, steps, service, wanted)


def finished(case: Case, answer: Answer, steps: list[Code], service: Service, wanted: int) -> Stub:
    """An unused stub fails a test, where an unused return_value does not."""
    is_shared = case.is_shared and answer.at is case.origin.call
    if service.misfits:
        steps.append(".unchecked()")
    if service.least < wanted and not (sets_up(answer.function) or is_shared):
        steps.append(".optional()")
    if service.is_dead:
        case.result.dead.append(answer.value)
    return lambda subject: (call(Ours("when"), subject), *steps)


def _require_plain_order(case: Case, member: Member, answer: Answer) -> None:
    """The newest stub wins, but a side_effect beats any return_value."""
    if answer.kind == "side_effect" and literal(answer.value) is None:
        raise Left("its side_effect is taken away again", place(answer.value))
    for other in member.answers if answer.kind == "return_value" else ():
        if other.function is answer.function:
            is_earlier = position(other.at) <= position(answer.at)
        else:
            is_earlier = other.function is case.function or sets_up(other.function)
        if other.kind == "side_effect" and is_earlier:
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


def _end_of(member: Member) -> str:
    """Our last answer repeats, so the call after it has to fail in some other way."""
    return "StopAsyncIteration" if member.is_async else "StopIteration"


def _in_turn(case: Case, member: Member, answer: Answer, service: Service) -> list[Code]:
    items: list[ast.expr] = vars(answer.value)["elts"]
    for index, item in enumerate(items):
        value = case.resolver.value(item)
        is_value = isinstance(value, Data) or made_by(item) in MOCK_CLASSES
        is_value |= isinstance(item, ast.Constant | ast.UnaryOp | ast.BinOp)
        if isinstance(value, Instance):
            is_value = None not in case.resolver.lineage(value.of)
        is_given = index < service.least and not isinstance(item, ast.Starred)
        is_value |= is_given and _is_plain(case, items, service)
        if not (is_value or _is_error(case, item)):
            raise Left("an item of its side_effect may be an error or a value", place(item))
    turns: list[tuple[bool, Code]] = [(_is_error(case, each), each) for each in items]
    turns.append((True, _end_of(member)))
    return [
        call(".then_raise" if raises else ".then_return", *(code for _, code in group))
        for raises, group in groupby(turns, key=lambda turn: turn[0])
    ]


def _is_plain(case: Case, items: list[ast.expr], service: Service) -> bool:
    """Whether the known errors explain all that the run saw raised."""
    has_error = any(_is_error(case, each) for each in items)
    return case.evidence.is_of_a_run and (has_error or not service.has_raised)


def _function(case: Case, member: Member, node: ast.expr, service: Service) -> Code:
    value = case.resolver.value(node)
    if not (isinstance(value, Function | SomeFunction) or service.kind == "function"):
        raise Left("its side_effect may be an error, a function or a list", place(node))
    if source_of(node).named("DEFAULT"):
        raise Left("its side_effect may return DEFAULT", place(node))
    if member.is_async != (isinstance(value, Function) and value.is_async):
        case.evidence.doubt("only one of its target and its side_effect is async", place(node))
    if not member.hides_self:
        return node
    member.reads_arguments = True
    if not isinstance(node, ast.Lambda):
        if not isinstance(node, ast.Name | ast.Attribute):
            raise Left("its side_effect would have to take `self`", place(node))
        return ("lambda _, *args, **kwargs: ", call(node, "*args", "**kwargs"))
    written, used = node.args, {vars(each).get("id") for each in ast.walk(node.body)}
    if written.vararg and written.vararg.arg not in used and not written.args + written.posonlyargs:
        return node
    taken = used | {each.arg for each in ast.walk(written) if isinstance(each, ast.arg)}
    name = next("_" * length for length in range(1, 99) if "_" * length not in taken)
    return (f"lambda {', '.join(filter(None, [name, ast.unparse(written)]))}: ", node.body)
