"""Whatever a MetaData declares, a file that was just seeded is what the database holds."""

import datetime as dt
import enum
import json
import uuid
from decimal import Decimal

import pytest
import sqlalchemy as sa
from hypothesis import given, settings
from hypothesis import strategies as st

from mockgen import VerificationError


class Size(enum.Enum):
    SMALL = "s"
    LARGE = "l"


KEY = uuid.UUID(int=0xAB)
NOON = dt.datetime(2024, 3, 1, 12)
EAST = dt.timezone(dt.timedelta(hours=2))
# A type, two unequal cells, and Python defaults that equal neither, in the forms that people write.
TYPES = [
    (sa.Text, "1.10", "007", ["a", ""]),
    (sa.Integer, "1", "-20", [0, 5.0]),
    (sa.Boolean, "yes", None, [False, 0]),
    (sa.Float, "0.1", "1e-20", [0, Decimal("0.3"), 0.7]),
    (lambda: sa.Float(asdecimal=True), "0.1", "0.25", [Decimal("0.3"), 0.7]),
    (sa.REAL, "1.23456789", "2", [0.3]),
    (lambda: sa.Numeric(8, 2), "1.10", "3", [Decimal("0.10"), 0.3, 0, "0.70", Decimal("0.105")]),
    (lambda: sa.Numeric(8, 2, asdecimal=False), "1.10", "3", [Decimal("0.10"), 0.3]),
    (lambda: sa.Enum(Size), "l", None, [Size.SMALL, "SMALL"]),
    (lambda: sa.Enum(Size, values_callable=lambda _: ["s", "l"], name="v"), "LARGE", None, ["s"]),
    (lambda: sa.Enum("a", "b", native_enum=False), "a", None, ["b"]),
    (sa.Date, "2024-01-31", "1 Feb 2024", [NOON.date(), NOON]),
    (sa.DateTime, "2024-01-31", "2024-01-31 01:00+02:00", [NOON, NOON.date()]),
    (lambda: sa.DateTime(True), "2024-01-31", "2024-01-31 01:00", [NOON.replace(tzinfo=EAST)]),
    (sa.Time, "1:30 PM", "12:30:00.5", [dt.time(8)]),
    (sa.Interval, "90", "0.5", [dt.timedelta(1)]),
    (sa.Uuid, uuid.UUID(int=1).hex, str(uuid.UUID(int=2)), [KEY]),
    (lambda: sa.Uuid(as_uuid=False), uuid.UUID(int=1).hex, None, [KEY.hex, str(KEY)]),
    (sa.LargeBinary, "YWI=", "YQ==", [b"", b"c"]),
    (sa.JSON, "[1]", '{"a": true}', [[], (2, 3), {1: "a"}, "text"]),
]


def decorated(type_):
    return type("Decorated", (sa.TypeDecorator,), {"impl": type_, "cache_ok": True})()


@st.composite
def columns(draw, dialect):
    make, cell, other, defaults = draw(st.sampled_from(TYPES))
    type_ = make()
    # SQLAlchemy does not create an enum that is wrapped twice.
    most = 1 if isinstance(type_, sa.Enum) else 2
    for is_variant in draw(st.lists(st.booleans(), max_size=most, unique=True)):
        if is_variant:
            elsewhere = draw(st.sampled_from([sa.Text, sa.Numeric, sa.DateTime]))
            type_ = elsewhere().with_variant(type_, dialect)
        else:
            type_ = decorated(type_)
    return type_, cell, other, draw(st.sampled_from(defaults))


def test_a_file_that_was_just_seeded_compares_equal(db):
    @settings(max_examples=25)
    @given(st.lists(columns(db.engine.dialect.name), min_size=4, max_size=4))
    def holds(drawn):
        table = sa.Table("t", sa.MetaData(), sa.Column("id", sa.Integer))
        for number, (type_, _, _, default) in enumerate(drawn):
            table.append_column(sa.Column(f"c{number}", type_, nullable=False, default=default))

        def file(*rows):
            lines = [table.c.keys(), *([str(n), *row] for n, row in enumerate(rows))]
            quoted = (
                [json.dumps(c).replace('\\"', '""') if c else "" for c in line] for line in lines
            )
            return "\n".join(map(",".join, quoted)), "t.csv"

        cells, others, blank = [each[1] for each in drawn], [each[2] for each in drawn], [""] * 4
        db.create(table.metadata)
        try:
            db.seed(*file(cells, others, blank))
            db.expect(*file(cells, others, blank))
            for rows in (
                [others[:1] + cells[1:], others, blank],
                [blank[:1] + cells[1:], others, blank],
            ):
                with pytest.raises(VerificationError, match=r"differs in c0$"):
                    db.expect(*file(*rows))
        finally:
            table.metadata.drop_all(db.engine)

    holds()


def test_a_variant_keeps_a_text_as_it_is_written(sqlite):
    column = sa.Column("c", sa.Numeric(8, 2).with_variant(sa.Text, "sqlite"))
    sqlite.create(sa.Table("t", sa.MetaData(), column).metadata)
    sqlite.seed("t: [c: 1.10]")
    assert sqlite.sql("select c from t") == [("1.10",)]


def test_null_passes_by_a_decorator_and_by_json(db):
    class Encoded(sa.TypeDecorator):
        impl, cache_ok = sa.Text, True

        def process_bind_param(self, value, dialect):
            return json.dumps(value)

    db.create(
        sa.Table("t", sa.MetaData(), sa.Column("a", Encoded), sa.Column("b", sa.JSON)).metadata
    )
    db.seed("t: [{a: x, b: null}, {a: null, b: [1]}]")
    assert db.sql("select a, cast(b as text) from t") == [('"x"', None), (None, "[1]")]


def test_a_default_sees_the_other_values_of_its_row(db):
    def doubled(context):
        return context.get_current_parameters()["number"] * 2

    given, made = (
        sa.Column("n %", sa.Integer, key="number"),
        sa.Column("m", sa.Integer, default=doubled),
    )
    db.create(sa.Table("t", sa.MetaData(), given, made).metadata)
    db.seed("n %\n1\n2", "t.csv")
    assert db.sql("select m from t") == [(2,), (4,)]
