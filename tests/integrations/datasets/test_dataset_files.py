"""Files as people save them."""

import csv
import datetime as dt
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mockgen import MisuseError, VerificationError

CLEAN = "id,name,code,born,active,balance\n1,Zoë; L.,010,1815-12-10,true,1234.50\n"
EXCEL = (
    'id;name;code;born;active;balance;\r\n;;;\r\n1;"Zoë; L.";010;1815-12-10;TRUE;1.234,5;\r\n\r\n'
)
ROW = (
    '{"id": 1, "name": "Zoë; L.", "code": "010", "born": "1815-12-10", "active": true, '
    '"balance": 1234.50}'
)
ALIKE = {
    "csv": ("users.csv", CLEAN),
    "excel": ("users.csv", EXCEL.encode("utf-8-sig")),
    "cp1252": ("users.csv", EXCEL.encode("cp1252")),
    "utf-16": ("users.tsv", CLEAN.replace(",", "\t").encode("utf-16")),
    "sep": ("users.csv", "sep=\t\n" + CLEAN.replace(",", "\t")),
    "spaces": ("users.csv", CLEAN.replace(",", ", ")),
    "title": ("users.csv", 'Our "best" users, by name\n' + EXCEL),
    "wide title": ("users.csv", "a,b,c,d,e,f\n,,,,,\n" + CLEAN),
    "letter case": ("Users.CSV", CLEAN.replace("id,name", "ID,Name")),
    "index": ("users.csv", "," + CLEAN.replace("\n1", "\n0,1")),
    "thousands": ("users.csv", CLEAN.replace("1234.50", '"1,234.50"')),
    "json": ("a.json", f'\ufeff{{"users": [{ROW}, {{}}]}}'),
    "json list": ("users.json", f"[{ROW}]"),
    "yaml": (
        "a.yaml",
        "USERS:\r\n- {id: 1, name: Zoë; L., code: 010, born: 1815-12-10, active: yes, "
        "balance: 1234.50}\r\n-\r\n",
    ),
}


@pytest.fixture
def users(sqlite):
    sqlite.create(
        """create table users (id integer primary key, name text, code text, born date,
        active boolean, balance numeric(12, 3), points bigint, seen datetime)"""
    )
    return sqlite


@pytest.mark.parametrize(("name", "content"), ALIKE.values(), ids=ALIKE)
def test_all_forms_read_alike(users, name, content):
    users.seed(content, name)
    assert users.sql("select * from users") == [
        (1, "Zoë; L.", "010", "1815-12-10", 1, 1234.5, None, None)
    ]
    users.expect(content, name)
    users.sql("update users set code = '10'")
    with pytest.raises(VerificationError):
        users.expect(content, name)


@pytest.mark.parametrize(
    ("content", "rows"),
    [
        ("balance;points\n2.500;12.000\n0,5;7", [(2500, 12000), (0.5, 7)]),
        ("balance;points\n2.500;12,000\n0.5;7", [(2.5, 12000), (0.5, 7)]),
        ("balance;points\n2,500;1.000.000", [(2.5, 1_000_000)]),
        ("balance;points\n1 234,5;12'000", [(1234.5, 12000)]),
        ("balance;points\n1.5;1\n2,5;1e3", [(1.5, 1), (2.5, 1000)]),
        ('balance,points\n2.500,"12,000"', [(2.5, 12000)]),
        ("balance\tpoints\n2.500\t1.23456789012E+11", [(2.5, 123456789012)]),
    ],
)
def test_a_files_numbers_settle_what_its_marks_mean(users, content, rows):
    users.seed(content, "users.csv")
    assert users.sql("select balance, points from users") == rows


@pytest.mark.parametrize(
    ("written", "hour"), [("12:05 AM", 0), ("12:05:00 pm", 12), ("1:05PM", 13), ("9:05 a.m.", 9)]
)
def test_am_and_pm(users, written, hour):
    users.seed(f"seen\n3/31/2024 {written}", "users.csv")
    assert users.sql("select seen from users") == [(str(dt.datetime(2024, 3, 31, hour, 5)),)]


@pytest.mark.parametrize("written", ["1 Mar 2024", "01-MAR-2024", "March 1, 2024"])
def test_a_month_by_name(users, written):
    users.seed(f"born;seen\n{written};{written} 9:05", "users.csv")
    assert users.sql("select born, seen from users") == [("2024-03-01", "2024-03-01 09:05:00")]


@pytest.mark.parametrize(
    ("content", "row"),
    [
        ('id,name,code\n1,"",', ("", None)),
        ('"name","code"\n"a",""', ("a", None)),
        ("name,code\nNULL, \\N", ("NULL", " \\N")),
        ("name\nid;name;code", ("id;name;code", None)),
        (f"name,code\n{'x' * 200_000},y", ("x" * 200_000, "y")),
    ],
    ids=["quoted and empty", "all quoted", "as it stands", "like a header", "long"],
)
def test_text_cells(users, content, row):
    users.seed(content, "users.csv")
    assert users.sql("select name, code from users")[0] == row


def test_it_reads_what_the_csv_module_writes(users):
    text = st.text(' ,;\t"\nab|é', min_size=1, max_size=6)

    @settings(max_examples=60)
    @given(st.lists(st.tuples(text, text), max_size=3), st.sampled_from(",;\t"))
    def holds(rows, separator):
        file = io.StringIO()
        numbered = [(number, *row) for number, row in enumerate(rows)]
        csv.writer(file, delimiter=separator).writerows([("id", "name", "code"), *numbered])
        users.seed(file.getvalue(), "users.csv", clean_before=True)
        assert users.sql("select id, name, code from users") == numbered

    holds()


BAD = [
    ("a.yaml", "user: [id: 1]", "a.yaml, user row 1: there is no table 'user'. Did you mean users"),
    ("a.yaml", "users: [name: a, nmae: b]", "row 2: users has no column 'nmae'. Did you mean name"),
    ("a.yaml", "users: [{id: 1, ID: 2}]", "'id' is given twice"),
    ("a.yaml", "users: [name: [a]]", "is a structure"),
    ("users.csv", "born\n03/04/2024", r"users.csv, row 1 \(line 2\): born = .* is an ambiguous"),
    ("users.csv", "name;balance\na;1,500", "ambiguous: the comma"),
    ("users.csv", "name;points\n1,5;12.000", "ambiguous: the dot.*Write 12000 or 12.0000"),
    ("users.csv", "balance;points\n1.5;12.000", "ambiguous: the dot"),
    ("users.csv", "balance;points\n1,5;12,000", "ambiguous: the comma"),
    ("users.csv", "id,name\n1,a\n\nid,name,code\n2,b,c", "has 3 values for 2 columns"),
    ("users.csv", "points\n12.000", "ambiguous: the dot"),
    ("users.csv", "balance;points\n1.5;1\n1,5;1.000", "row 2 .* is ambiguous"),
    ("users.csv", "points\n9.87654E+14", "rounded by a spreadsheet"),
    ("users.csv", "born\n1 Mrz 2024", "is no DATE"),
    ("users.csv", "seen\n2024-01-01 13:00 PM", "is no DATETIME"),
    ("users.csv", "Title\n\nid,name\nx,a", r"\(line 4\): id = 'x' is no INTEGER"),
    ("users.csv", "nmae,code\nname,code", "no column 'nmae'"),
    ("users.csv", "id,,name\n1,x,a", "no column ''"),
    ("users.csv", "id,name\n1", "has 1 values for 2 columns"),
    ("users.csv", 'id,name\n1,"a\n2,b', "users.csv:2 is not valid CSV"),
    ("users.csv", "\n", "has no header"),
    ("users.csv", "name\nЮлия".encode("cp1251"), "users.csv:2 is not UTF-8"),
    ("users.csv", "name\nWałęsa".encode("cp1250"), "users.csv:2 is not UTF-8"),
    ("users.csv", "name\né\n".encode() + b"\xe9", "users.csv:3 is not UTF-8"),
    ("users.csv", "name\na".encode("utf-16-le"), "UTF-16 with no BOM"),
    ("a.json", '{"users": [{"id": 1}, {"id": 1}]}', "users row 2: the database refuses this row"),
    ("a.json", '{"users": [], "users": []}', "'users' is given twice"),
    ("a.json", "[", "is not valid JSON"),
    ("a.json", "[" * 100_000, "nested too deeply"),
    ("a.yaml", "users: !!python/object:os.system x", "is not valid YAML"),
    ("a.yaml", "users: 5", "must be a list of rows"),
    ("a.txt", "", "is no dataset"),
]


@pytest.mark.parametrize(("name", "content", "message"), BAD, ids=range(len(BAD)))
def test_bad_data_names_its_cause_and_place(users, name, content, message):
    with pytest.raises(MisuseError, match=message):
        users.seed(content, name)
    assert users.sql("select * from users") == []
