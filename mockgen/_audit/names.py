"""How messages name a mock and the real thing."""

from __future__ import annotations

from .._observe import Mock, Real, Run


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
