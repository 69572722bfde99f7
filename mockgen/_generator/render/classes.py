"""One mock class with its two views, ready for the templates."""

from __future__ import annotations

from dataclasses import replace

from ..model import (
    NONE,
    STR,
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
from .members import keyword_tuples, members_text
from .names import Names, Scope
from .prepared import ClassText, Members
from .views import Views


class _StoodIn(Name):
    pass


def class_text(mock: MockClass, names: Names, views: Views) -> ClassText:
    hidden = {member.name for member in mock.members}
    scope, view_scope = Scope(names, hidden), Scope(names, hidden, mock.target)
    stem = mock.name.removeprefix("Mock").strip("_")
    when, verify = names.fresh(f"_{stem}When"), names.fresh(f"_{stem}Verify")
    head = mock.target[0]
    if isinstance(head, Name) and head in (v.PROPERTY, *v.BINDINGS.values()):
        # The file needs the real one at run time, so the stand-in must go by another name.
        mock = replace(mock, target=(_StoodIn(head.module, head.name), *mock.target[1:]))
    target = scope.text(mock.target)
    quoted = (f'"{scope.text(subscript((each,), *mock.variables))}"' for each in (when, verify))
    members = [*mock.members, *([_constructor(mock.target)] if mock.is_transformed else [])]

    def seen_by(*visibilities: Visibility) -> Members:
        return members_text([each for each in members if each.visibility in visibilities], scope)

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
        _qualified(mock.target),
        mock.has_unknown_base,
        dict(keyword_tuples([m for m in mock.members if m.visibility != Visibility.VIEWS])),
        seen_by(Visibility.BOTH, Visibility.FORCED, Visibility.DOUBTED),
        seen_by(Visibility.RUN_TIME),
        seen_by(Visibility.CHECKER),
        [
            *views.of(mock, when, view_scope, stubs=True),
            *views.of(mock, verify, view_scope, stubs=False),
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
    is_for_checkers = any(isinstance(each, Name) and each.is_for_checkers for each in mock.target)
    pyright = ["reportGeneralTypeIssues"] * (mock.is_final or is_for_checkers)
    pyright += ["reportIncompatibleVariableOverride"] * mock.has_clashing_bases
    # The real ones take no subscript at run time, though their stand-ins do.
    if mock.variables and _qualified(mock.target).startswith(("builtins.", "array.")):
        pyright.append("reportIndexIssue")
    ty = ["subclass-of-final-class"] * mock.is_final
    ty += ["incompatible-method-override"] * mock.has_clashing_bases
    return ignoring(", ".join(mypy), ", ".join(pyright), ", ".join(ty))


def _constructor(target: Spelling) -> Member:
    declared: list[tuple[str, Spelling, str]] = [
        ("name", (STR, " | None"), "None"),
        ("unstubbed", (v.UNSTUBBED,), '"raise"'),
        ("spy", (*target, " | None"), "None"),
        ("snapshot", (v.BOOL,), "False"),
    ]
    parameters = [Parameter(n, Kind.POSITIONAL, t, t, default) for n, t, default in declared]
    texts = subscript(v.ITERABLE, (STR,))
    parameters.append(Parameter("extra", Kind.KEYWORD_ONLY, texts, texts, "()"))
    signature = Signature(tuple(parameters), NONE, NONE)
    return Method("__init__", "instance", signature, visibility=Visibility.CHECKER)
