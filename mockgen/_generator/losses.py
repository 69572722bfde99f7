"""Whether a plan would make files say less, as it does where a package is not installed."""

from __future__ import annotations

import ast
import re
from collections import Counter
from collections.abc import Iterator

from .._project.settings import Settings
from .plan import Plan
from .write.changes import PlannedFile
from .write.header import mocked_in


def degraded(plan: Plan, settings: Settings) -> list[str]:
    return [file.path for file in plan.files if file.is_outdated and _says_less(file, settings)]


def _says_less(file: PlannedFile, settings: Settings) -> bool:
    """A missing package does not always leave a warning, so the two texts are compared too."""
    if file.current is None:
        return False
    for mock, target in mocked_in(file.current):
        # A class of the project's own is gone only because someone has removed it.
        if mock not in file.mocks and not settings.has_package(target.partition(".")[0]):
            return True
    old, new = _anys(file.current), _anys(file.text)
    # A member that is new may say `Any` because its author did.
    if any(new[member] > count for member, count in old.items()):
        return True
    # An import that is never resolved, such as an optional one, must not stop every refresh.
    is_unresolved = any("cannot be resolved" in warning for warning in file.warnings)
    return is_unresolved and (new.total() > old.total() or not old.keys() <= new.keys())


def _anys(text: str) -> Counter[tuple[str, str]]:
    """How often each member, alias and class heading says `Any`."""
    try:
        tree = ast.parse(text)
    except (SyntaxError, ValueError):  # as after a merge conflict
        return Counter()
    counts: Counter[tuple[str, str]] = Counter()
    for owner, name, node in _members(tree, ""):
        counts[owner, name] += len(re.findall(r"\bAny\b", ast.unparse(node)))
    return counts


def _members(parent: ast.AST, owner: str) -> Iterator[tuple[str, str, ast.AST]]:
    for node in ast.iter_child_nodes(parent):
        match node:
            case ast.ClassDef(name):
                yield from ((name, "", base) for base in node.bases)
                yield from _members(node, name)
            case ast.FunctionDef(name) | ast.AsyncFunctionDef(name):
                yield owner, name, node
            case ast.AnnAssign(ast.Name(name)) | ast.Assign([ast.Name(name)]):
                yield owner, name, node
            case ast.If():
                yield from _members(node, owner)
