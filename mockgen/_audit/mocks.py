"""What several rules ask about a mock, and how their messages name it."""

from __future__ import annotations

from .._observe import Mock, Real, Run

_SETTERS = {"return_value", "side_effect", "configure_mock", "attach_mock", "reset_mock"}


def checks_of(mock: Mock) -> set[str]:
    """The assertions and the records of calls that were read from it."""
    return {use.name for use in mock.uses if use.kind == "api"} - _SETTERS


def lineage(run: Run, mock: Mock) -> list[Mock]:
    """The mock, and then each one above it."""
    return [mock, *([] if mock.parent is None else lineage(run, run.mocks[mock.parent]))]


def mock_name(run: Run, mock: Mock) -> str:
    """Such as `Gateway.connect().send`."""
    *children, root = lineage(run, mock)
    names = (real_name(each) for each in root.reals if each.module != "collections.abc")
    start = root.name or next(names, "mock")
    links = (each.name if each.name == "()" else f".{each.name}" for each in reversed(children))
    return start + "".join(links)


def real_name(real: Real | None) -> str:
    return real.name or real.module if real else "it"
