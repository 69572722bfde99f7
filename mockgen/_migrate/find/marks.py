"""What pytest and unittest make of one function, by its name, decorators and marks."""

import ast

from ..resolve.scopes import decorators_of, own_nodes, scope_of
from ..resolve.values import has_yield
from ..source import (
    Def,
    ancestors,
    call_of,
    kept_on_node,
    keyword,
    literal,
    position,
    source_of,
    word_of,
)

SET_UP = ("setUp", "asyncSetUp", "setup_method", "setup_function")
TEAR_DOWN = ("tearDown", "asyncTearDown", "teardown_method", "teardown_function")
AROUND = (*SET_UP, *TEAR_DOWN, "setUpClass", "setup_class", "setUpModule", "setup_module")


def is_fixture(function: Def) -> bool:
    return "fixture" in decorators_of(function)


@kept_on_node
def is_test(function: Def) -> bool:
    is_visible = not any(isinstance(each, Def) for each in ancestors(function))
    return function.name.startswith("test") and is_visible and not is_fixture(function)


def sets_up(function: Def) -> bool:
    """Whether its stubs may go unused."""
    return is_fixture(function) or function.name in SET_UP


def fixture_option(function: Def, name: str) -> object:
    """None if it is not given, and `...` if it is no constant."""
    calls = (each for each in function.decorator_list if isinstance(each, ast.Call))
    given = (keyword(each, name) for each in calls if word_of(each.func) == "fixture")
    return next((literal(each) for each in given if each), None)


def fixture_name(function: Def) -> str:
    name = fixture_option(function, "name")
    return name if isinstance(name, str) else function.name


def _marks(function: Def, name: str) -> list[ast.Call]:
    """On a function, its classes or its module."""
    marks = filter(None, map(call_of, source_of(function).named(name)))
    holders = {function, *ancestors(function)}
    return [mark for mark in marks if scope_of(mark) in holders]


@kept_on_node
def parametrized(function: Def) -> set[str]:
    names = (mark.args[0] for mark in _marks(function, "parametrize") if mark.args)
    texts = (str(literal(each)) for written in names for each in ast.walk(written))
    return {name.strip() for text in texts for name in text.split(",")}


@kept_on_node
def asked_by_name(function: Def) -> list[str]:
    marks = [*_marks(function, "usefixtures"), *_marks(function, "getfixturevalue")]
    return [name for mark in marks for each in mark.args if isinstance(name := literal(each), str)]


@kept_on_node
def teardown_of(function: Def) -> list[ast.AST]:
    """The parts of a fixture or a method that run after the test."""
    if function.name in TEAR_DOWN:
        return [function]
    later: list[ast.AST] = [
        node
        for node in ast.walk(function)
        if isinstance(node, ast.Call) and word_of(node.func) in ("addCleanup", "addfinalizer")
    ]
    if has_yield(function):
        pause = next(e for e in own_nodes(function) if isinstance(e, ast.Yield | ast.YieldFrom))
        statements = (each for each in own_nodes(function) if isinstance(each, ast.stmt))
        later += (each for each in statements if position(each) > position(pause))
        blocks = (each for each in ancestors(pause) if isinstance(each, ast.With | ast.AsyncWith))
        later += (item.context_expr for block in blocks for item in block.items)
    return later
