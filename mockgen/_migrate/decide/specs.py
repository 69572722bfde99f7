"""`create_autospec` and `Mock(spec=...)`."""

from __future__ import annotations

import ast

from ..find.uses import Follower, Uses
from ..model import Code, Left, Ours, call, unstubbed
from ..resolve.values import Class, Function
from ..source import literal, parent, place
from .answers import stub_for
from .case import Case
from .forms import Form, Making
from .holders import holdings, refuse_other_routes
from .instances import convert_instance, require_readable
from .member import Answer, Member, Stub, Use
from .results import NO_ANSWER, is_provided_for
from .targets import settings_of
from .usage import convert_uses, retype

NO_SPEC = "a Mock with no spec: name its class"


def spec_of(made: ast.Call) -> ast.expr | None:
    named = (each.value for each in made.keywords if each.arg in ("spec", "spec_set"))
    return next((each for each in (*made.args[:1], *named) if literal(each) is ...), None)


def convert_spec(case: Case, spec: ast.expr) -> None:
    made = case.origin.call
    settings = settings_of(made)
    settings = {name: value for name, value in settings.items() if name not in ("spec", "spec_set")}
    is_class_mock = case.origin.maker == "create_autospec"
    is_class_mock &= literal(settings.pop("instance", None)) is not True
    name: list[Code] = [("name=", settings.pop("name"))] if "name" in settings else []
    if made.args[1:]:
        raise Left("it has an option that mockgen lacks")
    follower, form = Follower(case.known.suite, case.resolver), Form(case, made)
    form.follow(follower)
    value, uses = case.resolver.value(spec), follower.uses
    for read in (each for each in uses.reads if isinstance(parent(each), ast.Return | ast.Yield)):
        raise Left("a helper returns it, and its callers are not followed", place(read))
    if isinstance(value, Function) and not value.owner:
        stubs = _function(case, value, uses, settings)
        new = call(Ours("mock_function"), spec, *name)
        form.replace(Making(new, new, f"fake_{value.node.name}", [], stubs))
        return
    if not isinstance(value, Class):
        raise Left("its spec is no class or function that can be found", ast.unparse(spec))
    if is_class_mock and not any(isinstance(parent(each), ast.Attribute) for each in uses.reads):
        raise Left("it may stand for the class itself: pass instance=True")
    require_readable(case, value)
    policy, lines = convert_instance(case, value, uses, settings, [made])
    new = call(Ours("mock"), spec, *name, *unstubbed(policy, "raise"))
    form.replace(Making(new, new, value.node.name.lower(), [], lines, "named"))


def _function(case: Case, function: Function, uses: Uses, given: dict[str, ast.expr]) -> list[Stub]:
    if unknown := given.keys() - {"return_value", "side_effect"}:
        raise Left("it has an option that mockgen lacks", f"{min(unknown)}=")
    if case.origin.maker != "create_autospec" and function.is_async != (
        case.origin.maker == "AsyncMock"
    ):
        raise Left("its kind of mock does not fit its target", case.origin.maker)
    inline = [Answer(kind, value, case.origin.call) for kind, value in given.items()]
    member = Member(function.node.name, function.signature, function, answers=inline[:])
    convert_uses(case, member, [Use(each, each) for each in uses.reads], may_be_passed=True)
    refuse_other_routes(case, holdings(case, uses.reads), uses.reads)
    retype(case, uses)
    if not (is_provided_for(case, member) or (function.needs_no_stub and function.is_void)):
        case.result.doubt(NO_ANSWER, member.name)
    if member.is_async and member.counts_calls:
        case.result.doubt("a call of it may never be awaited")
    return [stub_for(case, member, each) for each in inline]
