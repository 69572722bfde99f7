"""The top of a file: imports, type variables, and what takes their place at run time."""

from __future__ import annotations

from ..model import Name, Variable
from . import vocabulary as v
from .functions import ignoring
from .names import Names, Scope, parts_of

_STANDARD = frozenset({"builtins", "collections.abc", "contextlib", "types", "typing"})
_INTERNAL = ignoring(pyright="reportAttributeAccessIssue")


def declare_variables(names: Names) -> list[str]:
    """Each comes after those that its default mentions."""
    scope = Scope(names)
    lines: dict[str, str] = {}

    def declare(local: str, variable: Variable) -> None:
        for part in parts_of(variable):
            if isinstance(part, Variable):
                declare(scope.name(part), part)
        arguments = [f'"{local}"', *map(scope.text, variable.constraints)]
        arguments += [f"bound={scope.text(variable.bound)}"] if variable.bound else []
        arguments += [f"default={scope.text(variable.default)}"] if variable.default else []
        # Before Python 3.13, those of `typing` take no default.
        maker = scope.name(Name("typing_extensions", variable.kind))
        lines.setdefault(local, f"{local} = {maker}({', '.join(arguments)})")

    for local, symbol in sorted(names.used.items()):
        if isinstance(symbol, Variable):
            declare(local, symbol)
    return list(lines.values())


def stand_ins(names: Names, evaluated: set[str]) -> list[list[str]]:
    imported = [
        f"from {v.RUNTIME} import record_overload as {local}"
        for local, symbol in sorted(names.used.items())
        if symbol == v.OVERLOAD
    ]
    lines = []
    for local in sorted(evaluated):
        symbol = names.used[local]
        if isinstance(symbol, Variable):
            lines.append(f'{local} = {names.local(v.TYPE_VARIABLE)}("{local}")')
        else:
            lines.append(f'{local} = {names.local(v.STAND_IN)}("{symbol.module}", "{symbol.name}")')
    return [group for group in (imported, lines) if group]


def imports(names: Names, evaluated: set[str], *, at_run_time: bool) -> list[list[str]]:
    """One name a line, so that a new one is a one-line diff. The groups are ours and the user's."""
    groups: tuple[list[str], list[str], list[str]] = ([], [], [])
    imported = [
        (s.module, s.name, local, s) for local, s in names.used.items() if isinstance(s, Name)
    ]
    for module, name, local, symbol in sorted(imported, key=lambda each: each[:3]):
        is_builtin = module == "builtins" and local not in evaluated and not name.startswith("_")
        if (is_builtin and local == name) or at_run_time != (is_builtin or symbol in v.AT_RUN_TIME):
            continue
        is_standard = module in _STANDARD or module == "typing_extensions"
        group = groups[0 if is_standard else 1 if module == v.RUNTIME else 2]
        alias = f" as {local}" if local != name else ""
        comment = _INTERNAL * symbol.is_internal
        group.append(f"from {module} import {name}{alias}{comment}")
    return [group for group in groups if group]
