"""A patch that decorates a test, or a class of them."""

import ast
from unittest import TestCase

from ..context.case import Case, require_own_line
from ..find.marks import is_test
from ..find.origins import made_by, patches_passed_to
from ..find.uses import Follower, reads_in_scope
from ..model import Block, Code, Imported, Left
from ..resolve import scopes
from ..resolve.values import Class
from ..source import Def, source_of, word_of
from .forms import Form, Making
from .lifetime import is_in_test_case

_HARMLESS_DECORATORS = ("pytest.mark.", "mark.", "unittest.", "skip", "expectedFailure", "freez")


class Decorator(Form):
    def __init__(self, case: Case) -> None:
        super().__init__(case, case.origin.call)
        if case.is_called:
            raise Left("other code calls its test, and the patch would outlast that call")
        if not is_test(case.function):
            raise Left("it decorates a function that is no test")
        self._parameters = list(filter(None, map(self._parameter_of, case.decorated)))
        for name in (each for each in ast.walk(self.given) if isinstance(each, ast.Name)):
            if scopes.lookup(name.id, name) != scopes.lookup(name.id, case.anchor):
                raise Left("a name in it means something else inside the test", name.id)

    def _parameter_of(self, test: Def) -> ast.arg | None:
        for each, word in zip(test.decorator_list, scopes.decorators_of(test), strict=True):
            if not (made_by(each) or ast.unparse(each).startswith(_HARMLESS_DECORATORS)):
                self.case.evidence.doubt("its test has a decorator that may pass arguments", word)
        require_own_line(test.body[0])
        passing = patches_passed_to(test)
        named = [*test.args.posonlyargs, *test.args.args][bool(scopes.class_around(test)) :]
        if len(named) < len(passing):
            raise Left("its test takes its mocks as *args")
        return named[passing.index(self.given)] if self.given in passing else None

    def follow(self, follower: Follower) -> None:
        for parameter in self._parameters:
            follower.variable(parameter)
            if parameter.annotation:
                follower.uses.annotations.remove(parameter.annotation)

    def replace(self, making: Making) -> None:
        for node in (self.given, *self._parameters):
            self.case.result.edit("drop", node)
        self._place(making, [each for each in self._parameters if self.needs(each)])

    def _place(self, making: Making, needed: list[ast.arg]) -> None:
        lines = self.lines(making, needed[0].arg if needed else None)
        self.case.result.edit("begin", self.case.function, *lines)


class ClassDecorator(Decorator):
    """It moves to `setUp` or to one fixture, and the tests find its mock on `self`."""

    def __init__(self, case: Case, cls: ast.ClassDef, name: str) -> None:
        super().__init__(case)
        self._cls = cls
        _, *bases = case.resolver.lineage(Class(cls))
        inherited = (word_of(each) or "" for base in bases if base for each in base.node.body)
        is_alone = None not in bases and not any(each.startswith("test") for each in inherited)
        if not is_alone or case.known.suite.subclasses(cls):
            raise Left("it decorates a class that may inherit tests, or pass them on")
        if any([*map(word_of, each.args.args[:1])] != ["self"] for each in case.decorated):
            raise Left("it decorates a class whose tests take no `self`")
        self._is_test_case = is_in_test_case(case)
        fixtures = [each for each in case.company if not is_test(each)]
        if not self._is_test_case and case.evidence.leads_to(fixtures, name):
            raise Left("it decorates a class whose fixtures may use its target", name)

    def _place(self, making: Making, needed: list[ast.arg]) -> None:
        edit, variable = self.case.result.edit, None
        if needed:
            word, source = needed[0].arg, source_of(self._cls)
            while hasattr(TestCase, word) or any(map(_is_a_member, source.named(word))):
                word = f"mock_{word}"
            variable = f"self.{word}"
            for read in (each for parameter in needed for each in reads_in_scope(parameter)):
                edit("replace", read, variable)
        lines = self.lines(making, variable)
        name = "setUp" if self._is_test_case else "patches"
        own = scopes.bindings_in(self._cls).get(name, [None])[-1]
        if own is None:
            is_plain = all(word_of(each) == "TestCase" for each in self._cls.bases)
            first: list[Code] = ["super().setUp()"] if self._is_test_case and not is_plain else []
            fixture = ("@", Imported("pytest"), ".fixture(autouse=True)\ndef patches(self):")
            head: Code = "def setUp(self):" if self._is_test_case else fixture
            edit("method", self._cls, Block(head, (*first, *lines)))
        elif self._is_test_case and ast.Return not in map(type, scopes.own_nodes(own)):
            edit("end", own, *lines)
        else:
            raise Left("it decorates a class that has no place for it", word_of(own) or "")


def _is_a_member(node: ast.AST) -> bool:
    return isinstance(node, Def) or word_of(getattr(node, "value", node)) == "self"
