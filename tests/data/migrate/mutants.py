"""A pytest plugin that runs a suite once for each way of breaking `kiosk`, and says what fails.

Each mutant is one small change to the body of one function.
"""

import ast
import copy
import inspect
import json
from pathlib import Path

from _pytest.runner import runtestprotocol
from kiosk import backup, deploy, office, system, till

FUNCTIONS = [
    *(each for module in (backup, deploy, office) for each in vars(module).values()),
    *vars(till.Till).values(),
    till.each,
    system.slug,
    system.Printer.receipt,
]


def changes(node):
    """The other things that a node could have been."""
    match node:
        case ast.Expr():
            yield ast.Pass()
            yield ast.If(ast.Constant(True), [node, node], [])
        case ast.Return(value) | ast.Assign(_, value) if not isinstance(value, ast.Constant):
            yield ast.If(ast.Constant(True), [ast.Expr(value), node], [])
        case ast.If(test, body, others):
            yield ast.If(ast.UnaryOp(ast.Not(), test), body, others)
        case ast.Constant(bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(int(value) | str(value)):
            yield ast.Constant(value + type(value)(1))
        case ast.Await(value):
            yield value
        case ast.Call(ast.Name("run"), [command]) if "tar" not in ast.unparse(command):
            yield ast.parse("backup.backup('from another module')", mode="eval").body
    if isinstance(node, ast.Call) and node.keywords:
        yield ast.Call(node.func, node.args, node.keywords[1:])
    if isinstance(node, ast.Call) and node.args[1:]:
        yield ast.Call(node.func, node.args[::-1], node.keywords)
    if isinstance(body := getattr(node, "body", None), list) and body[1:]:
        yield type(node)(**{**vars(node), "body": [body[1], body[0], *body[2:]]})


def replaced(tree, index, new):
    tree = copy.deepcopy(tree)
    old = list(ast.walk(tree))[index]

    class Swap(ast.NodeTransformer):
        def visit(self, node):
            return copy.deepcopy(new) if node is old else self.generic_visit(node)

    return ast.unparse(ast.fix_missing_locations(Swap().visit(tree)))


def mutants():
    for function in dict.fromkeys(filter(inspect.isfunction, FUNCTIONS)):
        if function is system.run:
            continue
        tree = ast.parse(inspect.cleandoc("\n" + inspect.getsource(function)))
        for index, node in enumerate(ast.walk(tree)):
            for new in changes(node) if node is not tree else ():
                text = replaced(tree, index, new)
                scope = {}
                exec(text, function.__globals__, scope)
                yield function, text, scope[function.__name__].__code__


def failing(items):
    followers = [*items[1:], None]
    return [
        item.nodeid.partition("/")[2]
        for item, following in zip(items, followers, strict=True)
        if not all(each.passed for each in runtestprotocol(item, False, following))
    ]


def pytest_runtestloop(session):
    items = session.items
    failures = {"": failing(items)}
    for function, text, code in mutants():
        real, function.__code__ = function.__code__, code
        failures[text] = failing([each for each in items if uses(each, function)])
        function.__code__ = real
    Path("failures.json").write_text(json.dumps(failures))
    return True


def uses(item, function):
    """To save time, a mutant gets only the tests that name it or what calls it."""
    callers = {"backup": "deploy_with_backup", "slug": "receipt", "__init__": "Till"}
    name = function.__name__
    return f"{callers.get(name, name)}(" in inspect.getsource(item.function)
