"""The ini keys, markers and fixture of datasets. SQLAlchemy is imported only when needed.

The main plugin imports this module before pytest does, and pytest would warn of that without the
mark PYTEST_DONT_REWRITE.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from sqlalchemy import Engine

__tracebackhide__ = True

INI_KEYS: dict[str, tuple[str, Any, Any]] = {
    "mockgen_db_schema": ("for mockgen_db: an SQL script, or module:MetaData", "string", ""),
    "mockgen_db_allow_clean": ("let clean_before empty a database of your own", "bool", False),
    "mockgen_db_keep": ("tables that clean_before leaves alone; * is a wildcard", "args", []),
    "mockgen_datasets": ("a further folder in which to look for datasets", "string", ""),
}
_MARKERS = {
    "dataset": "(*files, clean_before=False): seed mockgen_db before the test",
    "expected_dataset": "(*files, ignore=(), contains=False): check mockgen_db after the test",
}


def pytest_addoption(parser: pytest.Parser) -> None:
    for name, (text, kind, default) in INI_KEYS.items():
        parser.addini(name, text, type=kind, default=default)


def pytest_configure(config: pytest.Config) -> None:
    for name, text in _MARKERS.items():
        config.addinivalue_line("markers", name + text)


def seed_if_marked(item: pytest.Item) -> None:
    if _has_datasets(item):
        from .datasets_markers import seed

        seed(item)


def check_if_marked(item: pytest.Item) -> None:
    if _has_datasets(item):
        from .datasets_markers import check

        check(item)


def _has_datasets(item: pytest.Item) -> bool:
    return any(m.name in _MARKERS for node in item.listchain() for m in node.own_markers)


@pytest.fixture
def mockgen_db(request: pytest.FixtureRequest) -> Iterator[Engine]:
    """An SQLAlchemy engine on a fresh SQLite database, with the tables of `mockgen_db_schema`.

    Override it to have the dataset markers work on an engine or a connection of your own.
    """
    from .datasets_markers import embedded_engine

    with embedded_engine(request.config) as engine:
        yield engine
