"""One mock class with its two views, as lines that are ready for the template."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ..model import (
    NONE,
    Kind,
    Member,
    Method,
    MockClass,
    Name,
    Parameter,
    Signature,
    Spelling,
    Visibility,
    subscript,
)
from . import vocabulary as v
from .functions import ignoring
from .members import Paragraph, paragraphs
from .names import Names, Scope
from .views import view_lines


class _StoodIn(Name):
    pass


@dataclass(frozen=True)
class View:
    heading: str
    lines: list[str]


@dataclass(frozen=True)
class ClassText:
    """`evaluated` are the names in the bases, which must exist at run time."""

    name: str
    aliases: tuple[str, ...]
    bases: list[str]
    evaluated: list[str]
    comment: str
    summary: str
    members: list[Paragraph]
    run_time_members: list[Paragraph]
    checker_members: list[Paragraph]
    views: list[View]


def class_text(mock: MockClass, names: Names) -> ClassText:
    hidden = {member.name for member in mock.members}
    scope, view_scope = Scope(names, hidden), Scope(names, hidden, mock.target)
    stem = mock.name.removeprefix("Mock").strip("_")
    when, verify = names.fresh(f"_{stem}When"), names.fresh(f"_{stem}Verify")
    head = mock.target[0]
    if isinstance(head, Name) and head in (v.PROPERTY, *v.BINDINGS.values()):
        # The file needs the real one at run time, so the stand-in must go by another name.
        mock = replace(mock, target=(_StoodIn(head.module, head.name), *mock.target[1:]))
    target = scope.text(mock.target)
    quoted = (f'"{scope.text(subscript((view,), *mock.variables))}"' for view in (when, verify))
    generic = f"({scope.text(subscript(v.GENERIC, *mock.variables))})" if mock.variables else ""
    members = [*mock.members, *([_constructor(mock.target)] if mock.is_transformed else [])]

    def seen_by(*visibilities: Visibility) -> list[Paragraph]:
        return paragraphs([each for each in members if each.visibility in visibilities], scope)

    marks = [["_mockgen_incomplete = True"]] if mock.has_unknown_base else []
    return ClassText(
        mock.name,
        mock.aliases,
        [
            f"{names.local(v.MOCK)}[{', '.join([target, *quoted])}]",
            target,
            *(["frozen=True"] if mock.is_frozen else []),
        ],
        [scope.name(piece) for piece in mock.target if not isinstance(piece, str)],
        _comment(mock),
        f"A mock of `{_qualified(mock.target)}`.",
        marks + seen_by(Visibility.BOTH, Visibility.FORCED, Visibility.DOUBTED),
        seen_by(Visibility.RUN_TIME),
        seen_by(Visibility.CHECKER),
        [
            View(when + generic, view_lines(mock.members, view_scope, stubs=True)),
            View(verify + generic, view_lines(mock.members, view_scope, stubs=False)),
        ],
    )


def _qualified(target: Spelling) -> str:
    outer = target[0]
    assert isinstance(outer, Name)
    inner = (piece for piece in target if isinstance(piece, str) and piece.startswith("."))
    return f"{outer.module}.{outer.name}{''.join(inner)}"


def _comment(mock: MockClass) -> str:
    mypy = ["misc"] * (mock.is_final or mock.has_clashing_bases)
    mypy += ["override"] * mock.has_clashing_bases
    pyright = ["reportGeneralTypeIssues"] * mock.is_final
    pyright += ["reportIncompatibleVariableOverride"] * mock.has_clashing_bases
    # The real ones take no subscript at run time, though their stand-ins do.
    if mock.variables and _qualified(mock.target).startswith(("builtins.", "array.")):
        pyright.append("reportIndexIssue")
    ty = ["subclass-of-final-class"] * mock.is_final
    ty += ["incompatible-method-override"] * mock.has_clashing_bases
    return ignoring(", ".join(mypy), ", ".join(pyright), ", ".join(ty))


def _constructor(target: Spelling) -> Member:
    declared: list[tuple[str, Spelling, str]] = [
        ("name", (v.STR, " | None"), "None"),
        ("unstubbed", (v.UNSTUBBED,), '"raise"'),
        ("spy", (*target, " | None"), "None"),
        ("snapshot", (v.BOOL,), "False"),
    ]
    parameters = tuple(Parameter(n, Kind.POSITIONAL, t, t, default) for n, t, default in declared)
    signature = Signature(parameters, NONE, NONE)
    return Method("__init__", "instance", signature, visibility=Visibility.CHECKER)
