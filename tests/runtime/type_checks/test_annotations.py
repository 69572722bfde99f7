"""Each kind of annotation, as an object and as text, on generated mocks, read mocks and patches."""

import asyncio
import contextlib
import io
import re
import shutil
import sys
from decimal import Decimal
from pathlib import Path
from types import SimpleNamespace

import pytest
from notices import noticed
from project import LIBRARY_CACHE, Project

from mockgen import arg, mock, patch, verify, when

SOURCE = Path(__file__).with_name("catalogue.py").read_text("utf-8")
WAYS = [f"{way}_{form}" for way in ("generated", "read", "patched") for form in ("eager", "text")]


@pytest.fixture(scope="module")
def modules(tmp_path_factory, warm_cache):
    project = Project(tmp_path_factory.mktemp("catalogues"))
    shutil.copytree(warm_cache, project.root / LIBRARY_CACHE)
    project.write("pyproject.toml", '[tool.mockgen]\noutput = "catalogue_mocks"\n')
    for way in WAYS:
        future = "from __future__ import annotations\n" * way.endswith("text")
        project.write(f"{way}.py", future + SOURCE)
    with pytest.MonkeyPatch.context() as monkeypatch:
        monkeypatch.chdir(project.root)
        project.generate(*WAYS[:2])
    yield project.load
    project.forget_modules()


@pytest.fixture(params=WAYS)
def kit(request, modules):
    """The module's names, with `it` for a catalogue whose calls mockgen takes."""
    way = request.param
    kit = SimpleNamespace(**vars(modules(way)))
    if way.startswith("generated"):
        kit.it = modules(f"catalogue_mocks.{way}").MockCatalogue()
    elif way.startswith("read"):
        kit.it = mock(kit.Catalogue)
    else:
        kit.it = kit.Catalogue()
        patch(kit.it)
    return kit


@pytest.fixture
def known_overloads(kit):
    if sys.version_info < (3, 11) and kit.__name__.startswith("patched"):
        pytest.skip("Python 3.10 keeps no overloads with a function")


def test_answers(kit):
    book = kit.Book("Emma")
    for name, right, wrong, text in [
        ("get", book, {"title": "Emma"}, "Book, but its stub gives dict[str, str]"),
        ("get", mock(kit.Book), mock(kit.Box), "Book, but its stub gives Box"),
        ("first", None, "Emma", "Book | None, but its stub gives str"),
        ("year", True, 1815.0, "int | None, but its stub gives float"),
        ("price", Decimal(1), 1, "Decimal, but its stub gives int"),
        ("share", 1, None, "float, but its stub gives None"),
        ("state", "open", "ajar", "Literal['open', 'shut'], but its stub gives 'ajar'"),
        ("shelves", {"a": [book]}, {"a": [book, 1]}, "gives dict[str, list[Book | int]]"),
        ("span", (1, "a"), (1, "a", 2), "tuple[int, str], but its stub gives tuple[int, str, int]"),
        ("query", {"year": 1}, {"year": "1"}, "Query, but its stub gives {'year': str}"),
        ("kind", kit.Book, int, "type[Book], but its stub gives type[int]"),
        ("copy", kit.it, book, ", but its stub gives Book"),
        ("load", kit.Catalogue(), None, ", but its stub gives None"),
        ("check", False, 0, "bool, but its stub gives int"),
        ("source", io.StringIO(), book, "Closes, but its stub gives Book"),
        ("key", lambda book: "", lambda: "", "Callable[[Book], str], but its stub gives function"),
        ("books", iter([]), book, "Iterator[Book], but its stub gives Book"),
        ("fetch", book, None, "Book, but its stub gives None"),
        ("lend", contextlib.nullcontext(book), book, "ContextManager[Book], but its stub gives"),
        ("limit", None, 1, "None, but its stub gives int"),
    ]:
        method = getattr(kit.it, name)
        when(method).then_return(right).optional()
        with noticed(f"{name} is declared to return .*{re.escape(text)}"):
            when(method).then_return(wrong).optional()


def test_arguments(kit):
    it, book = kit.it, kit.Book("Emma")
    for name in ("add", "limit", "tag", "search"):
        when(getattr(it, name)).then_return(None)
    when(it.get).then_return(book)
    for right, wrong, text in [
        (lambda: it.get("1"), lambda: it.get(1), "isbn as Isbn, but is passed int"),
        (lambda: it.add((book,)), lambda: it.add(("Emma",)), "is passed tuple[str]"),
        (lambda: it.add([], None), lambda: it.add([], {"a": "1"}), "counts as Mapping[str, int]"),
        (it.limit, lambda: it.limit(kit), "most as int, but is passed SimpleNamespace"),
        (lambda: it.tag("a", "b"), lambda: it.tag("a", 2), "tags as tuple[str, ...]"),
        (lambda: it.tag(a=1), lambda: it.tag(a="1"), "weights as dict[str, float]"),
        (lambda: it.search(year=1), lambda: it.search(year="1"), "Query, but is passed {'year': s"),
    ]:
        right()
        with noticed(re.escape(text)):
            wrong()
        verify(right, at_least=1)
        with noticed(re.escape(text)):
            verify(wrong)


def test_what_a_result_holds(kit):
    it, book = kit.it, kit.Book("Emma")
    for answer in (
        lambda value: when(it.books).then_yield(book, value),
        lambda value: when(it.stream).then_yield(value),
        lambda value: when(it.lend).then_enter(value),
        lambda value: when(it.later).then_await(value),
        lambda value: when(it.fetch).then_await(value),
    ):
        answer(book).optional()
        with noticed(r"Book\]?, but its stub (holds|gives) str"):
            answer("Emma").optional()


def test_an_async_call_and_its_computed_answer(kit):
    async def fetch(number):
        return kit.Book("Emma") if number else "Emma"

    when(kit.it.fetch).then_call(fetch)
    asyncio.run(kit.it.fetch(1))
    with noticed("declares number as int, but is passed str"):
        asyncio.run(kit.it.fetch("1"))
    with noticed("return Book, but its stub gives str"):
        asyncio.run(kit.it.fetch(0))


@pytest.mark.usefixtures("known_overloads")
def test_an_answer_has_to_fit_the_overloads_that_its_arguments_choose(kit):
    it = kit.it
    when(it.read).then_return("", b"", [""]).optional()
    when(lambda: it.read(1), partial=True).then_return("", b"").optional()
    when(lambda: it.read(1, raw=arg.any())).then_return("", b"").optional()
    when(lambda: it.read(1, raw=True)).then_return(b"")
    assert it.read(1, raw=True) == b""
    with noticed("return bytes, but its stub gives str"):
        when(lambda: it.read(2, raw=True)).then_return("").optional()
    with noticed(r"return bytes \| str \| list\[str\], but its stub gives int"):
        when(it.read).then_return(1).optional()


@pytest.mark.usefixtures("known_overloads")
def test_a_call_has_to_fit_some_overload(kit):
    when(kit.it.read).then_call(lambda page, raw=False: [""] if type(page) is slice else "")
    kit.it.read(1, False), kit.it.read(page=slice(2))
    with noticed(r"declares page as int \| slice.*, but is passed str"):
        kit.it.read("1")
    with noticed("return bytes, but its stub gives str"):
        kit.it.read(1, raw=True)


def test_the_end_of_a_chain_has_the_type_arguments_of_its_link(kit):
    when(lambda: kit.it.box().take()).then_return([kit.Book("Emma")]).optional()
    with noticed(r"return list\[Book\], but its stub gives list\[int\]"):
        when(lambda: kit.it.box().take()).then_return([1]).optional()
    with noticed("declares item as Book, but is passed int"):
        kit.it.box().put(1)


def test_a_property(kit):
    when(lambda: kit.it.size).then_return(1).optional()
    with noticed("size is declared as int, but its stub gives str"):
        when(lambda: kit.it.size).then_return("1").optional()


def test_a_member_that_never_returns(kit):
    when(kit.it.fail).then_raise(KeyError).optional()
    with noticed("declared never to return"):
        when(kit.it.fail).then_return(None).optional()


def test_a_type_variable_and_a_decorator_that_changes_types_pass(kit):
    when(kit.it.pick).then_return("a")
    when(kit.it.double).then_return("4")
    when(kit.it.find).then_return("b")
    assert (kit.it.pick([1]), kit.it.double("2"), kit.it.find("a")) == ("a", "4", "b")
