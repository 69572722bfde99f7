"""A patch in a `with` statement."""

from __future__ import annotations

import ast

from ..context.case import Case, require_own_line
from ..find.marks import is_fixture, is_test
from ..find.origins import MOCKERS, made_by
from ..find.touches import MOCK_API
from ..find.uses import Follower, is_variable
from ..model import Code, Left, Ours
from ..resolve.scopes import block_of
from ..resolve.values import has_yield
from ..source import Def, call_of, parent, place, statement_of, word_of
from .forms import Form, Making

_EXPECTATIONS = ("raises", "warns", "assertRaises", "assertRaisesRegex", "assertLogs", "subTest")
_INERT = (
    *(ast.Assert, ast.Expr, ast.Name, ast.Constant, ast.Load, ast.keyword, ast.UnaryOp, ast.Not),
    *(ast.Compare, ast.Eq, ast.NotEq, ast.Is, ast.IsNot, ast.List, ast.Tuple, ast.Dict),
)


class WithItem(Form):
    """It becomes a plain `patch` if the block is the rest of the test."""

    def __init__(self, case: Case, item: ast.withitem, may_last: bool) -> None:
        super().__init__(case, item.context_expr, outlasts=False)
        self._item, self._block = item, statement_of(item)
        is_held = is_fixture(case.function) and has_yield(self._block)
        is_held |= may_last and is_test(case.function) and not case.is_called
        self.lasts = is_held and _is_the_rest(case, self._block)
        if not isinstance(self._block, ast.With):
            raise Left("it is set up in the middle of an expression")
        require_own_line(self._block.body[0])

    def follow(self, follower: Follower) -> None:
        if variable := self._item.optional_vars:
            if not is_variable(variable):
                raise Left("it is kept on an object")
            follower.variable(variable)

    def replace(self, making: Making) -> None:
        edit, written = self.case.result.edit, self._item.optional_vars
        is_stubbed = making.settings and making.subject != "apart"
        variable = written if is_stubbed or self.needs(written) else None
        if self.lasts:
            edit("unwrap", self._item, *self.lines(making, variable))
            return
        if self.case.must_last:
            raise Left(self.case.must_last)
        items = vars(self._block)["items"]
        is_late = making.settings or making.block is None
        for later in items[items.index(self._item) + 1 :] if is_late else ():
            made = later.context_expr
            if not (made_by(made) or word_of(getattr(made, "func", made)) in _EXPECTATIONS):
                raise Left("other code runs in its `with` before it could be stubbed", place(made))
        if making.block is None:
            self._require_plain_block()
            edit("replace", self._item, (Ours("scope"), "()"))
            edit("begin", self._block, *self.lines(making, variable))
            return
        name: Code | None = variable
        if is_stubbed and not name:
            name = self.case.known.speller.variable(making.name, self.given)
        edit("replace", self._item, (making.block, " as ", name) if name else making.block)
        if making.settings:
            edit("begin", self._block, *(each(name or "") for each in making.settings))

    def _require_plain_block(self) -> None:
        """A scope would end what else is patched inside it, and cannot stay open for a test."""
        for node in (each for line in vars(self._block)["body"] for each in ast.walk(line)):
            made, word = call_of(node), word_of(node) or ""
            is_patch = word in ("patch", "patch_value", "start", "enterContext")
            is_lasting = is_patch and made and not isinstance(parent(made), ast.withitem)
            if is_lasting or word in (*MOCKERS, "monkeypatch") or isinstance(node, ast.Yield):
                raise Left("its block starts something that has to outlast it", place(node))


def _is_the_rest(case: Case, block: ast.stmt) -> bool:
    outer = parent(block)
    later = block_of(block)[block_of(block).index(block) + 1 :]
    if not all(made_by(each.context_expr).startswith("patch") for each in vars(block)["items"]):
        return False
    if not all(_only_checks(case, each) for each in later):
        return False
    return _is_the_rest(case, outer) if isinstance(outer, ast.With) else isinstance(outer, Def)


def _only_checks(case: Case, statement: ast.stmt) -> bool:
    """Whether it runs none of the code under test, as a property or a generator would."""
    return all(_is_inert(case, each) for each in ast.walk(statement))


def _is_inert(case: Case, node: ast.AST) -> bool:
    if isinstance(node, ast.Call):
        return word_of(node.func) in {*MOCK_API, "call"}
    if isinstance(node, ast.Attribute):
        named = case.resolver.project.mentions(node.attr)
        return not any(isinstance(each, Def) and each.decorator_list for each in named)
    return isinstance(node, _INERT)
