"""Ids that a file gives, beside those that the database hands out."""

import pytest
import sqlalchemy as sa

from mockgen import MisuseError

NEXT = "insert into t default values returning id"


@pytest.mark.parametrize(
    "sql",
    [
        "create table t (id numeric(9) primary key default nextval('ids'))",
        "create table t (id numeric default nextval('ids')::numeric(9, 0))",
        "create table t (id integer default nextval('ids'::text))",
        "create table t (id text default nextval('ids'))",
        "create table t (id serial); alter table t alter id set default nextval('ids')",
        "create domain id as integer default nextval('ids'); create table t (id id)",
        """create schema other; create sequence other."it's";
        create table t (id integer default nextval('other."it''s"'))""",
    ],
)
def test_the_sequence_that_a_column_draws_from_moves(postgresql, sql):
    postgresql.create(f"create sequence ids; {sql}")
    postgresql.seed("t: [id: 7, id: 3]")
    assert int(postgresql.sql(NEXT)[0][0]) == 8


@pytest.mark.parametrize(
    ("options", "ids", "following"), [("maxvalue 9", (4, 99), 5), ("increment -1", (-4, -2, 3), -5)]
)
def test_a_sequence_moves_within_its_range(postgresql, options, ids, following):
    postgresql.create(f"create table t (id integer generated always as identity ({options}))")
    postgresql.seed("\n".join(["id", *map(str, ids)]), "t.csv")
    assert postgresql.sql(NEXT) == [(following,)]


@pytest.mark.parametrize("is_declared", [False, True])
def test_only_the_sequence_of_the_translated_table_moves(postgresql, is_declared):
    default = [sa.Sequence("t_id_seq")] * is_declared
    table = sa.Table("t", sa.MetaData(), sa.Column("id", sa.Integer, *default, primary_key=True))
    postgresql.add_schema("other")
    postgresql.create(table.metadata)
    postgresql.engine = postgresql.engine.execution_options(schema_translate_map={None: "other"})
    postgresql.create(table.metadata)
    postgresql.schema = table.metadata if is_declared else None
    postgresql.seed("t: [id: 4]")
    assert postgresql.sql("select nextval('other.t_id_seq'), nextval('t_id_seq')") == [(5, 1)]


def test_a_row_with_no_id_leaves_a_later_row_its_own(db):
    db.create("create table t (id serial primary key, name text)")
    file = "t: [{name: a}, {id: 1, name: b}, {name: c}, {id: 3, name: d}]"
    db.seed(file)
    db.expect(file)
    assert db.sql(NEXT)[0][0] > 5


def test_ids_are_handed_out_in_the_order_of_the_file_where_none_clashes(db):
    db.create("create table t (id serial primary key, name text)")
    db.seed("t: [{name: a}, {id: 5, name: b}, {name: c}]")
    assert db.sql("select id from t order by name") == [(1,), (5,), (6,)]


def test_a_second_try_leaves_the_ids_of_other_tables_as_they_were(db):
    db.create(
        """create table teams (id serial primary key, name text);
        create table t (id serial primary key, team integer references teams)"""
    )
    db.seed("teams: [name: a]\nt: [{team: 1}, {id: 1, team: 1}]")
    db.expect("teams: [id: 1]\nt: [team: 1, team: 1]")


def test_a_refusal_is_blamed_on_no_row_that_was_fine(db):
    db.create("create table t (id serial primary key, up integer references t, n integer not null)")
    with pytest.raises(MisuseError, match=r"t row 3: .*(?i:not.null)"):
        db.seed("t: [{up: null, n: 1}, {up: 1, n: 1}, {up: 1, n: null}]")


def test_an_empty_numeric_id_asks_for_the_next(postgresql):
    postgresql.create(
        "create sequence ids; create table t (id numeric primary key default nextval('ids'))"
    )
    postgresql.seed("t: [id: 4, id: null, id: null]")
    postgresql.expect("t: [id: 4, id: 5, id: 6]")


def test_rows_that_refer_to_each_other_seed_under_autocommit(db):
    db.create("create table t (id serial primary key, next integer not null references t)")
    db.engine = db.engine.execution_options(isolation_level="AUTOCOMMIT")
    file = "t: [{id: 1, next: 2}, {id: 2, next: 1}]"
    for _ in range(2):
        db.seed(file, clean_before=True)
    with pytest.raises(MisuseError, match="t row 1"):
        db.seed("t: [{id: 3, next: 9}]", clean_before=True)
    db.expect(file)
