"""The fixture and the markers, in pytest runs of their own."""

import re

import pytest

SCHEMA = """
create table users (
    id integer primary key, name text not null, code text, born date, active boolean,
    balance numeric(10, 2), boss integer references users(id)
);
create table orders (id integer primary key, user_id integer not null references users(id));
insert into users (id, name) values (99, 'from the script');
"""


def test_the_fixture_and_the_markers(suite, pytester):
    pytester.makefile(".sql", schema=SCHEMA)
    pytester.makefile(".yaml", **{"datasets/users": "users: [{id: 1, name: Ada}]"})
    pytester.makefile(".yaml", empty="# to do")
    pytester.makefile(".json", after='{"users": [{"id": 5, "name": "Ada"}], "orders": []}')
    tests = """
        import sqlalchemy as sa

        @pytest.mark.dataset("users.yaml", clean_before=True)
        @pytest.mark.expected_dataset("after.json", ignore=["id"], contains=False)
        def test_cleaned(): ...

        @pytest.mark.dataset("users.yaml")
        @pytest.mark.expected_dataset("after.json", ignore=["id"])
        def test_not_cleaned(): ...

        def test_fresh(mockgen_db):
            with mockgen_db.connect() as connection:
                assert connection.scalars(sa.text("select id from users")).all() == [99]

        class TestOwnEngine:
            @pytest.fixture
            def mockgen_db(self, mockgen_db):
                engine = sa.create_engine(mockgen_db.url)
                yield engine
                engine.dispose()

            @pytest.mark.dataset("users.yaml", clean_before=True)
            def test_own(self): ...

        @pytest.mark.expected_dataset("after.json", "empty.yaml")
        def test_an_empty_file(): ...

        @pytest.mark.expected_dataset("after.json")
        class TestNothingIsComparedUnlessAllElseHasPassed:
            def test_fails(self):
                raise KeyError

            def test_leaves_a_stub_unused(self, users: MockUserRepo):
                when(users).get(1).then_return(None)
        """
    result = suite(tests, ini="mockgen_db_schema = schema.sql")
    result.assert_outcomes(passed=2, failed=4, errors=1)
    result.stdout.fnmatch_lines(["E*KeyError", "E*UnusedStub*"])
    assert len(re.findall(r"(?m)^E.*database differs", result.stdout.str())) == 1
    result.stdout.fnmatch_lines(["E*empty.yaml names no table*"])
    result.stdout.fnmatch_lines(["*mockgen_db_allow_clean = true*", "*+ name='from the script'*"])
    ini = "mockgen_db_schema = schema.sql\nmockgen_db_allow_clean = true\nmockgen_db_keep = users"
    kept = suite(tests, "-ktest_own or test_cleaned", ini=ini)
    kept.assert_outcomes(passed=1, failed=1)
    kept.stdout.fnmatch_lines(["*+ name='from the script'*"])
    plan = suite(tests, "--setup-plan")
    assert plan.ret == 0
    plan.stdout.fnmatch_lines(["*SETUP*mockgen_db*"])


def test_nothing_is_compared_after_a_subtest_has_failed(suite, pytester):
    pytest.importorskip("_pytest.subtests")
    pytester.makefile(".sql", schema=SCHEMA)
    pytester.makefile(".yaml", after="users: []")
    tests = """
        import unittest

        pytestmark = pytest.mark.expected_dataset("after.yaml")

        def test_with_the_fixture(subtests):
            with subtests.test():
                raise KeyError

        class TestCase(unittest.TestCase):
            def test_with_unittest(self):
                with self.subTest():
                    raise KeyError

        def test_whose_subtests_pass_or_skip(subtests):
            with subtests.test():
                pass
            with subtests.test():
                pytest.skip()
        """
    result = suite(tests, ini="mockgen_db_schema = schema.sql")
    assert len(re.findall(r"(?m)^E.*database differs", result.stdout.str())) == 1
    result.stdout.fnmatch_lines(["*_ test_whose_subtests_pass_or_skip _*", "E*database differs*"])


OWN_DATABASES = """
    import pytest_asyncio
    import sqlalchemy as sa
    from sqlalchemy.ext.asyncio import create_async_engine

    RENAME = sa.text("update users set name = 'Eve' where id = 1")
    pytestmark = [
        pytest.mark.dataset("before.yaml", clean_before=True),
        pytest.mark.expected_dataset("after.yaml"),
    ]

    class TestConnection:
        @pytest.fixture
        def mockgen_db(self):
            engine = sa.create_engine(URL)
            with engine.connect() as connection, connection.begin() as transaction:
                yield connection
                transaction.rollback()
            with engine.connect() as connection:
                assert connection.scalars(sa.text("select id from users")).all() == [99]
            engine.dispose()

        def test_renamed(self, mockgen_db):
            mockgen_db.execute(RENAME)

        def test_forgotten(self): ...

    @pytest_asyncio.fixture
    async def engine():
        engine = create_async_engine(ASYNC_URL)
        async with engine.connect() as connection:  # which leaves one in the pool
            await connection.execute(sa.select(1))
        yield engine
        await engine.dispose()

    @pytest.mark.asyncio
    class TestAsyncConnection:
        @pytest_asyncio.fixture
        async def mockgen_db(self, engine):
            async with engine.connect() as connection:
                yield connection
                await connection.rollback()
                assert await connection.scalar(sa.text("select id from users")) == 99

        async def test_renamed(self, mockgen_db):
            await mockgen_db.execute(RENAME)

        async def test_forgotten(self): ...

    @pytest.mark.asyncio
    class TestAsyncEngine:
        @pytest.fixture
        def mockgen_db(self, engine):
            return engine

        async def test_renamed(self, mockgen_db):
            async with mockgen_db.begin() as connection:
                await connection.execute(RENAME)

        async def test_forgotten(self): ...
    """


def test_connections_and_async_engines(db, suite, pytester):
    db.create(SCHEMA.replace("boss integer", "ip inet, boss integer"))
    rows = "users: [{id: 1, name: %s, boss: 2, ip: '::1'}, {id: 2, name: Bob, boss: 1}]"
    pytester.makefile(".yaml", before=rows % "Ada", after=rows % "Eve")
    url = db.engine.url
    other = url.set(drivername="sqlite+aiosqlite" if db.is_sqlite else "postgresql+asyncpg")
    urls = f"\n    URL, ASYNC_URL = {[each.render_as_string(False) for each in (url, other)]}"
    result = suite(urls + OWN_DATABASES, "-Werror", ini="mockgen_db_allow_clean = true")
    result.assert_outcomes(passed=3, failed=3)
    assert result.stdout.str().count("differs in name") >= 3
    result.stdout.no_fnmatch_line("*greenlet*")
    result.stdout.no_fnmatch_line("FAILED*test_renamed*")
