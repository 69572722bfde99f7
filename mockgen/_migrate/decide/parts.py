"""Converting all that a test does with a mock and its parts: answers, checks and values."""

import ast
import re
from collections.abc import Callable

from ..context.case import Case, require_own_line
from ..context.member import ANY_ARGUMENTS, Answer, Member, Use
from ..context.targets import settings_of, value_of
from ..find.origins import ANSWERS, is_plain_mock
from ..find.touches import MOCK_API, RESULT, Path, Touch, step_of
from ..model import Code, Left, Ours, call
from ..resolve.scopes import functions_around
from ..resolve.values import Class, Function, Instance, Value
from ..source import Def, is_read, keyword, parent, place, statement_of, word_of
from .answers import stub_for
from .checks import Checker, plain_word
from .records import convert_record

_NO_SUCH_USE = "it is used in a way that mockgen lacks"


class Parts:
    """For a patched class our mock is the instance, and `spell_class` names the class itself."""

    def __init__(
        self, case: Case, root: Member, spell_class: Callable[[ast.expr], Code] | None = None
    ) -> None:
        self._case = case
        self._spell_class = spell_class
        self.members: dict[Path, Member] = {(): root}
        self.called: set[Path] = set()  # those that the test treats as functions
        self.assigned: list[tuple[Touch, Use]] = []  # attributes, which are left to the caller
        self.instances: list[ast.Attribute] = []  # where a patched class gives its instance
        self._stubs: list[tuple[ast.stmt, Member, list[Answer], Use]] = []

    def at(self, path: Path) -> Member:
        if path not in self.members:
            above, resolver = self.at(path[:-1]), self._case.resolver
            value: Value = resolver.member(above.value, path[-1])
            if path[-1] == RESULT and isinstance(above.value, Class):
                value = Instance(above.value)
            elif not value and (real := self._case.evidence.real(path)) and real.kind == "instance":
                value = value_of(real, resolver)
            self.members[path] = member_for(self._case, path, value)
            self.members[path].is_open = above.is_open
            self.members[path].is_async |= above.is_open and above.is_async
        return self.members[path]

    def convert(self, touches: list[Touch]) -> None:
        """The stubs come last, since they depend on the checks and on one another."""
        for touch in touches:
            touches += self._adopted(touch)
        uses = {touch: self._use(touch) for touch in touches}
        inside = {each for _, steps in uses.values() for each in steps}
        for touch, (use, _) in uses.items():
            if touch.node not in inside:
                self._convert(touch, use)
        for statement, member, answers, use in self._stubs:
            lines = [stub_for(self._case, member, each)(use.whole) for each in answers]
            self._case.spare_reads.update(() if lines else ast.walk(statement))
            self._case.result.edit("replace" if lines else "drop", statement, *lines)

    def _inner_of(self, touch: Touch) -> ast.Call | None:
        """The mock in `m.get = Mock(...)`, if `m.get` can stand for it."""
        match parent(touch.node):
            case ast.Assign([_], made) if is_plain_mock(made) and not keyword(made, "wraps"):
                member = self.at((*touch.path, touch.node.attr))
                is_method = member.function is not None and not member.function.is_property
                fits = is_method or (member.is_open and RESULT not in member.path)
                is_own = touch.node.attr not in MOCK_API and not is_read(touch.node)
                return made if fits and is_own else None
        return None

    def _adopted(self, touch: Touch) -> list[Touch]:
        if not ((made := self._inner_of(touch)) and (inner := self._case.origin_at(made))):
            return []
        member = self.at((*touch.path, touch.node.attr))
        member.is_async = inner.maker == "AsyncMock"
        self._case.result.absorbed.append(made)
        return self._case.evidence.adopt(member.path, inner)

    def _use(self, touch: Touch) -> tuple[Use, list[ast.expr]]:
        """Also gives the expressions on the way, which the new code takes the place of."""
        node, path, steps = touch.node.value, touch.path, list[ast.expr]()
        while path and step_of(node) == path[-1]:
            steps.insert(0, node)
            node, path = vars(node).get("func") or vars(node)["value"], path[:-1]
        words, code = touch.path[len(path) :], list[Code]([node])
        if self._spell_class and not path and words[:1] == (RESULT,):
            words = words[1:]
        elif self._spell_class and not path and not self._gives_instance(touch):
            code = [self._spell_class(node)]
        elif RESULT not in words:
            code, words, steps = [touch.node.value], (), []
        code += (call("", ANY_ARGUMENTS) if e == RESULT else f".{e}" for e in words)
        is_object = isinstance(self.at(touch.path).value, Instance)
        return Use(tuple(code), RESULT in words, is_object), steps

    def _gives_instance(self, touch: Touch) -> bool:
        is_result = touch.node.attr == "return_value" and is_read(touch.node)
        return is_result and self._spell_class is not None and not touch.path

    def _convert(self, touch: Touch, use: Use) -> None:
        case, member, node = self._case, self.at(touch.path), touch.node
        if self._gives_instance(touch):
            self.instances.append(node)
        elif made := self._inner_of(touch):
            given = {k: v for k, v in settings_of(made).items() if k in ANSWERS}
            inner = Use((use.code, f".{node.attr}"), use.is_chain)
            self._answer(self.at((*touch.path, node.attr)), inner, node, given)
        elif node.attr not in MOCK_API:
            self.assigned.append((touch, use))
        elif node.attr in ANSWERS and not is_read(node):
            self._answer(member, use, node, {node.attr: assignment_to(node).value})
        elif node.attr == "reset_mock" and self._spell_class:
            raise Left("resetting a patched class resets its instance too", place(node))
        elif is_read(node) and (
            Checker(case, member, use, node).convert() or convert_record(case, member, use, node)
        ):
            member.counts_calls |= node.attr == plain_word(node.attr) != "reset_mock"
            self.called.update([touch.path] if node.attr != "reset_mock" else [])
        elif node.attr == "return_value" and not use.is_chain and _is_in_a_check(node):
            case.evidence.doubt("its return_value is a Mock with no spec", place(node))
            case.result.edit("replace", node, (call(Ours("calls"), use.whole), "[-1].result"))
        else:
            raise Left(_NO_SUCH_USE, f"{node.attr}, {place(node)}")

    def _answer(self, member: Member, use: Use, at: ast.AST, given: dict[str, ast.expr]) -> None:
        statement = assignment_to(at)
        answers = [Answer(*each, statement, function_around(at)) for each in given.items()]
        member.answers += answers
        self.called.update([member.path] if answers else [])
        self._stubs.append((statement, member, answers, use))

    def keep_assignment(self, touch: Touch, use: Use) -> None:
        """It becomes a stub where ours cannot be assigned to."""
        path, node = (*touch.path, touch.node.attr), touch.node
        if use.is_chain or not self._is_writable(path):
            statement = assignment_to(node)
            answer = Answer("return_value", statement.value, statement, function_around(node))
            member, subject = self.at(path), ("lambda: ", use.code, f".{node.attr}")
            if member.function and not member.function.is_property:
                raise Left("one of its methods is replaced by another object", place(node))
            line = stub_for(self._case, member, answer)(subject)
            self._case.result.edit("replace", statement, line)
        elif use.code != (node.value,):
            self._case.result.edit("replace", node.value, use.code)

    def _is_writable(self, path: Path) -> bool:
        holder = self.at(path[:-1]).value
        lineage = self._case.resolver.lineage(holder.of) if isinstance(holder, Instance) else []
        marks = (ast.unparse(d) for each in lineage if each for d in each.node.decorator_list)
        return not (self.at(path).function or any("frozen" in each for each in marks))

    def policy(self, without: Path | None = None) -> str:
        """What has to answer the calls that have no stub. `without` is a result that is seen to."""
        word = "raise"
        for path, need in self._case.evidence.needs(self.at).items():
            function = self.at(path[:-1] if path[-1] == RESULT else path).function
            if path == without or (function and function.needs_no_stub):
                continue
            if need == "dropped" or (function and function.is_void):
                word = "empty" if word == "raise" else word
                continue
            real, gives = self._case.evidence.real(path), function and function.node.returns
            is_built_in = real is not None and real.module == "builtins"
            is_false = is_built_in and (need != "kept" or (real and real.name == "bool"))
            if is_false or (gives and re.search(r"\b(None|Optional|bool)\b", ast.unparse(gives))):
                name = ".".join([self.at(()).name, *path]).replace(".()", "()")
                raise Left("the code uses a result that ours would leave empty: give it one", name)
            word = "deep"
        return word


def member_for(case: Case, path: Path, value: Value, name: str = "") -> Member:
    member = Member(path, name or (path[-1] if path else ""), value)
    if isinstance(value, Class | Instance):
        word = "__init__" if isinstance(value, Class) else "__call__"
        value = case.resolver.member(Instance(value) if isinstance(value, Class) else value, word)
    if isinstance(value, Function):
        member.signature, member.is_async = value.signature, value.is_async
    return member


def assignment_to(node: ast.AST) -> ast.Assign:
    statement = parent(node)
    if not (isinstance(statement, ast.Assign) and statement.targets == [node]):
        raise Left(_NO_SUCH_USE, place(node))
    require_own_line(statement)
    return statement


def function_around(node: ast.AST) -> Def:
    if not (functions := functions_around(node)):
        raise Left("it is set up outside any test or fixture", place(node))
    return functions[0]


def _is_in_a_check(node: ast.AST) -> bool:
    called = getattr(vars(statement := statement_of(node)).get("value"), "func", statement)
    return isinstance(statement, ast.Assert) or (word_of(called) or "").startswith("assert")
