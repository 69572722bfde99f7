from collections.abc import Iterator

import pytest
from api import Book, app, get_catalog
from fastapi.testclient import TestClient

from mockgen import verify, when
from tests.mocks.api import MockCatalog


@pytest.fixture
def client(catalog: MockCatalog) -> Iterator[TestClient]:
    app.dependency_overrides[get_catalog] = lambda: catalog
    yield TestClient(app)
    app.dependency_overrides.clear()


def test_a_known_book(client: TestClient, catalog: MockCatalog) -> None:
    when(catalog).find("42").then_return(Book(isbn="42", title="Notes"))
    assert client.get("/books/42").json() == {"isbn": "42", "title": "Notes"}


def test_an_unknown_book(client: TestClient, catalog: MockCatalog) -> None:
    when(catalog).find("0").then_return(None)
    assert client.get("/books/0").status_code == 404
    verify(catalog).find("0")
