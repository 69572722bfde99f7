"""One mock under consideration, with all that is known about its surroundings."""

import ast
from dataclasses import dataclass, field
from functools import cached_property

from ..find.marks import is_test
from ..find.suite import Suite
from ..find.uses import Follower
from ..model import Conversion, Left, Origin
from ..resolve.resolver import Resolver
from ..resolve.scopes import functions_around, has_own_line
from ..source import Def, Source, is_read, parent, place, source_of, statement_of
from .evidence import Evidence
from .spelling import Speller
from .targets import Target


@dataclass
class Knowledge:
    """`replacements` has what each function patches, by whatever means."""

    resolver: Resolver
    suite: Suite
    speller: Speller
    width: int  # of a line
    origins: dict[Source, dict[ast.AST, Origin]]  # of each file of the suite, by their calls
    replacements: dict[Def, list[tuple[ast.AST, Target]]] = field(default_factory=dict)


class Case:
    """A patch that decorates a class `is_shared` by its tests, of which `function` is the first."""

    evidence: Evidence

    def __init__(self, origin: Origin, known: Knowledge) -> None:
        self.origin = origin
        self.known = known
        self.resolver = known.resolver
        statement, around = statement_of(origin.call), functions_around(origin.call)
        self.is_shared = isinstance(parent(origin.call), ast.ClassDef)
        inside = vars(statement)["body"] if self.is_shared else [statement]
        self.decorated = [
            each
            for each in inside
            if isinstance(each, Def) and (is_test(each) or each is statement)
        ]
        if not (around := [*self.decorated[:1], *around]):
            raise Left("it is made outside any test or fixture")
        self.function, self.outermost = around[0], around[-1]
        is_moved = parent(origin.call) is self.function
        self.anchor = self.function.body[0] if is_moved else origin.call
        self.tests = self.decorated if self.is_shared else known.suite.tests_of(self.outermost)
        self.tests = self.tests or self._callers()
        self.spare_reads: set[ast.AST] = set()  # of its variable, which the edits do without
        self.must_last = ""  # why its patch cannot end with its block
        self.result = Conversion(origin, tests=set(self.tests))

    def _callers(self) -> list[Def]:
        """The tests that may come to a helper."""
        suite = self.known.suite
        helpers, tests = [self.outermost], []
        for helper in helpers:
            for node in filter(is_read, self.resolver.project.mentions(helper.name)):
                named = source_of(node).named(helper.name)
                is_anothers = helper not in named and any(isinstance(e, Def) for e in named)
                is_ours = self.is_in_tests(node) and not is_anothers
                for caller in functions_around(node)[-1:] if is_ours else ():
                    tests += suite.tests_of(caller)
                    if not suite.tests_of(caller) and caller not in helpers:
                        helpers.append(caller)
        return list(dict.fromkeys(tests))

    def follower(self) -> Follower:
        return Follower(self.known.suite, self.resolver)

    @property
    def is_called(self) -> bool:
        """Whether other code names its function, as `super().test_it()` does."""
        named = (self.resolver.project.mentions(e.name) for e in self.decorated or [self.function])
        return any(is_read(each) for nodes in named for each in nodes)

    @cached_property
    def company(self) -> list[Def]:
        """All that pytest runs for the tests that have this mock."""
        each = (function for test in self.tests for function in self.known.suite.company(test))
        return list(dict.fromkeys([self.outermost, *each]))

    def is_in_tests(self, node: ast.AST) -> bool:
        return source_of(node) in self.known.origins

    def origin_at(self, node: ast.AST) -> Origin | None:
        return self.known.origins[source_of(node)].get(node)


def require_own_line(statement: ast.stmt) -> None:
    """Several lines can only take the place of a statement that has its own."""
    if not has_own_line(statement):
        raise Left("it shares its line with another statement", place(statement))
