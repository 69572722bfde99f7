"""Which statements give a name its meaning, in a module or a class."""

from __future__ import annotations

import ast
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .mentions import FUNCTIONS, Dotted, Function, declared_type
from .statements import assigned, filled, flattened, inner


class Imported(NamedTuple):
    """`path` is empty for the module itself."""

    module: str
    path: Dotted = ()


class Inferred(NamedTuple):
    """An attribute, as `self.x`, that takes its type from an assignment in this method."""

    attribute: Dotted
    function: Function


Binding = Imported | Inferred | ast.AST
Bindings = dict[str, list[Binding]]
STAR = "*"


def of_block(block: Iterable[ast.AST], package: str) -> Bindings:
    """`package` is what a relative import starts from."""
    found: Bindings = defaultdict(list)
    for name, binding in _bound(block, package):
        found[name].append(binding)
    return dict(found)


def of_class(node: ast.ClassDef, package: str) -> Bindings:
    """The first assignment settles an attribute's type, unless it assigns None."""
    found = of_block(node.body, package)
    settled = {name for name, (first, *_) in found.items() if not _leaves_open(first)}
    written = [each for bindings in found.values() for each in bindings]
    for function in (each for each in written if isinstance(each, FUNCTIONS)):
        receiver = [each.arg for each in (*function.args.posonlyargs, *function.args.args)][:1]
        for statement in flattened(function):
            for *holder, name in assigned(statement):
                if receiver and holder == receiver and name not in settled:
                    binding = declared_type(statement) or Inferred((*holder, name), function)
                    found.setdefault(name, []).append(binding)
                    settled.update([] if _leaves_open(statement) else [name])
    return found


def _leaves_open(binding: Binding) -> bool:
    value = binding.value if isinstance(binding, ast.Assign) else None
    return isinstance(value, ast.Constant) and value.value is None


def imports_within(node: ast.AST, package: str) -> Bindings:
    imports = (each for each in flattened(node) if isinstance(each, (ast.Import, ast.ImportFrom)))
    return of_block(imports, package)


def _bound(block: Iterable[ast.AST], package: str) -> Iterator[tuple[str, Binding]]:
    for node in block:
        if isinstance(node, ast.Import):
            for alias in node.names:
                top = alias.name.partition(".")[0]
                yield alias.asname or top, Imported(alias.name if alias.asname else top)
        elif isinstance(node, ast.ImportFrom):
            module = _absolute(node, package)
            for alias in node.names:
                yield alias.asname or alias.name, Imported(module, (alias.name,))
        elif isinstance(node, (*FUNCTIONS, ast.ClassDef)):
            yield node.name, node
        else:
            yield from ((p[0], node) for p in (*assigned(node), *filled(node)) if len(p) == 1)
            yield from _bound(inner(node), package)


def _absolute(node: ast.ImportFrom, package: str) -> str:
    parts = package.split(".")
    start = parts[: len(parts) + 1 - node.level] if node.level else []
    return ".".join(filter(None, [*start, node.module]))
