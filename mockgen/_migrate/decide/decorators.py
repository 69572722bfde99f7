"""A patch that decorates a test, or a class of them."""

from __future__ import annotations

import ast

from ..find.marks import is_test
from ..find.origins import has_replacement, made_by
from ..find.uses import Follower
from ..model import Left, Origin
from ..resolve.scopes import decorators_of, lookup
from ..resolve.values import Class
from ..source import (
    Def,
    class_around,
    parent,
    word_of,
)
from .case import Case, Knowledge, require_own_line
from .forms import Form, Making

_HARMLESS_DECORATORS = ("pytest.mark.", "mark.", "unittest.", "skip", "expectedFailure", "freez")


class Decorator(Form):
    def __init__(self, case: Case) -> None:
        super().__init__(case, case.origin.call)
        function, cls = case.function, class_around(case.function)
        if case.is_called:
            raise Left("other code calls its test, and the patch would outlast that call")
        if not is_test(function):
            raise Left("it decorates a function that is no test")
        for each, word in zip(function.decorator_list, decorators_of(function), strict=True):
            if not (made_by(each) or ast.unparse(each).startswith(_HARMLESS_DECORATORS)):
                raise Left("its test has a decorator that may pass arguments too", word)
        require_own_line(function.body[0])
        written = [*(cls.decorator_list if cls else ()), *function.decorator_list]
        passing = [each for each in reversed(written) if _passes_a_mock(each)]
        named = [*function.args.posonlyargs, *function.args.args][bool(cls) :]
        if len(named) < len(passing):
            raise Left("its test takes its mocks as *args")
        self._parameter = named[passing.index(self.given)] if self.given in passing else None
        self._require_same_names(function)

    def _require_same_names(self, function: Def) -> None:
        from_above = (each for each in ast.walk(self.given) if isinstance(each, ast.Name))
        for name in from_above:
            if lookup(name.id, name) != lookup(name.id, function.body[0]):
                raise Left("a name in it means something else inside the test", name.id)

    def follow(self, follower: Follower) -> None:
        if self._parameter:
            follower.variable(self._parameter)
            if self._parameter.annotation:
                follower.uses.annotations.remove(self._parameter.annotation)

    def replace(self, making: Making) -> None:
        edit = self.case.result.edit
        edit("drop", self.given)
        if self._parameter:
            edit("drop", self._parameter)
        variable = self._parameter.arg if self._parameter and self.needs(self._parameter) else None
        edit("begin", self.case.function, *self.lines(making, variable))


def decorated_by(origin: Origin, known: Knowledge) -> list[Def]:
    """The tests that a patch decorates, itself or through their class."""
    outer = parent(origin.call)
    if not isinstance(outer, ast.ClassDef):
        return [outer] if isinstance(outer, Def) else []
    _, *bases = known.resolver.lineage(Class(outer))
    inherited = (each for base in bases if base for each in base.node.body)
    if None in bases or any((word_of(each) or "").startswith("test") for each in inherited):
        raise Left("it decorates a class that may inherit tests")
    if tests := [each for each in outer.body if isinstance(each, Def) and is_test(each)]:
        return tests
    raise Left("it is made outside any test or fixture")


def _passes_a_mock(decorator: ast.expr) -> bool:
    is_patch = made_by(decorator) in ("patch", "patch.object")
    return is_patch and isinstance(decorator, ast.Call) and not has_replacement(decorator)
