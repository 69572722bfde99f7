import codecs
import datetime as dt
import enum
import json
import uuid
from decimal import Decimal

import pytest
import sqlalchemy as sa
from hypothesis import given
from hypothesis import strategies as st

from mockgen import MisuseError, VerificationError
from mockgen._datasets import database
from mockgen._datasets.comparing import compare
from mockgen._datasets.files import read_datasets
from mockgen._datasets.seeding import insert

SCHEMA = """
create table users (
    id integer primary key, name text not null, code text, born date, active boolean,
    balance numeric(10, 2), boss integer references users(id)
);
create table orders (id integer primary key, user_id integer not null references users(id));
insert into users (id, name) values (99, 'from the script');
"""
ADA = (1, "Ada; L.", "010", dt.date(1815, 12, 10), True, Decimal("1.50"), None)
CLEAN_CSV = "id,name,code,born,active,balance,boss\n1,Ada; L.,010,1815-12-10,true,1.50,\n"
EXCEL_CSV = (
    "id;name;code;born;active;balance;boss;\r\n;;;\r\n"
    '1;"Ada; L.";010;1815-12-10;TRUE;1,50;;\r\n\r\n'
)


class Database:
    def __init__(self, engine, folder, schema):
        self.engine, self.folder, self.schema = engine, folder, schema

    def read(self, name, content):
        (self.folder / name).write_bytes(
            content if isinstance(content, bytes) else content.encode()
        )
        return read_datasets([self.folder / name])

    def seed(self, name, content):
        with self.engine.begin() as connection:
            insert(connection, database.tables(connection, self.schema), self.read(name, content))

    def expect(self, name, content, ignore=(), contains=False):
        with self.engine.connect() as connection:
            tables = database.tables(connection, self.schema)
            compare(connection, tables, self.read(name, content), list(ignore), contains)

    def rows(self, table):
        with self.engine.connect() as connection:
            return connection.execute(
                database.tables(connection, self.schema)[table].select()
            ).all()


@pytest.fixture
def db(tmp_path):
    (tmp_path / "schema.sql").write_text(SCHEMA.partition("insert")[0])
    with database.embedded(tmp_path / "schema.sql") as engine:
        yield Database(engine, tmp_path, None)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("users.csv", CLEAN_CSV),
        ("users.csv", codecs.BOM_UTF8 + EXCEL_CSV.encode()),
        ("users.csv", "sep=\t\n" + CLEAN_CSV.replace(",", "\t")),
        ("users.csv", CLEAN_CSV.replace(",", ", ")),
        (
            "a.yaml",
            "users:\r\n- {id: 1, name: Ada; L., code: 010, born: 1815-12-10, active: yes, "
            "balance: 1.50}\r\n-\r\norders:",
        ),
        (
            "a.json",
            '\ufeff{"users": [{"id": 1, "name": "Ada; L.", "code": "010", "born": "1815-12-10", '
            '"active": true, "balance": 1.50, "boss": null}, {}]}',
        ),
    ],
    ids=["csv", "csv from Excel", "csv with tabs", "csv with spaces", "yaml", "json"],
)
def test_all_formats_read_alike(db, name, content):
    db.seed(name, content)
    assert db.rows("users") == [ADA]
    db.expect(name, content)


def test_rows_go_in_foreign_key_order_as_bound_values(db):
    text = "'); drop table users; --"
    users = [{"id": 2, "name": text, "boss": 1}, {"id": 1, "name": "Ada"}]
    db.seed("a.json", json.dumps({"orders": [{"user_id": 2}], "users": users}))
    assert [row.name for row in db.rows("users")] == ["Ada", text]
    assert db.rows("orders") == [(1, 2)]


class Colour(enum.Enum):
    RED = "r"


def test_the_types_of_a_metadata_and_tables_that_refer_to_each_other(tmp_path):
    schema = sa.MetaData()
    kinds = [sa.Enum(Colour), sa.Uuid, sa.JSON, sa.DateTime, sa.Time, sa.LargeBinary, sa.Float]
    columns = (sa.Column(name, kind) for name, kind in zip("cdefghi", kinds, strict=True))
    sa.Table(
        "a", schema, sa.Column("id", sa.Integer, sa.ForeignKey("b.id"), primary_key=True), *columns
    )
    sa.Table(
        "b",
        schema,
        sa.Column("id", sa.Integer, sa.ForeignKey("a.id", use_alter=True), primary_key=True),
    )
    key = uuid.UUID(int=5)
    text = (
        f"b: [id: 1]\na:\n- {{id: 1, c: RED, d: {key}, e: {{k: [1, no]}}, "
        "f: 2024-01-02T03:04:05+01:00, g: '12:30', h: YWI=, i: 1e3}"
    )
    with database.embedded(schema) as engine:
        db = Database(engine, tmp_path, schema)
        db.seed("a.yaml", text)
        moment = dt.datetime(2024, 1, 2, 2, 4, 5)
        assert db.rows("a") == [
            (1, Colour.RED, key, {"k": [1, False]}, moment, dt.time(12, 30), b"ab", 1000)
        ]
        db.expect("a.yaml", text)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        (
            "a.yaml",
            "user: [id: 1]",
            r"a.yaml, user row 1: there is no table 'user'. Did you mean users",
        ),
        (
            "a.yaml",
            "users: [name: a, nmae: b]",
            r"users row 2: users has no column 'nmae'. Did you mean name",
        ),
        (
            "users.csv",
            "name,born\na,03/04/2024",
            r"users.csv, row 1 \(line 2\): born = '03/04/2024' is an ambiguous",
        ),
        ("users.csv", "name;balance\na;1,500", "ambiguous: the comma"),
        ("users.csv", "ID,name\n1,a", "no column 'ID'. Did you mean id"),
        ("users.csv", "id,name\nx,a", "id = 'x' is no INTEGER"),
        ("users.csv", "id,name\n1", "has 1 values for 2 columns"),
        ("users.csv", "name\né".encode("cp1252"), "users.csv:2 is not valid UTF-8"),
        ("a.json", '{"orders": [{"user_id": 7}]}', "orders row 1: the database refuses this row"),
        ("a.json", '{"users": [], "users": []}', "'users' is given twice"),
        ("a.json", "[", "is not valid JSON"),
        ("a.json", "[" * 100_000, "nested too deeply"),
        ("a.yaml", "users: !!python/object:os.system x", "is not valid YAML"),
        ("a.yaml", "users: 5", "must be a list of rows"),
        ("a.txt", "", "is no dataset"),
    ],
    ids=range(15),
)
def test_bad_data_names_its_file_and_row(db, name, content, message):
    with pytest.raises(MisuseError, match=message):
        db.seed(name, content)
    assert db.rows("users") == []


def test_a_difference_is_shown_row_by_row(db):
    db.seed("users.csv", "id,name,code\n1,Ada,a\n2,Bob,b\n3,Cy,c")
    db.expect("users.csv", "id,name\n9,Cy\n9,Ada\n9,Bob", ignore=["id"])
    db.expect("users.csv", "name\nBob", contains=True)
    with pytest.raises(VerificationError) as caught:
        db.expect("users.csv", "id,name\n1,Ada\n2,Rob")
    assert str(caught.value).splitlines()[1:] == [
        "users: 2 expected, 3 found",
        "  - id=2, name='Rob'",
        "  + id=2, name='Bob'    differs in name",
        "  + id=3, name='Cy'",
    ]


def test_rows_that_name_different_columns_are_paired_in_any_order(db):
    db.seed("users.csv", "name,code\na,x\na,y\nb,y")

    @given(st.permutations([{"name": "a"}, {"code": "y"}, {"name": "a", "code": "x"}]))
    def holds(rows):
        db.expect("a.json", json.dumps({"users": rows}))
        with pytest.raises(VerificationError):
            db.expect("a.json", json.dumps({"users": [*rows, {"name": "b"}]}), contains=True)

    holds()


def test_the_fixture_and_the_markers(suite, pytester):
    pytester.makefile(".sql", schema=SCHEMA)
    pytester.makefile(".yaml", **{"datasets/users": "users: [{id: 1, name: Ada}]"})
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
        """
    result = suite(tests, ini="mockgen_db_schema = schema.sql")
    result.assert_outcomes(passed=2, failed=1, errors=1)
    result.stdout.fnmatch_lines(["*mockgen_db_allow_clean = true*", "*+ name='from the script'*"])
    allowed = suite(
        tests, "-ktest_own", ini="mockgen_db_schema = schema.sql\nmockgen_db_allow_clean = true"
    )
    allowed.assert_outcomes(passed=1)


def test_tables_are_compared_only_once_all_else_has_passed(suite, pytester):
    pytester.makefile(".sql", schema=SCHEMA)
    pytester.makefile(".yaml", nobody="users: []")
    tests = """
        pytestmark = pytest.mark.expected_dataset("nobody.yaml")

        def test_fails():
            raise KeyError

        def test_leaves_a_stub_unused(users: MockUserRepo):
            when(users).get(1).then_return(None)
        """
    result = suite(tests, ini="mockgen_db_schema = schema.sql")
    result.assert_outcomes(failed=2)
    result.stdout.fnmatch_lines(["E*KeyError", "E*UnusedStub*"])
    result.stdout.no_fnmatch_line("*database differs*")
