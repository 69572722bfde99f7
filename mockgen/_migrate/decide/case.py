"""One mock under consideration, with all that is known about its surroundings."""

from __future__ import annotations

import ast
from dataclasses import dataclass, field
from functools import cached_property

from ..find.marks import SET_UP, is_fixture, is_test
from ..find.suite import Suite
from ..model import Conversion, Left, Origin
from ..resolve.project import is_conftest
from ..resolve.reach import Reach, is_reached
from ..resolve.resolver import Resolver
from ..resolve.values import Function
from ..source import (
    Def,
    Source,
    functions_around,
    has_own_line,
    is_read,
    place,
    source_of,
)
from .spelling import Speller
from .targets import Target


@dataclass
class Knowledge:
    """`makers` tells, for each expression that gives a mock, where that was made.

    `replacements` has what each function patches, by whatever means.
    """

    resolver: Resolver
    suite: Suite
    reach: Reach
    speller: Speller
    width: int  # of a line
    origins: dict[Source, list[Origin]]
    makers: dict[ast.AST, Origin] = field(default_factory=dict)
    replacements: dict[Def, list[tuple[ast.AST, Target]]] = field(default_factory=dict)


class Case:
    """A patch that decorates a class is one case for each test, which is then `decorated`."""

    def __init__(self, origin: Origin, known: Knowledge, decorated: Def | None = None) -> None:
        self.origin = origin
        self.known = known
        self.resolver = known.resolver
        around = functions_around(origin.call)
        if decorated:
            around.insert(0, decorated)
        if not around:
            raise Left("it is made outside any test or fixture")
        self.function, self.outermost = around[0], around[-1]
        self.anchor = decorated.body[0] if decorated else origin.call
        self.tests = known.suite.tests_of(self.outermost) or self._callers()
        self.spare_reads: set[ast.AST] = set()  # of its variable, which the edits do without
        self.other_variable: ast.Name | None = None  # which can take the mock if that is not needed
        self.result = Conversion(origin, tests=self.tests)

    def _callers(self) -> list[Def]:
        """The tests that may come to a helper."""
        suite = self.known.suite
        helpers, tests = [self.outermost], []
        for helper in helpers:
            for node in filter(is_read, self.resolver.project.mentions(helper.name)):
                for caller in functions_around(node)[-1:]:
                    tests += suite.tests_of(caller)
                    is_helper = self.is_in_tests(caller) and not suite.tests_of(caller)
                    if is_helper and caller not in helpers:
                        helpers.append(caller)
        return list(dict.fromkeys(tests))

    @property
    def is_called(self) -> bool:
        """Whether other code names its function, as `super().test_it()` does."""
        return any(map(is_read, self.resolver.project.mentions(self.function.name)))

    @cached_property
    def company(self) -> list[Def]:
        """All that pytest runs for the tests that have this mock."""
        each = (function for test in self.tests for function in self.known.suite.company(test))
        return list(dict.fromkeys([self.outermost, *each]))

    @cached_property
    def _reached(self) -> set[ast.AST]:
        return self.known.reach.at_most(self.company)

    def may_run(self, node: ast.AST) -> bool:
        return is_reached(node, self._reached)

    @cached_property
    def patched(self) -> dict[str, bool]:
        """The names of all that is patched in its company, and whether each is a property."""
        patches = (each for f in self.company for each in self.known.replacements.get(f, ()))
        return {
            target.name: isinstance(target.value, Function) and target.value.is_property
            for _, target in patches
        }

    def is_in_tests(self, node: ast.AST) -> bool:
        source = source_of(node)
        return source in self.known.origins or is_conftest(source)


def sets_up(function: Def) -> bool:
    """Whether its stubs may go unused."""
    return is_fixture(function) or function.name in SET_UP


def is_run_by_pytest(function: Def) -> bool:
    return is_test(function) or sets_up(function)


def require_own_line(statement: ast.stmt) -> None:
    """Several lines can only take the place of a statement that has its own."""
    if not has_own_line(statement):
        raise Left("it shares its line with another statement", place(statement))
