"""A mock that a test makes and hands on: what ours is, by what the run saw it stand for."""

from __future__ import annotations

import ast

from ..context.case import Case
from ..context.evidence import Need
from ..context.member import Answer, Member, Stub, Use
from ..context.targets import NO_SUCH_OPTION, value_of
from ..find.origins import ANSWERS
from ..find.touches import RESULT, TRUTH, Path
from ..model import Code, Imported, Left, Ours, call, quoted, unstubbed
from ..resolve.scopes import block_of
from ..resolve.values import Class, Function, Instance, Value
from ..source import keyword, line_at, literal, parent, place, statement_of, word_of
from .answers import stub_for
from .forms import Making
from .parts import Parts, assignment_to, member_for

_NO_TARGETS = ("_", "builtins", "collections", "typing", "unittest")
_MOST_PARTS = 4  # that a placeholder is given, beyond the values that the test set
_NO_CLASS = "a run did not show its class: give it a spec, or annotate the code that takes it"


class StandIn:
    """`settings` are the keywords that the mock was made with."""

    def __init__(
        self, case: Case, settings: dict[str, ast.expr], spec: ast.expr | None, name: str = ""
    ) -> None:
        self._case = case
        self._values = dict(settings)
        self._label = self._values.pop("name", None)
        self._wraps = self._values.pop("wraps", None)
        self._spec, self.value = self._real_thing(spec)
        self._name = name or _name_for(case)
        root = member_for(case, (), self.value, self._name)
        root.is_open = self._spec is None and self._wraps is None
        root.is_async |= root.is_open and case.origin.maker in ("AsyncMock", "async_stub")
        made, function = case.origin.call, case.function
        given = (each for each in ANSWERS if each in self._values)
        root.answers += (Answer(each, self._values.pop(each), made, function) for each in given)
        self._answers = root.answers[:]
        self._parts = Parts(case, root)
        if odd := [e for e in self._values if e in ("unsafe", "parent") or e.startswith("__")]:
            raise Left(NO_SUCH_OPTION, f"{odd[0]}=")

    def _real_thing(self, spec: ast.expr | None) -> tuple[Code | None, Value]:
        case, real = self._case, self._case.evidence.real(())
        written = case.resolver.value(spec) if spec else None
        is_named = spec and real and word_of(spec) == real.name.rpartition(".")[2]
        value = written if isinstance(written, Class | Function) else value_of(real, case.resolver)
        value = Instance(value) if spec and isinstance(value, Class) else value
        if isinstance(written, Class | Function) or is_named:
            return spec, value
        speller, is_own = case.known.speller, case.resolver.project.is_own_module
        if real and not real.module.startswith(_NO_TARGETS) and "." not in real.name:
            if isinstance(value, Instance):
                return speller.member(value.of, real.module, real.name, case.anchor), value
            if isinstance(value, Function) and is_own(real.module):
                return (speller.module(real.module, case.anchor), f".{real.name}"), value
        return None, None

    def making(self, reads: list[ast.expr]) -> Making:
        case, parts = self._case, self._parts
        parts.convert(case.evidence.touches(reads))
        root, used = parts.at(()), case.evidence.parts()
        called = {path for path, is_called in used.items() if is_called} | parts.called
        called |= {()} if self._answers else set()
        is_object = isinstance(self.value, Instance)
        if is_object and () in called and not case.resolver.member(self.value, "__call__"):
            raise Left("it is called, so it stands for the class itself: patch that")
        stubs = [_about(stub_for(case, root, each), is_object) for each in self._answers]
        if root.is_open:
            new = self._open(used.keys() | called, called)
        elif self._wraps:
            if self._values or parts.assigned or any(e.answers for e in parts.members.values()):
                raise Left("it both runs the real code and has an answer")
            new = call(Ours("spy"), self._wraps)
        else:
            new = self._typed(stubs)
        return Making(new, None, self._name, stubs, "named")

    def _typed(self, stubs: list[Stub]) -> Code:
        parts, policy = self._parts, self._parts.policy()
        assert self._spec is not None
        is_plain = policy == "raise" and isinstance(self.value, Instance)
        values = self._folded(deepest=0) if is_plain else {}
        for touch, use in parts.assigned:
            parts.keep_assignment(touch, use)
        if named := [(f"{path[0]}=", value) for path, value in values.items()]:
            return call(Ours("mock_with"), self._spec, *named)
        stubs += (_assigning(*each) for each in self._values.items())
        maker = "mock_function" if isinstance(self.value, Function) else "mock"
        return call(Ours(maker), self._spec, *unstubbed(policy, "raise"))

    def _folded(self, deepest: int) -> dict[Path, ast.expr]:
        """Its keywords, and the attributes that are set right after it is made."""
        values: dict[Path, ast.expr] = {(name,): value for name, value in self._values.items()}
        first = statement_of(self._case.origin.call)
        if not (isinstance(first, ast.Assign) and first.value is self._case.origin.call):
            return values
        variable = ast.unparse(first.targets[0])
        waiting = {parent(touch.node): (touch, use) for touch, use in self._parts.assigned}
        for statement in block_of(first)[block_of(first).index(first) + 1 :]:
            is_about_it = ast.unparse(statement).startswith(f"{variable}.")
            if not (is_about_it and isinstance(statement, ast.Assign)):
                break
            is_apart = "#" in line_at(statement) or self._case.origin_at(statement.value)
            if statement not in waiting or is_apart:
                continue
            path = (*(touch := waiting[statement][0]).path, touch.node.attr)
            is_free = variable not in map(ast.unparse, ast.walk(statement.value))
            if is_free and len(touch.path) <= deepest and not (path in values or RESULT in path):
                values[path] = assignment_to(touch.node).value
                self._parts.assigned.remove(waiting[statement])
                self._case.result.edit("drop", statement)
        return values

    def _open(self, used: set[Path], called: set[Path]) -> Code:
        """With no class, it gets just the members that were used."""
        values = self._folded(deepest=1)
        for touch, use in self._parts.assigned:
            used.add((*touch.path, touch.node.attr))
            self._parts.keep_assignment(touch, use)
        own = {path for path in (*used, *values) if RESULT not in path and TRUTH not in path}
        own |= {path[:end] for path in own for end in range(len(path))}
        is_odd = any(len(path) > 2 or path[-1].startswith("__") for path in own - {()})
        if is_odd or len(own - {()} - values.keys()) > _MOST_PARTS:
            raise Left(_NO_CLASS)
        needs = self._case.evidence.needs(self._parts.at)

        def build(path: Path) -> Code:
            inner = sorted(each for each in own if each and each[:-1] == path)
            inner.sort(key=lambda each: [*values, each].index(each))
            if path in values:
                return values[path]
            if path in called and inner:
                raise Left("it is both called and has attributes", place(self._case.origin.call))
            if path in called:
                return self._callable(self._parts.at(path), needs.get((*path, RESULT)))
            if (*path, TRUTH) in used and not inner:
                return "object()"  # a bare placeholder refuses to be true or false
            name = quoted(path[-1]) if path else self._label or quoted(self._name)
            return call(Ours("placeholder"), name, *((f"{e[-1]}=", build(e)) for e in inner))

        return build(())

    def _callable(self, member: Member, need: Need | None) -> Code:
        gives_none = need == "dropped" and not member.answers
        policy = "raise" if gives_none or not need else "empty" if need == "dropped" else "deep"
        result: Code = "None" if gives_none else Imported("typing", "Any")
        if member.is_async:
            result = (Imported("collections.abc", "Awaitable"), "[", result, "]")
        types = ("[..., ", result, "]") if gives_none or member.is_async else ()
        return call((Ours("MockCallable"), types), *unstubbed(policy, "raise"))


def spec_of(made: ast.Call) -> ast.expr | None:
    given = (*made.args[:1], keyword(made, "spec"), keyword(made, "spec_set"))
    return next((each for each in given if each and literal(each) is ...), None)


def _name_for(case: Case) -> str:
    """That of the variable, the keyword or the parameter that gets it."""
    made = case.origin.call
    match outer := parent(made):
        case ast.Assign([target, *_]):
            word = word_of(target)
        case ast.keyword(str(name)):
            word = "result" if name in ANSWERS else name
        case ast.Call(function, args) if made in args:
            names = member_for(case, (), case.resolver.value(function)).signature.parameters
            word = next((e for e in list(names)[args.index(made) :] if "args" not in e), None)
        case _:
            word = case.function.name if isinstance(outer, ast.Return | ast.Yield) else None
    return "result" if word in ANSWERS else word or "unnamed"


def _about(stub: Stub, is_object: bool) -> Stub:
    return lambda mock: stub(Use(mock, is_object=is_object).whole)


def _assigning(name: str, value: ast.expr) -> Stub:
    return lambda mock: (mock, f".{name} = ", value)
