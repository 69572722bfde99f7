"""The rules for a mock that the code used in a way in which the real thing cannot be used."""

from __future__ import annotations

import os
from collections.abc import Iterator

from .._observe import Mock, Place, Run, Use
from .._project.errors import shown
from .codes import Finding
from .names import mock_name, real_name


def _uses_by_code(run: Run) -> Iterator[tuple[Mock, Use]]:
    mocks = run.mocks.values()
    return ((mock, use) for mock in mocks for use in mock.uses if use.place.role == "code")


def _shown(place: Place) -> str:
    return f"{shown(place.file).replace(os.sep, '/')}:{place.line}"


def refused_calls(run: Run) -> Iterator[Finding]:
    for _, use in _uses_by_code(run):
        if use.refusal:
            message = f"{real_name(use.real)}({use.call}): {use.refusal}"
            yield Finding("refused-call", message, *use.place[:2], (use.test,))


def missing_members(run: Run) -> Iterator[Finding]:
    for _, use in _uses_by_code(run):
        if use.is_missing:
            message = f"{real_name(use.real)} has no member {use.name}"
            place = use.place
            if use.real and use.real.source == "spec" and use.stub:  # the spec may be what is wrong
                message = f"the spec {message}, which {_shown(place)} uses"
                place = use.stub
            yield Finding("missing-member", message, *place[:2], (use.test,))


def wrong_answers(run: Run) -> Iterator[Finding]:
    for mock, use in _uses_by_code(run):
        if use.ruled_out_by and use.stub and use.stub.role == "test":
            is_named = use.real and use.real.name != "Callable"
            name = real_name(use.real) if is_named else mock_name(run, mock)
            name += f".{use.name}" if use.name else ""
            given = use.type.rpartition(".")[2]
            message = f"{name} gives {use.ruled_out_by}, but the mock gave {given}"
            if use.ruled_out_by.startswith(f"{given}["):
                message = f"{name} gives {use.ruled_out_by}, and the mock's {given} does not fit"
            yield Finding("wrong-answer", message, *use.stub[:2], (use.test,))


def missed_patches(run: Run) -> Iterator[Finding]:
    for patch in run.patches:
        for place, test in patch.misses:
            message = f"{patch.target} was patched, but {_shown(place)} ran the real one"
            yield Finding("missed-patch", message, *patch.place[:2], (test,))
