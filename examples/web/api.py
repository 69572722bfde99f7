"""A FastAPI route with one dependency."""

from typing import Annotated, Protocol

from fastapi import Depends, FastAPI, HTTPException
from pydantic import BaseModel


class Book(BaseModel):
    isbn: str
    title: str


class Catalog(Protocol):
    async def find(self, isbn: str) -> Book | None: ...


def get_catalog() -> Catalog:
    raise RuntimeError("no catalog is configured")


app = FastAPI()


@app.get("/books/{isbn}")
async def read_book(isbn: str, catalog: Annotated[Catalog, Depends(get_catalog)]) -> Book:
    book = await catalog.find(isbn)
    if book is None:
        raise HTTPException(404)
    return book
