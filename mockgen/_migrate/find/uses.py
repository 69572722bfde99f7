"""Following a mock through variables, attributes of `self` and fixtures, to all its uses."""

import ast
from dataclasses import dataclass, field

from ..model import Left
from ..resolve import scopes
from ..resolve.resolver import Resolver
from ..resolve.values import Class
from ..source import (
    Def,
    ancestors,
    is_read,
    literal,
    parent,
    place,
    position,
    source_of,
    statement_of,
)
from .marks import fixture_name, is_fixture
from .suite import Suite

SHARED_NAME = "its name also holds something else"


@dataclass
class Uses:
    """`reads` are the expressions that give the mock. `annotations` say what it is."""

    reads: list[ast.expr] = field(default_factory=list)
    annotations: list[ast.expr] = field(default_factory=list)


class Follower:
    def __init__(self, suite: Suite, resolver: Resolver) -> None:
        self._suite = suite
        self._resolver = resolver
        self._seen: set[ast.AST] = set()
        self.uses = Uses()

    def value(self, node: ast.expr) -> None:
        """An expression that gives the mock."""
        taker = parent(node)
        if isinstance(taker, ast.Assign | ast.AnnAssign) and taker.value is node:
            targets = taker.targets if isinstance(taker, ast.Assign) else [taker.target]
            if all(map(is_variable, targets)):
                for target in targets:
                    self.variable(target)
                return
        functions = scopes.functions_around(node)
        if isinstance(taker, ast.Return | ast.Yield) and is_fixture(functions[0]):
            self._fixture(functions[0], taker)
        elif not isinstance(taker, ast.Expr):
            self.uses.reads.append(node)

    def variable(self, binding: ast.AST) -> None:
        """A name, a parameter or an attribute of `self` that is given the mock."""
        if binding in self._seen:
            return
        self._seen.add(binding)
        holder = binding if isinstance(binding, ast.arg) else parent(binding)
        if annotation := getattr(holder, "annotation", None):
            self.uses.annotations.append(annotation)
        for read in self.reads_of(binding):
            self.value(read)

    def reads_of(self, binding: ast.AST) -> list[ast.expr]:
        if isinstance(binding, ast.Attribute):
            return self._attribute_reads(binding)
        return reads_in_scope(binding)

    def _attribute_reads(self, stored: ast.Attribute) -> list[ast.expr]:
        cls = scopes.class_around(stored)
        if cls is None:
            raise Left("it is kept on an object", place(stored))
        bases = (each.node for each in self._resolver.lineage(Class(cls)) if each)
        family = [*bases, *self._suite.subclasses(cls)]
        nodes = [
            node
            for source in dict.fromkeys(map(source_of, family))
            for node in source.named(stored.attr)
            if isinstance(node, ast.Attribute) and is_variable(node) and node is not stored
            if any(scopes.is_within(node, each) for each in family)
        ]
        for node in nodes:
            if not is_read(node):
                raise Left(SHARED_NAME, place(node))
        return [*nodes]

    def _fixture(self, fixture: Def, giver: ast.AST) -> None:
        for other in scopes.own_nodes(fixture):
            if type(other) is type(giver) and other is not giver and vars(other)["value"]:
                raise Left("its fixture also gives something else", place(other))
        if fixture.returns:
            self.uses.annotations.append(fixture.returns)
        name = fixture_name(fixture)
        renamed = (vars(e).get("asname") for e in self._resolver.project.mentions(fixture.name))
        names, takers = {name, fixture.name, *renamed}, {}
        for test in self._suite.tests_of(fixture):
            for function in self._suite.company(test):
                for parameter in scopes.parameters_of(function):
                    is_asked = parameter.arg in names
                    if is_asked and self._suite.fixture_for(parameter, test) is fixture:
                        takers[parameter] = function
        for parameter, function in takers.items():
            for test in self._suite.tests_of(function):
                if self._suite.fixture_for(parameter, test) is not fixture:
                    raise Left("its fixture is overridden for some tests", place(test))
            self.variable(parameter)
        for node in self._resolver.project.mentions(name):
            is_unseen = isinstance(node, ast.arg) and node not in takers
            if is_unseen and isinstance(node, ast.arg) and self._suite.fixture_for(node) is fixture:
                self.variable(node)  # of a fixture that no test asks for
        self._refuse_asking_by_text(name)

    def _refuse_asking_by_text(self, name: str) -> None:
        for source in self._suite.files:
            if any(source.named(each) for each in ("getfixturevalue", "lazy_fixture", "lf")):
                for node in ast.walk(source.tree):
                    if literal(node) == name and "usefixtures" not in ast.unparse(parent(node)):
                        raise Left("its fixture is asked for by a string", place(node))


def is_variable(node: ast.AST) -> bool:
    match node:
        case ast.Name() | ast.Attribute(ast.Name("self")):
            return True
    return False


def reads_in_scope(binding: ast.AST) -> list[ast.expr]:
    """With several bindings, each read must plainly follow one of them."""
    word = binding.arg if isinstance(binding, ast.arg) else vars(binding)["id"]
    scope = scopes.scope_of(binding)
    if isinstance(loop := parent(binding), ast.comprehension):
        inside = ast.walk(parent(loop))
        return [e for e in inside if isinstance(e, ast.Name) and e.id == word and is_read(e)]
    if not isinstance(scope, Def):
        raise Left("it is made outside any test or fixture")
    for node in ast.walk(scope):
        if isinstance(node, ast.Global | ast.Nonlocal) and word in node.names:
            raise Left(SHARED_NAME, place(node))
    written = sorted(scopes.bindings_in(scope)[word], key=position)
    bindings = [each for each in written if not isinstance(parent(each), ast.comprehension)]
    reads: list[ast.expr] = []
    for node in source_of(binding).named(word):
        if not (isinstance(node, ast.Name) and is_read(node) and _owner(node, word) is scope):
            continue
        if _is_a_loops_own(node):
            continue
        earlier = [each for each in bindings if _bound_at(each) < position(node)]
        if len(bindings) > 1 and not (earlier and _plainly_follows(node, earlier[-1], scope)):
            raise Left(SHARED_NAME, place(node))
        if len(bindings) == 1 or earlier[-1] is binding:
            reads.append(node)
    return sorted(reads, key=position)


def _is_a_loops_own(name: ast.Name) -> bool:
    loops = (loop for each in ancestors(name) for loop in vars(each).get("generators", ()))
    return any(vars(each).get("id") == name.id for loop in loops for each in ast.walk(loop.target))


def _owner(node: ast.AST, word: str) -> ast.AST | None:
    bindings = scopes.lookup(word, node)
    return scopes.scope_of(bindings[0]) if bindings else None


def _bound_at(binding: ast.AST) -> tuple[int, int]:
    """An assignment binds only once its value has been worked out."""
    statement = parent(binding)
    if isinstance(statement, ast.Assign | ast.AnnAssign):
        return statement.end_lineno or 0, statement.end_col_offset or 0
    return position(binding)


def _plainly_follows(read: ast.AST, binding: ast.AST, scope: ast.AST) -> bool:
    between = [
        e
        for e in ancestors(read)
        if scopes.is_within(e, scope) and not scopes.is_within(binding, e)
    ]
    if any(isinstance(each, Def | ast.Lambda | ast.For | ast.While) for each in between):
        return False
    if isinstance(binding, ast.arg):
        return True
    statement = statement_of(binding)
    while isinstance(outer := parent(statement), ast.With):
        statement = outer
    return any(scopes.is_within(read, each) for each in scopes.block_of(statement))
