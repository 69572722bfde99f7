"""`patch`, `patch.object` and `mocker.spy`."""

from __future__ import annotations

import ast
from collections.abc import Callable

from ..find.uses import Follower, Uses
from ..model import Code, Left, Ours, call, unstubbed
from ..resolve.sites import Site
from ..resolve.values import ANYTHING, Class, Function, Instance, Module, SomeFunction
from ..source import Def, is_within, parent, place, source_of
from .answers import stub_for
from .blocks import WithItem
from .case import Case
from .classes import convert_class
from .decorators import Decorator
from .extent import Extent, extent_of
from .fitness import mockable
from .forms import Form, Making
from .lifetime import give_a_scope, is_in_test_case, require_plain_mocker, use_in_teardown
from .member import Answer, Member, Use
from .patchers import started
from .results import NO_ANSWER, doubt_wrong_calls, is_provided_for, needs_empty_results
from .targets import is_the_target, options_of, target_of
from .usage import convert_uses, retype

_CLOCKS = ("monotonic", "perf_counter")


class Patch:
    def __init__(self, case: Case) -> None:
        self._case = case
        self._target = target = target_of(case.origin, case.resolver)
        self._options = options = options_of(case.origin)
        self._value = mockable(case, target, options)
        own = (options.settings.get(each) for each in ("wraps", "side_effect"))
        self._real = next((e for e in own if e and is_the_target(e, target, case.resolver)), None)

    def convert(self) -> None:
        case = self._case
        require_plain_mocker(case)
        extent = extent_of(case, self._target, self._value, self._real)
        follower = Follower(case.known.suite, case.resolver)
        form = self._form(follower, extent.sites)
        form.follow(follower)
        follower.uses.reads += extent.aliases
        if self._options.new and follower.uses.reads:
            raise Left("its replacement is used as well", place(follower.uses.reads[0]))
        member = self._member(extent.sites)
        inline = [each._replace(function=case.function) for each in self._answers()]
        member.answers += inline
        if isinstance(self._value, Class):
            policy = convert_class(
                case, self._spelled, self._value, member, follower.uses, form, extent.sites
            )
        else:
            policy = self._function(member, follower.uses, extent.sites)
        doubt_wrong_calls(case, member, extent.sites)
        if not extent.only_in and self._target.name in _CLOCKS:
            case.result.doubt("the standard library reads that clock under other names")
        if form.lasts:
            give_a_scope(case)
        making = self._making(member, inline, policy, extent)
        form.replace(making)

    def _form(self, follower: Follower, sites: list[Site]) -> Form:
        case = self._case
        outer, late = parent(case.origin.call), use_in_teardown(case, sites)
        if case.origin.mocker:
            form = Form(case, case.origin.call)
        elif isinstance(outer, ast.withitem):
            is_read = isinstance(self._value, Function) and self._value.is_property
            form = WithItem(case, outer, not (late or is_read or is_in_test_case(case)))
        elif isinstance(outer, Def | ast.ClassDef):
            form = Decorator(case)
        else:
            form = started(case, follower)
        if late and form.outlasts:
            case.result.doubt("its target may be used in a teardown", place(late.node))
        return form

    def _member(self, sites: list[Site]) -> Member:
        value, options, resolver = self._value, self._options, self._case.resolver
        is_spy = self._case.origin.maker == "spy" or self._real is not None
        if isinstance(value, Class):
            maker = resolver.member(Instance(value), "__init__")
            signature = maker.signature if isinstance(maker, Function) else ANYTHING
            return Member(self._target.name, signature, None, is_spy=is_spy)
        new = resolver.value(options.new) if options.new else None
        binds = isinstance(new, SomeFunction) or (isinstance(new, Function) and not new.holder)
        for site in sites if binds and value.owner and not value.is_plain_method else ():
            if isinstance(site.receiver, Instance):
                raise Left("its replacement gets `self` in some calls", place(site.node))
        hides_self = value.takes_self and not (binds or options.has_spec)
        return Member(self._target.name, value.signature, value, hides_self, is_spy)

    def _answers(self) -> list[Answer]:
        made, new, value = self._case.origin.call, self._options.new, self._value
        if new:
            is_property = isinstance(value, Function) and value.is_property
            return [Answer("return_value" if is_property else "function", new, made)]
        settings = self._options.settings
        if "wraps" in settings and len(settings) > 1:
            raise Left("it has both wraps and another answer")
        given = ((name, each) for name, each in settings.items() if each is not self._real)
        return [Answer("function" if name == "wraps" else name, each, made) for name, each in given]

    def _function(self, member: Member, uses: Uses, sites: list[Site]) -> str:
        case = self._case
        convert_uses(case, member, [Use(each, each) for each in uses.reads])
        retype(case, uses)
        if member.is_spy:
            if member.answers or (member.hides_self and self._real):
                raise Left("it both runs the real code and has an answer")
            return "real"
        if is_provided_for(case, member):
            return "raise"
        assert member.function
        if not any(case.may_run(each.node) for each in sites) and not member.function.is_void:
            case.result.doubt(NO_ANSWER, f"{member.name}, called from a library")
        needs_empty_results(case, member, sites)
        # Where a result may be used, a refusal is what lets a run settle that.
        is_quiet = member.function.needs_no_stub or NO_ANSWER in (
            e.reason for e in case.result.doubts
        )
        return "raise" if is_quiet else "empty"

    def _spelled(self, at: ast.AST) -> Code:
        case = self._case
        if self._target.written is not None and not is_within(at, case.function):
            raise Left("a patched class is used in another function", place(at))
        return self._target.spelled(case.known.speller, case.resolver, at)

    def _making(self, member: Member, answers: list[Answer], policy: str, extent: Extent) -> Making:
        case, speller = self._case, self._case.known.speller
        target = self._spelled(case.anchor)
        name = self._target.name.strip("_").lower()
        before: list[Code] = []
        settings: list[Callable[[Code], Code]] = []
        for answer in answers:
            held = None
            if self._must_come_first(member, answer):
                held = speller.variable(f"{name}_answer", case.anchor)
                before.append((held, " = ", answer.value))
            stub = stub_for(case, member, answer, held)
            settings.append(stub if member.function else _about(target, stub))
        only: list[Code] = []
        if extent.only_in:
            only.append(("only_in=", self._module(extent.only_in)))
        lasting = call(Ours("patch"), target, *unstubbed(policy, "raise"), *only)
        block = call(Ours("intercept"), target, *unstubbed(policy, "real"), *only)
        making = Making(lasting, block, f"fake_{name}", before, settings)
        if member.function is None:
            return making._replace(subject="apart")
        is_long = any(e.kind == "side_effect" and hasattr(e.value, "elts") for e in answers)
        return making._replace(subject="named") if is_long else making

    def _module(self, name: str) -> Code:
        case, target = self._case, self._target
        if target.written is not None and target.holder == Module(name):
            return target.written
        if name == source_of(case.function).module:
            raise Left("the test itself calls its target through the patched name")
        return case.known.speller.module(name, case.anchor)

    def _must_come_first(self, member: Member, answer: Answer) -> bool:
        """Their answer was worked out before the patch began, and may need the real thing."""
        value = answer.value
        if isinstance(value, ast.Name | ast.Lambda):
            return False
        if self._case.known.reach.leads_to([value], member.name):
            if isinstance(value, ast.List | ast.Tuple) and answer.kind != "return_value":
                raise Left("its side_effect needs the real target", place(value))
            return True
        return member.hides_self and answer.kind != "return_value" and self._is_made(value)

    def _is_made(self, value: ast.expr) -> bool:
        is_function = isinstance(self._case.resolver.value(value), Function | SomeFunction)
        return is_function and isinstance(value, ast.Call)


def _about(cls: Code, stub: Callable[[Code], Code]) -> Callable[[Code], Code]:
    return lambda instance: stub(cls)
