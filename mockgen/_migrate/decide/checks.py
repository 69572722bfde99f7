"""The `assert_…` methods and the assertions on counts, as `verify`."""

import ast
from collections.abc import Iterator
from inspect import Parameter

from ..context.case import Case, require_own_line
from ..context.member import Member, Use
from ..find.origins import api_name, made_by
from ..find.touches import RESULT
from ..model import Block, Code, Left, Line, Ours, call
from ..resolve.values import fits
from ..source import call_of, keyword, literal, parent, place, source_of, statement_of, word_of

_COUNTS = {"assert_called": (1, None), "assert_called_once": (1, 1), "assert_not_called": (0, 0)}
_AWAITS = {
    "assert_any_await": "assert_any_call",
    "assert_has_awaits": "assert_has_calls",
    "await_args": "call_args",
    "await_args_list": "call_args_list",
    "await_count": "call_count",
}


def plain_word(word: str) -> str:
    """A call of an async mock counts once it is awaited, so we have one word for the two."""
    return _AWAITS.get(word, word.replace("awaited", "called"))


class Checker:
    """Converts one statement about a member, if it is a check that `verify` can make."""

    def __init__(self, case: Case, member: Member, use: Use, taken: ast.Attribute) -> None:
        self._case = case
        self._member = member
        self._use = use
        self._taken = taken
        self._statement = statement_of(taken)

    def convert(self) -> bool:
        word, statement = plain_word(self._taken.attr), self._statement
        lines: list[Line] = []
        if (made := call_of(self._taken)) and parent(made) is statement:
            lines = self._method(word, made) if isinstance(statement, ast.Expr) else []
        elif (said := _claim(statement)) is not None:
            lines = self._assertion(word, *said)
        if lines:
            require_own_line(statement)
            self._case.result.edit("replace", statement, *lines)
        return bool(lines)

    def _method(self, word: str, made: ast.Call) -> list[Line]:
        has_arguments = bool(made.args or made.keywords)
        if word in _COUNTS and not has_arguments:
            return [self._count(*_COUNTS[word])]
        if word == "reset_mock" and not (has_arguments or self._use.is_chain):
            return [call(Ours("clear_calls"), self._use.code)]
        if word == "assert_called_once_with":
            takes_none = len(self._member.signature.parameters) == self._member.hides_self
            if takes_none and not has_arguments:
                return [self._count(1, 1)]
            return [call(Ours("verify"), self._naming(made), "only=True")]
        if word == "assert_called_with":
            return [self._last(made)]
        if word == "assert_any_call":
            return [self._some(made)]
        return self._has_calls(made) if word == "assert_has_calls" else []

    def _has_calls(self, made: ast.Call) -> list[Line]:
        wanted = _listed_calls(made.args[0]) if made.args else None
        is_any_order = literal(keyword(made, "any_order")) is True
        if wanted and (len(wanted) == 1 or (is_any_order and _differ(wanted))):
            return [self._some(each) for each in wanted]
        if wanted and self._case.evidence.is_of_a_run:  # this asks for more, which a run can try
            return [self._count(len(wanted), len(wanted)), *self._in_order(wanted)]
        raise Left("assert_has_calls asks for an unbroken run of calls", place(made))

    def _in_order(self, wanted: list[ast.Call]) -> list[Line]:
        steps = tuple(call(Ours("verify"), self._naming(each)) for each in wanted)
        return [Block(("with ", Ours("in_order"), "():"), steps)] if steps else []

    def _assertion(
        self, word: str, tested: ast.expr, relation: str, other: ast.expr | None
    ) -> list[Line]:
        if tested is not self._taken:
            if other is not self._taken or relation != "==":
                return []
            other = tested
        if word == "called" and other is None:
            return [self._count(1, None) if relation == "true" else self._count(0, 0)]
        if other is None:
            return []
        if word == "call_count":
            return self._compared_count(relation, other)
        if word == "call_args" and relation == "==" and (last := _as_call(other)):
            return [self._last(last)]
        wanted = _listed_calls(other)
        is_list = word == "call_args_list" or (word == "mock_calls" and self._member.is_spy)
        if not is_list or relation != "==" or wanted is None:
            return []
        if len(wanted) == 1:
            return self._method("assert_called_once_with", wanted[0])
        return [self._count(len(wanted), len(wanted)), *self._in_order(wanted)]

    def _compared_count(self, relation: str, other: ast.expr) -> list[Line]:
        number = literal(other)
        if type(number) is not int:
            return []
        if relation == "==":
            return [self._count(number, number)]
        least = number + (relation == ">")
        return [self._count(least, None)] if relation in (">", ">=") and least else []

    def _count(self, low: int, high: int | None) -> Code:
        self._member.counts.append((self._statement, low))
        times = [] if low == high == 1 else [f"{'times' if low == high else 'at_least'}={low}"]
        return call(Ours("verify"), self._use.whole, *times)

    def _last(self, made: ast.Call) -> Code:
        """`verify_last` takes no chain, so there the call has to be the only one."""
        path = self._member.path
        if self._use.is_chain or (path[1:] and path[0] != RESULT and not self._member.is_open):
            return call(Ours("verify"), self._naming(made), "only=True")
        return call(Ours("verify_last"), self._naming(made))

    def _some(self, made: ast.Call) -> Code:
        return call(Ours("verify"), self._naming(made), "at_least=1")

    def _naming(self, made: ast.Call) -> Code:
        """The lambda for a call with these arguments."""
        member, result = self._member, self._case.result
        member.reads_arguments = True
        member.counts.append((self._statement, 1))
        if not fits(member.signature, made, member.hides_self):
            self._case.evidence.doubt("it is checked for arguments that may not fit", place(made))
        elif name := _optional_and_open(member, made):
            raise Left("ANY demands an argument that has a default, and we cannot tell", name)
        replacements = (self._case.known.replacements.get(each, ()) for each in self._case.company)
        patched = {target.name for own in replacements for _, target in own if target.value}
        written = [*made.args, *(each.value for each in made.keywords)]
        for node in (each for argument in written for each in ast.walk(argument)):
            if isinstance(node, ast.Await | ast.NamedExpr | ast.Yield) or word_of(node) == "super":
                raise Left("an argument of its check cannot go into a lambda", place(node))
            if word_of(node) in patched and (call_of(node) or isinstance(node, ast.Attribute)):
                self._case.evidence.doubt("an argument of its check calls a mock", place(node))
        for node in (each for argument in written for each in _matchers_in(argument)):
            result.edit("replace", node, (Ours("arg"), ".any()"))
        receiver: list[Code] = [(Ours("arg"), ".any()")] if member.hides_self else []
        listed = (("*", a.value) if isinstance(a, ast.Starred) else a for a in made.args)
        named = ((f"{k.arg}=" if k.arg else "**", k.value) for k in made.keywords)
        return ("lambda: ", call(self._use.code, *receiver, *listed, *named))


def _optional_and_open(member: Member, made: ast.Call) -> str | None:
    """Our matchers see the default where the caller passed nothing."""
    args = [each for each in made.args if not isinstance(each, ast.Starred)]
    named = {each.arg: each.value for each in made.keywords if each.arg}
    bound = member.signature.bind_partial(*[None] * member.hides_self, *args, **named)
    for name, value in bound.arguments.items():
        has_default = member.signature.parameters[name].default is not Parameter.empty
        if has_default and api_name(value) == "ANY":
            return name
    return None


def _matchers_in(node: ast.expr) -> Iterator[ast.expr]:
    """Anywhere else, `ANY` still works through its `==`."""
    if api_name(node) == "ANY":
        yield node
    elif isinstance(node, ast.List | ast.Tuple | ast.Dict):
        for item in node.values if isinstance(node, ast.Dict) else node.elts:
            yield from _matchers_in(item)


def _as_call(node: ast.expr) -> ast.Call | None:
    """A record equals `call(...)`, and also a list or a tuple of its args and kwargs."""
    match vars(node).get("elts"):
        case [ast.Tuple(args), *named] if all(map(_has_words, named)) and len(named) < 2:
            pairs = (pair for each in named for pair in zip(each.keys, each.values, strict=True))
            made = ast.Call(node, args, [ast.keyword(key.value, value) for key, value in pairs])
            vars(made).update(lineno=node.lineno, source=source_of(node))
            return made
    return node if isinstance(node, ast.Call) and made_by(node) == "call" else None


def _has_words(node: ast.expr) -> bool:
    return isinstance(node, ast.Dict) and all(str(literal(e)).isidentifier() for e in node.keys)


def _listed_calls(node: ast.expr) -> list[ast.Call] | None:
    if not isinstance(node, ast.List):
        return None
    found = [made for each in node.elts if (made := _as_call(each))]
    return found if len(found) == len(node.elts) else None


def _differ(wanted: list[ast.Call]) -> bool:
    """Whether no one call can match two of these, as their first arguments show."""
    first = {literal(each.args[0]) if each.args else ... for each in wanted}
    return len(first - {...}) == len(wanted)


_RELATIONS = {ast.Eq: "==", ast.Gt: ">", ast.GtE: ">="}


def _claim(statement: ast.stmt) -> tuple[ast.expr, str, ast.expr | None] | None:
    """What an assertion with no message says: a value, a relation, and maybe another value."""
    match statement:
        case ast.Assert(ast.UnaryOp(ast.Not(), tested), None):
            return tested, "false", None
        case ast.Assert(ast.Compare(tested, [ast.Is()], [ast.Constant(bool(truth))]), None):
            return tested, "true" if truth else "false", None
        case ast.Assert(ast.Compare(tested, [relation], [other]), None):
            return tested, _RELATIONS.get(type(relation), ""), other
        case ast.Assert(tested, None):
            return tested, "true", None
        case ast.Expr(ast.Call(ast.Attribute(ast.Name("self"), "assertEqual"), [one, other], [])):
            return one, "==", other
        case ast.Expr(ast.Call(ast.Attribute(ast.Name("self"), word), [tested], [])):
            truths = {"assertTrue": "true", "assertFalse": "false"}
            return (tested, truths[word], None) if word in truths else None
    return None
