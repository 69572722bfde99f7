"""Cleaning empties what the manual lists, and nothing else."""

import copy
import json

import pytest
import sqlalchemy as sa
from hypothesis import example, given, settings
from hypothesis import strategies as st

from mockgen import MisuseError


def filled(*names):
    return "".join(f"create table {n} (id integer); insert into {n} values (1);" for n in names)


def counts(db, *names):
    return [db.sql(f"select count(*) from {name}")[0][0] for name in names]


def test_tables_along_the_search_path_stay_unless_they_are_named(postgresql):
    postgresql.create("create schema other;" + filled("other.a", "a", "b", "c", "d"))
    postgresql.on_connect("set search_path = other, public")
    postgresql.schema = sa.Table("d", sa.MetaData(), sa.Column("id", sa.Integer)).metadata
    names = "other.a", "public.a", "b", "c", "d"
    postgresql.clean("d")
    assert counts(postgresql, *names) == [0, 1, 1, 1, 1]
    postgresql.seed("b: []", clean_before=True)
    assert counts(postgresql, *names) == [0, 1, 0, 1, 0]
    postgresql.seed("public.a: [id: 5, id: 6]", clean_before=True)
    assert counts(postgresql, *names) == [0, 2, 0, 1, 0]


@pytest.mark.parametrize("keep", ["kept", "other.kept", "main.kept"])
def test_a_translated_schema_is_the_default_one(db, keep):
    db.add_schema("other")
    db.create(filled("a", "other.a", "other.only_here", "other.kept"))
    db.engine = db.engine.execution_options(schema_translate_map={None: "other"})
    keep = keep if db.is_sqlite else keep.replace("main", "public")
    db.seed("only_here: [id: 5, id: 6]", clean_before=True, keep=[keep])
    db.expect("a: []\nonly_here: [id: 5, id: 6]")
    assert counts(db, "a", "other.a", "other.only_here", "other.kept") == [1, 0, 2, 1]


def test_a_schema_is_translated_once(db):
    db.add_schema("billing")
    db.add_schema("other")
    db.create(filled("billing.a", "other.a"))
    translations = {"tenant": "billing", "billing": "other"}
    db.engine = db.engine.execution_options(schema_translate_map=translations)
    db.seed("tenant.a: [id: 5, id: 6]", clean_before=True)
    assert counts(db, "billing.a", "other.a") == [2, 1]


def test_a_kept_table_that_inherits_keeps_its_rows(postgresql):
    postgresql.create(filled("a") + "create table b () inherits (a); insert into b values (2)")
    postgresql.clean("b")
    assert postgresql.sql("select id from a") == [(2,)]


def test_a_partition_goes_with_its_table_unless_a_file_names_it(postgresql):
    postgresql.create(
        """create schema other; create table other.t (id integer) partition by list (id);
        create table one partition of other.t for values in (1);
        create table other.two partition of other.t for values in (2);
        insert into other.t values (1), (2)"""
    )
    postgresql.clean()
    assert counts(postgresql, "one", "other.two") == [1, 1]
    postgresql.seed("one: []", clean_before=True)
    assert counts(postgresql, "one", "other.two") == [0, 1]
    postgresql.seed("other.t: []", clean_before=True)
    assert counts(postgresql, "one", "other.two") == [0, 0]


@pytest.mark.parametrize("action", ["cascade", "set null"])
@pytest.mark.parametrize("parent", ["t", "part"])
def test_a_key_to_or_from_a_partition_is_seen(postgresql, parent, action):
    postgresql.create(
        f"""create table t (id integer primary key) partition by list (id);
        create table part partition of t default; insert into t values (1);
        create table kept (id integer) partition by list (id);
        create table kept_part partition of kept default; insert into kept values (1);
        alter table kept_part add foreign key (id) references {parent} on delete {action}"""
    )
    with pytest.raises(MisuseError, match="keeps kept_part, whose rows refer to"):
        postgresql.clean("kept")
    postgresql.expect("t: [id: 1]\nkept: [id: 1]")


TRIGGER = """create function f() returns trigger language plpgsql as
    $$ begin {}; return null; end $$; create trigger t after delete on a execute function f()"""


@pytest.mark.parametrize("isolation", [{}, {"isolation_level": "AUTOCOMMIT"}])
@pytest.mark.parametrize(
    ("db", "sql"),
    [
        ("sqlite", "create trigger t after delete on a begin delete from kept; end"),
        ("postgresql", TRIGGER.format("delete from kept")),
        ("postgresql", TRIGGER.format("truncate kept")),
        ("postgresql", "create rule r as on delete to a do also delete from kept"),
    ],
    indirect=["db"],
)
def test_a_trigger_that_deletes_kept_rows_is_refused(db, sql, isolation):
    db.create(filled("a", "kept") + sql)
    db.engine = db.engine.execution_options(**isolation)
    with pytest.raises(MisuseError, match="keeps kept, but a trigger"):
        db.clean("kept")
    assert counts(db, "a", "kept") == [1, 1]


def test_a_trigger_may_add_to_a_kept_table(sqlite):
    trigger = "create trigger t after delete on a begin insert into log values (2); end"
    sqlite.create(filled("a", "log") + trigger)
    sqlite.clean("log")
    assert counts(sqlite, "a", "log") == [0, 2]


def test_an_attached_table_is_not_taken_for_its_namesake(sqlite):
    sqlite.add_schema("other")
    sqlite.create(
        filled("other.words", "other.rest")
        + "create virtual table words using fts5(body, content=''); insert into words values ('a')"
    )
    sqlite.seed("other.words: []", clean_before=True, keep=["words"])
    assert counts(sqlite, "words('a')", "other.words", "other.rest") == [1, 0, 1]


def test_a_connection_keeps_its_own_work_and_commits_none(db):
    db.create(filled("a") + "create table b (id integer primary key)")
    with db.engine.connect() as connection:
        db.seed_on(connection, "b: [id: 1]", clean_before=True)
        with pytest.raises(MisuseError, match="b row 2"):
            db.seed_on(connection, "b: [id: 2, id: 2]", clean_before=True)
        assert connection.exec_driver_sql("select id from b").all() == [(1,)]
    assert counts(db, "a", "b") == [1, 0]


@st.composite
def layouts(draw, is_sqlite):
    """Up to five tables. Each has one row, and may refer to, or inherit from, an earlier one."""
    homes = st.sampled_from(["main" if is_sqlite else "public", "billing", "other"])
    tables = {}
    for number in range(draw(st.integers(2, 5))):
        schema = draw(homes)
        name = f"{schema}.t{draw(st.integers(0, number))}"  # so that schemas share names
        reachable = [each for each in tables if not is_sqlite or each.startswith(schema)]
        plain = [each for each in tables if tables[each]["kind"] != "partitioned"]
        kinds = ["plain"] if is_sqlite else ["plain", "partitioned", *["heir"] * bool(plain)]
        kind = draw(st.sampled_from(kinds))
        tables.setdefault(
            name,
            {
                "kind": kind,
                "other": draw(st.sampled_from(plain) if kind == "heir" else homes),
                "parent": draw(st.sampled_from([None, *reachable])),
                "action": draw(st.sampled_from(["cascade", "set null", "restrict"])),
                "role": draw(st.sampled_from(["", "", "seeded", "kept"])),
            },
        )
    return tables


def script(tables, is_sqlite):
    for number, (name, table) in enumerate(tables.items()):
        columns = "id integer primary key, up integer"
        if parent := table["parent"]:
            parent = parent.partition(".")[2] if is_sqlite else parent
            columns += f" references {parent} on delete {table['action']}"
        if table["kind"] == "partitioned":
            yield f"create table {name} ({columns}) partition by list (id)"
            yield f"create table {table['other']}.part{number} partition of {name} default"
        else:
            heritage = f"inherits ({table['other']})" if table["kind"] == "heir" else ""
            yield f"create table {name} ({columns}) {heritage}"
        yield f"insert into {name} values (1, 1)"


def listed(tables, default):
    """The Cleaning table of the manual."""

    def reach(name, links):
        if tables[name]["role"] == "kept":
            return set()
        return {name}.union(*(reach(end, links) for start, end in links if start == name))

    ups = [(name, table["parent"]) for name, table in tables.items() if table["parent"]]
    named = [n for n, table in tables.items() if n.startswith(default) or table["role"] == "seeded"]
    return set().union(*(reach(n, ups) | reach(n, [up[::-1] for up in ups]) for n in named))


def test_whatever_is_not_to_be_cleaned_stays_as_it_was(db):
    home = "main" if db.is_sqlite else "public"
    db.add_schema("billing")
    db.add_schema("other")

    def rows(tables):
        only = {
            n: "" if db.is_sqlite or tables[n]["kind"] == "partitioned" else "only" for n in tables
        }
        return {name: db.sql(f"select id, up from {only[name]} {name}") for name in tables}

    plain = {"kind": "plain", "parent": None, "action": "cascade", "role": "seeded"}
    stranded = {"other.t0": plain, "other.t1": plain | {"parent": "other.t0", "role": "kept"}}
    heir = {"kind": "plain" if db.is_sqlite else "heir", "other": "billing.t0", "role": ""}

    @settings(max_examples=40)
    @example({"billing.t0": plain, "other.t1": plain | heir}, "path", False, False)
    @example(stranded, "", True, False)
    @example({"other.t0": plain}, "map", True, True)
    @given(
        layouts(db.is_sqlite), st.sampled_from(["", "path", "map"]), st.booleans(), st.booleans()
    )
    def holds(tables, way, is_autocommit, is_faulty):
        default = "billing" if way == "map" or (way == "path" and not db.is_sqlite) else home
        options = {"isolation_level": "AUTOCOMMIT"} if is_autocommit else {}
        if way == "map":
            options["schema_translate_map"] = {None: "billing", "home": home}
        user = copy.copy(db)
        if way == "path" and not db.is_sqlite:
            user.on_connect("set search_path = billing, public, other")
        user.engine = user.engine.execution_options(**options)

        def written(name):
            return name.replace(f"{home}.", "home.") if way == "map" else name

        roles = {name: table["role"] for name, table in tables.items()}
        seeded = {written(n): [{"id": 2}] * (1 + is_faulty) for n in roles if roles[n] == "seeded"}
        keep = [written(name) for name in roles if roles[name] == "kept"]
        emptied = listed(tables, default)
        strands = any(t["parent"] in emptied for name, t in tables.items() if name not in emptied)
        db.create(";".join(script(tables, db.is_sqlite)))
        try:
            wanted = rows(tables)
            if strands or (is_faulty and seeded):
                with pytest.raises(MisuseError, match="rows refer" if strands else "row 2: the"):
                    user.seed(json.dumps(seeded), "a.json", clean_before=True, keep=keep)
            else:
                user.seed(json.dumps(seeded), "a.json", clean_before=True, keep=keep)
                wanted |= {name: [(2, None)] * (roles[name] == "seeded") for name in emptied}
            assert rows(tables) == wanted
        finally:
            cascade = "" if db.is_sqlite else "cascade"
            db.create(";".join(f"drop table {name} {cascade}" for name in reversed(tables)))

    holds()
