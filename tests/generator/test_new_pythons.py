"""Targets that use what Python 3.14 and 3.15 brought."""

import asyncio
import sys
from decimal import Decimal
from fractions import Fraction

import checkers
import pytest
from project import DATA

from mockgen import VerificationError, verify, when

pytestmark = pytest.mark.skipif(sys.version_info < (3, 14), reason="the syntax of Python 3.14")


@pytest.fixture
def tables(project):
    return project.mocks_of((DATA / "awkward" / "python_314.py.txt").read_text(), "tables")


def test_annotations_that_name_what_is_later_or_never_defined(tables):
    table, row = tables.MockTable(), tables.MockRow()
    when(table).share(Fraction(1)).then_return(Fraction(2))
    when(table).first.then_return(row)
    when(row).share.then_return(Fraction(3))
    assert (table.share(of=Fraction(1)), table.first.share) == (2, 3)


def test_a_t_string_default_is_the_real_one(project, tables):
    table, row = tables.MockTable(), tables.MockRow()
    when(table).query().then_return(row)
    assert table.query() is row
    text, limit = project.load("tables").Table.query.__defaults__
    verify(table).query(text, limit)
    with pytest.raises(VerificationError):
        verify(table).query(text, 6)


def test_a_type_statement_is_seen_through_and_gets_no_mock(tables):
    table = tables.MockTable()
    when(table).count().then_return(3)

    async def count():
        return await table.count()

    assert (table.drop(), asyncio.run(count())) == (None, 3)
    assert tables.__all__ == ["MockRow", "MockTable"]


def test_checkers_hold_stubs_to_the_new_types(project, tables):
    project.write(
        "use.py",
        """
        from generated.tables import MockTable
        from mockgen import when
        table = MockTable()
        when(table).everything.then_return(t"select {2}")
        when(table).walk([[]], print).then_return((1, 2))
        when(table).everything.then_return("select 2")
        when(table).walk([[]], print).then_return((1, "2"))
        """,
    )
    for check in (checkers.mypy, checkers.pyright):
        assert list(check(project, "generated", "use.py")) == [("use.py", 6), ("use.py", 7)]


@pytest.mark.skipif(sys.version_info < (3, 15), reason="the syntax of Python 3.15")
def test_lazy_imports(project, tables):
    made = project.mocks_of((DATA / "awkward" / "python_315.py.txt").read_text())
    assert made.__all__ == ["MockReport"]
    assert "numbers: list[int]" in project.read("generated/app.py")
    report = made.MockReport()
    when(report).total(project.load("app").ABSENT, 2).then_return(Decimal(1))
    when(report).share(Fraction(1)).then_return(Fraction(2))
    assert (report.total(), report.share(Fraction(1))) == (1, 2)
    assert checkers.mypy(project, "generated") == checkers.pyright(project, "generated") == {}
