"""What a value becomes in each type of column. It equals its own file, and no other."""

import dataclasses
import datetime as dt
import enum
import json
import uuid
from decimal import Decimal

import pytest
import sqlalchemy as sa
from sqlalchemy.dialects import postgresql as pg

from mockgen import MisuseError, VerificationError

KEY, OTHER_KEY = uuid.UUID(int=0xAB), uuid.UUID(int=1)
NAMED_TYPES = """
create domain zip as text; create domain price as numeric(6, 2); create domain tags as text[];
create domain instant as timestamptz(3); create type mood as enum ('no', 'so so');
create type pair as (a integer, b text);
"""
# The type, a value in YAML, the same in SQL, and another value in YAML.
IN_SQLITE = [
    ("", "02134", "'02134'", "2134"),
    ("", "NO", "'NO'", "false"),
    ("", "12:30", "'12:30'", "750"),
    ("", "1.5", "1.5", "'1.5'"),
    ("", "true", "1", "false"),
    ("datetime", "2024-03-01T13:00:00+01:00", "'2024-03-01 12:00:00'", "2024-03-01 13:00"),
    ("time", "12:30", "'12:30:00'", "12:30:00.5"),
    ("json", "[NO, 010, true, 1.5]", """'["NO", "010", true, 1.5]'""", "[NO, 010, 1, 1.5]"),
    ("uuid", str(KEY), f"'{KEY}'", str(OTHER_KEY)),
    ("numeric", "9007199254740993", "9007199254740993", "9007199254740992"),
    ("numeric", "0.000000000001", "1e-12", "0.000000000002"),
    ("numeric(6, 2)", "1.005", "1.005", "1.004"),
]
IN_POSTGRESQL = [
    ("text[]", "[NO, 02134, null, 'a\"\\,']", "array['NO', '02134', null, 'a\"\\,']", "[NO]"),
    ("integer[]", "'{{1,2},{3,4}}'", "array[[1, 2], [3, 4]]", "[1, 2, 3, 4]"),
    ("zip", "02134", "'02134'", "1116"),
    ("zip[]", "[02134]", "'{02134}'", "[2134]"),
    ("tags", "[on]", "'{on}'", "[true]"),
    ("price", "1.5", "1.50", "1.51"),
    ("instant", "2024-03-01 12:00", "'2024-03-01 12:00Z'", "2024-03-01 12:00+05:45"),
    ("mood", "no", "'no'", "so so"),
    ("mood[]", "[so so, no]", "'{so so,no}'", "[no, so so]"),
    ("pair", "'(1, a)'", "row(1, ' a')::pair", "'(1,b)'"),
    ("uuid", KEY.hex.upper(), f"'{KEY}'", str(OTHER_KEY)),
    ("uuid[]", f"[{KEY}]", f"'{{{KEY}}}'", "[]"),
    ("timestamptz", "2024-03-01 12:00", "'2024-03-01 12:00Z'", "2024-03-01 17:45"),
    ("timestamptz[]", "[2024-03-01]", "'{2024-03-01 00:00Z}'", "[2024-03-02]"),
    ("timetz", "12:30", "'12:30Z'", "12:30+05:45"),
    ("interval", "90.5", "'1 minute 30.5 seconds'", "90"),
    ("interval", "1 month", "'1 mon'", "31 days"),
    ("interval[]", "[60, P1D]", "'{1 minute,1 day}'", "[60, 60]"),
    ("inet", "2001:DB8:0::1", "'2001:db8::1'", "2001:db8::2"),
    ("int4range", "'[1,5]'", "'[1,6)'", "'[1,5)'"),
    ("int4multirange", "'{[1,2],[3,4]}'", "'{[1,5)}'", "'{}'"),
    ("tstzrange", "'[2024-03-01,)'", "'[2024-03-01 00:00Z,)'", "'[2024-03-01 00:00+05:45,)'"),
    ("tsrange", "'[2024-03-01 01:00+01:00,)'", "'[2024-03-01,)'", "'[2024-03-01 01:00,)'"),
    ("char(2)", "'ab  '", "'ab'", "a"),
    ("interval(0)[]", "[2]", "'{2 seconds}'", "[3]"),
    ("char(5)", "ab", "'ab   '", "' ab'"),
    ("char(3)[]", "[a]", "'{a}'", "[b]"),
    ("numeric", "0.12345678901234567890123", "0.12345678901234567890123", "0.1234567890123456789"),
    ("real", "1.23456789", "1.23456789::real", "1.2345"),
    ("float8", "nan", "'NaN'", "0"),
    ("jsonb", "{a: [true, NO]}", """'{"a": [true, "NO"]}'""", "{a: [1, NO]}"),
    ("jsonb[]", "[[1], {a: no}]", """array['[1]', '{"a": "no"}']::jsonb[]""", "[[true], {a: no}]"),
    ("bytea[]", "[YWI=]", "array['ab'::bytea]", "[YQ==]"),
    ("bit(4)", "0101", "B'0101'", "0100"),
]


def holds(db, written, other):
    db.expect(f"t:\n- c: {written}")
    for wrong in (other, "null"):
        with pytest.raises(VerificationError):
            db.expect(f"t:\n- c: {wrong}")


@pytest.mark.parametrize(
    ("db", "type_", "written", "stored", "other"),
    [("sqlite", *each) for each in IN_SQLITE] + [("postgresql", *each) for each in IN_POSTGRESQL],
    indirect=["db"],
)
def test_the_types_of_a_script(db, type_, written, stored, other):
    db.create(f"{'' if db.is_sqlite else NAMED_TYPES} create table t (c {type_})")
    db.seed(f"t:\n- c: {written}")
    assert db.sql(f"select count(*) from t where c = {stored}") == [(1,)]
    holds(db, written, other)


@pytest.mark.parametrize(
    ("db", "type_", "written", "message"),
    [
        ("postgresql", "text[]", "admin", "is no list"),
        ("postgresql", "varchar(2)[]", "[abc]", "longer than 2"),
        ("postgresql", "varchar(2)", "'ab '", "longer than 2"),
        ("postgresql", "price", "1.005", "more than 2 decimals"),
        ("postgresql", "instant", "2024-03-01 12:00:00.0005", "more than 3 decimals"),
        ("postgresql", "time", "12:00+01:00", "has a zone"),
        ("postgresql", "interval day", "90", "would round it"),
        ("postgresql", "bit(2)", "101", "refuses this row"),
        ("postgresql", "inet", "here", "refuses this row"),
        ("postgresql", "int4range", "[1, 5]", "Put it in quotes"),
        ("sqlite", "numeric", "0.12345678901234567891", "more digits than SQLite"),
        ("sqlite", "real", "nan", "would become NULL"),
        ("sqlite", "string", "02134", "would lose its zeros"),
    ],
    indirect=["db"],
)
def test_a_value_that_would_be_changed_is_refused(db, type_, written, message):
    db.create(f"{'' if db.is_sqlite else NAMED_TYPES} create table t (c {type_})")
    with pytest.raises(MisuseError, match=f"a.yaml, t row 1: .*{message}"):
        db.seed(f"t:\n- c: {written}")


class Colour(enum.Enum):
    RED = "r"
    BLUE = "b"


@dataclasses.dataclass
class Point:
    x: int


def decorator(impl, store, load):
    def method(function):
        return lambda self, value, dialect: None if value is None else function(value)

    methods = {"process_bind_param": method(store), "process_result_value": method(load)}
    return type("Custom", (sa.TypeDecorator,), {"impl": impl, "cache_ok": True, **methods})


def in_utc(moment):
    # As `astimezone` does on a machine in Tokyo.
    moment = moment.replace(tzinfo=moment.tzinfo or dt.timezone(dt.timedelta(hours=9)))
    return moment.astimezone(dt.timezone.utc).replace(tzinfo=None)


NOON = dt.datetime(2024, 3, 1, 12)
UTC_NOON = NOON.replace(tzinfo=dt.timezone.utc)
ENCODED = decorator(sa.Text, json.dumps, json.loads)
YES_OR_NO = decorator(sa.CHAR(1), lambda flag: "Y" if flag else "N", "Y".__eq__)
CENTS = decorator(sa.Integer, lambda value: int(value * 100), lambda cents: Decimal(cents) / 100)
# The type, a value in YAML, what the application gets, and another value in YAML.
DECLARED = [
    (sa.Enum(Colour), "r", Colour.RED, "BLUE"),
    (sa.Uuid, KEY.hex, KEY, OTHER_KEY.hex),
    (sa.Uuid(as_uuid=False), KEY.hex.upper(), str(KEY), OTHER_KEY.hex),
    (sa.DateTime, "2024-03-01T13:00+01:00", NOON, "2024-03-01T13:00"),
    (sa.Interval, "86430", dt.timedelta(1, 30), "30"),
    (sa.LargeBinary, "YWI=", b"ab", "YQ=="),
    (sa.Numeric(6, 2), "1.5", Decimal("1.50"), "1.51"),
    (sa.Text().with_variant(pg.INET, "postgresql"), "'::1'", ..., "'::2'"),
    (decorator(sa.Text, str.lower, str), "ADA", "ada", "Bob"),
    (decorator(sa.Text, lambda text: text[::-1], lambda text: text[::-1]), "ab", "ab", "ba"),
    (decorator(sa.CHAR(32), lambda key: key.hex, uuid.UUID), str(KEY), KEY, str(OTHER_KEY)),
    (ENCODED, "{a: [1]}", {"a": [1]}, "{a: [true]}"),
    (ENCODED, """'{"a": 1}'""", {"a": 1}, "{}"),
    (
        decorator(sa.LargeBinary, lambda key: key.bytes, lambda data: uuid.UUID(bytes=data)),
        str(KEY),
        KEY,
        str(OTHER_KEY),
    ),
    (sa.PickleType, "YWI=", b"ab", "YQ=="),
    (decorator(sa.CHAR(5), str.upper, str), "ab", ..., "a"),
    (YES_OR_NO, "N", False, "Y"),
    (YES_OR_NO, "true", True, "false"),
    (decorator(sa.Numeric(6, 1), lambda n: round(n, 1), Decimal), "1.46", Decimal("1.5"), "1.4"),
    (CENTS, "12", 12, "1200"),
    (CENTS, "12.34", Decimal("12.34"), "12.35"),
    (decorator(sa.JSON, vars, lambda fields: Point(**fields)), "{x: 1}", Point(1), "{x: 2}"),
    (
        decorator(sa.DateTime, in_utc, lambda moment: moment.replace(tzinfo=dt.timezone.utc)),
        "2024-03-01 13:00+01:00",
        UTC_NOON,
        "2024-03-01 13:00",
    ),
    (
        decorator(sa.Integer, dt.date.toordinal, dt.date.fromordinal),
        "2024-03-01",
        NOON.date(),
        "2024-03-02",
    ),
]


@pytest.mark.parametrize(("type_", "written", "value", "other"), DECLARED, ids=range(len(DECLARED)))
def test_the_types_of_a_metadata(db, type_, written, value, other):
    table = sa.Table("t", sa.MetaData(), sa.Column("c", type_))
    db.create(table.metadata)
    db.seed(f"t:\n- c: {written}")
    if value is not ...:
        with db.engine.connect() as connection:
            assert connection.scalars(table.select()).all() == [value]
    holds(db, written, other)


def test_a_declared_array(postgresql):
    table = sa.Table("t", sa.MetaData(), sa.Column("c", sa.ARRAY(sa.Enum(Colour))))
    postgresql.create(table.metadata)
    postgresql.seed('c\n"[""r"", ""BLUE""]"', "t.csv")
    assert postgresql.sql("select c::text from t") == [("{RED,BLUE}",)]
    holds(postgresql, "[RED, b]", "[RED]")


@pytest.mark.parametrize("is_configured", [True, False])
def test_sqlalchemy_finds_a_seeded_time_in_a_table_that_it_made(sqlite, is_configured):
    table = sa.Table("t", sa.MetaData(), sa.Column("a", sa.DateTime), sa.Column("b", sa.Time))
    sqlite.create(table.metadata)
    sqlite.schema = table.metadata if is_configured else None
    sqlite.seed("t: [{a: 2024-03-01 12:00, b: '12:00'}]")
    with sqlite.engine.connect() as connection:
        assert connection.execute(table.select().filter_by(a=NOON, b=NOON.time())).all()


def test_what_an_application_stores_in_sqlite_is_read_like_a_file(sqlite):
    sqlite.create(
        """create table t (at datetime, total numeric(6, 2), flag boolean);
        insert into t values ('2024-03-01T12:00:00.000Z', 0.1 + 0.2, 'false'), (5, 'x', 'x')"""
    )
    sqlite.expect("t: [{at: 2024-03-01 12:00, total: 0.3, flag: no}]", contains=True)
    with pytest.raises(VerificationError):
        sqlite.expect("t: [flag: yes]", contains=True)
    sqlite.sql("update t set flag = -1")
    sqlite.expect("t: [flag: yes, flag: yes]")


def test_null_is_not_the_default(db):
    db.create(
        """create table t (id serial primary key, n integer not null default 7,
        m integer default 8, j json default '[]')"""
    )
    db.seed("t: [{m: null, j: null}]")
    db.seed("id,n,m,j\n,,,null", "t.csv")
    rows = db.sql("select id, n, m, cast(j as text) from t order by id")
    assert rows == [(1, 7, None, None), (2, 7, None, "null")]
    with pytest.raises(MisuseError, match=r"t row 1: .*(?i:null)"):
        db.seed("t: [n: null]")


def test_a_null_id_asks_for_the_next_number(db):
    db.create("create table t (id serial primary key, n text)")
    db.seed("t: [{id: 4, n: a}, {id: null, n: b}]")
    assert db.sql("select id from t order by n") == [(4,), (5,)]
    with pytest.raises(VerificationError):
        db.expect("t: [id: null]", contains=True)


@pytest.mark.parametrize("is_declared", [False, True])
def test_an_empty_cell_that_stands_for_a_default_equals_no_other_value(db, is_declared):
    defaults = {
        "n": (sa.Integer, "-7", "8"),
        "flag": (sa.Boolean, sa.false(), "true"),
        "tags": (sa.JSON, '["it\'s"]', "'[]'"),
        "at": (sa.DateTime, sa.func.now(), None),
    }
    table = sa.Table(
        "t",
        sa.MetaData(),
        sa.Column("id", sa.Integer, primary_key=True),
        *(sa.Column(n, t, server_default=d, nullable=False) for n, (t, d, _) in defaults.items()),
    )
    db.create(table.metadata)
    db.schema = table.metadata if is_declared else None
    file = "id,n,flag,tags,at\n1,,,,", "t.csv"
    for column, (*_, other) in list(defaults.items())[:-1]:
        db.seed(*file, clean_before=True)
        db.expect(*file)
        db.sql(f"update t set {column} = {other}")
        with pytest.raises(VerificationError, match=f"differs in {column}$"):
            db.expect(*file)


def test_a_file_may_have_what_a_one_way_decorator_has_stored(sqlite):
    hashed = decorator(sa.Text, "#{}".format, str)
    day = decorator(sa.Text, dt.date.isoformat, str)
    table = sa.Table("t", sa.MetaData(), sa.Column("c", hashed), sa.Column("d", day))
    sqlite.create(table.metadata)
    sqlite.seed("t: [c: a]")
    holds(sqlite, "a", "b")
    holds(sqlite, "'#a'", "'#b'")
    sqlite.sql("update t set d = '2024-03-01'")
    sqlite.expect("t: [d: 2024-03-01]")
    with pytest.raises(MisuseError, match=r"t row 1: .*isoformat"):
        sqlite.seed("t: [d: 2024-03-01]")


@pytest.mark.parametrize("impl", [sa.Integer, sa.Numeric(6, 2)])
def test_a_decorator_does_not_hide_that_the_database_would_round(postgresql, impl):
    column = sa.Column("c", decorator(impl, Decimal, Decimal))
    postgresql.create(sa.Table("t", sa.MetaData(), column).metadata)
    with pytest.raises(MisuseError, match=r"t row 1: c = '1\.005'"):
        postgresql.seed("t: [c: 1.005]")


@pytest.mark.parametrize(
    ("type_", "stored", "written"),
    [("date", "31/01/2024", "2024-01-31"), ("time", "1:30 PM", "13:30")],
)
def test_a_time_that_is_stored_in_a_wrong_form_differs(sqlite, type_, stored, written):
    sqlite.create(f"create table t (c {type_}); insert into t values ('{stored}')")
    with pytest.raises(VerificationError, match=stored):
        sqlite.expect(f"t: [c: {written}]")


def test_a_type_that_sqlite_does_not_know_takes_a_decimal_comma(sqlite):
    sqlite.create("create table t (price money, host inet)")
    sqlite.seed("price;host\n1,5;192.168.100.200\n12.000;", "t.csv")
    assert sqlite.sql("select * from t") == [(1.5, "192.168.100.200"), (12000, None)]


def test_a_decorator_of_a_column_with_a_zone_is_given_one(sqlite):
    column = sa.Column("c", decorator(sa.DateTime(timezone=True), in_utc, lambda moment: moment))
    sqlite.create(sa.Table("t", sa.MetaData(), column).metadata)
    sqlite.seed("t: [c: 2024-03-01 13:00+01:00]")
    assert sqlite.sql("select c from t") == [("2024-03-01 12:00:00.000000",)]
